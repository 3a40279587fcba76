// From any idle state, and for all operands and all gains from -5 up, the block is idle again
// after CLOCKS clocks with addend + (value - minus) * gain, rounded toward zero and saturated.
module proof(input clock);
    localparam N = 4, WIDE = N + 28, CLOCKS = 15, UNITY = 1 << 20;
    localparam signed [N-1:0] LEAST = 1 << (N - 1), GREATEST = ~LEAST;

    (* anyconst *) reg signed [N-1:0] addend, value, minus;
    (* anyconst *) reg signed [23:0] gain;
    // The block promises to need these two only as it starts.
    (* anyseq *) reg [N-1:0] later_value, later_minus;

    reg [4:0] age = 0;
    always @(posedge clock) age <= age + 1;
    wire start = age == 0;

    wire signed [N-1:0] result;
    wire done;
    mac block(
        .clock(clock), .clear(1'b0), .start(start), .addend(addend), .gain(gain),
        .value(start ? value : later_value), .minus(start ? minus : later_minus),
        .result(result), .done(done));

    (* hierconn *) wire [3:0] \block.step$q ;
    (* hierconn *) wire \block.is_storing$q , \block.rounds_up$q ;
    (* hierconn *) wire \block.is_too_high$q , \block.is_too_low$q ;
    wire is_idle = !(\block.step$q || \block.is_storing$q || \block.rounds_up$q
        || \block.is_too_high$q || \block.is_too_low$q );

    // The definition, by long multiplication: `times[i]` has the gain's lowest i bits.
    wire signed [WIDE-1:0] operand = value - minus;
    wire signed [WIDE-1:0] times [0:24];
    assign times[0] = 0;
    for (genvar i = 0; i < 24; i = i + 1)
        assign times[i+1] = times[i] + (gain[i] ? operand <<< i : 0);
    wire signed [WIDE-1:0] product = times[24] - (gain < 0 ? operand <<< 24 : 0);
    wire signed [WIDE-1:0] exact = (addend <<< 20) + product;
    wire signed [WIDE-1:0] rounded = exact < 0 ? -(-exact >>> 20) : exact >>> 20;
    wire signed [N-1:0] defined = rounded > GREATEST ? GREATEST : rounded < LEAST ? LEAST : rounded;

    // A stepping stone for the solver: what the digits that have been added are worth.
    (* hierconn *) wire signed [N+4:0] \block.product$q ;
    (* hierconn *) wire \block.is_inexact$q ;
    wire [4:0] bits = 2 * (age - 1);
    wire [23:0] mask = (1 << bits) - 1;
    wire carries = (gain & mask) > (24'haaaaaa & mask);
    wire signed [WIDE-1:0] so_far = (times[bits] - (carries ? operand <<< bits : 0)) <<< 4;

    always @(*) begin
        assume(gain >= -5 * UNITY);
        if (start) assume(is_idle);
        else assert(done == (age == CLOCKS));
        if (age >= 1 && age <= 13) begin
            assert(\block.product$q == so_far >>> bits);
            assert(\block.is_inexact$q == |(so_far & mask));
        end
        if (age == CLOCKS) assert(is_idle && result == defined);
    end
endmodule
