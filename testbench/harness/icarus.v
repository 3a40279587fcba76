// Does for Icarus what `main.cpp` does for Verilator, and fails on any x or z that leaves.

module icarus;
  localparam STDIN = 32'h8000_0000, STDOUT = 32'h8000_0001, END_OF_FILE = -1;

  reg clock = 0;
  reg [7:0] inputs;
  wire [15:0] outputs;
  integer next;

  bench bench (clock, inputs, outputs);

  initial begin
    for (next = $fgetc(STDIN); next != END_OF_FILE; next = $fgetc(STDIN)) begin
      inputs = next;
      #1 clock = 1;
      #1 inputs[1] = inputs[2];
      #1 clock = 0;
      #1 if (^outputs[`OUTPUT_COUNT-1:0] === 1'bx) `FAIL(("the outputs are %b", outputs))
      $fwrite(STDOUT, "%c%c", outputs[7:0], outputs[15:8]);
      $fflush(STDOUT);
    end
    $finish(0);
  end
endmodule
