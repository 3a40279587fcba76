// Another design, with the core inside it. Each line of `script` is a sample, a MIDI byte or a
// press, in hexadecimal; each result is printed.

module host;
  localparam SAMPLE = 0, MIDI = 1, PRESS = 2;

  reg clock = 0, sample_valid = 0, midi_valid = 0;
  reg [1:0] presses = 0;
  reg [23:0] value = 0;
  wire [23:0] result;
  wire ready, result_valid;
  integer script, kind;

  icepedal_core core (
      .clock(clock),
      .reset(1'b0),
      .ready(ready),
      .sample_in(value),
      .sample_in_valid(sample_valid),
      .sample_out(result),
      .sample_out_valid(result_valid),
      .midi_byte(value[7:0]),
      .midi_valid(midi_valid),
      .presses(presses)
  );

  always #1 clock = !clock;
  always @(posedge clock) if (result_valid !== 0) $display("%0d", $signed(result));

  initial begin
    script = $fopen("script", "r");
    for (kind = 0; kind < 100000 && ready !== 1; kind = kind + 1) @(negedge clock);
    while ($fscanf(script, "%h %h", kind, value) == 2) begin
      sample_valid = kind == SAMPLE;
      midi_valid = kind == MIDI;
      presses = kind == PRESS ? value : 0;
      @(negedge clock) {sample_valid, midi_valid, presses, value} = 0;
      if (kind == SAMPLE) repeat (511) @(negedge clock);
    end
    repeat (2 * 512) @(negedge clock);
    $finish(0);
  end
endmodule
