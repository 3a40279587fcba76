// From any idle state, for all operands of N bits and all 24-bit gains from -5 up, the block is idle
// again after CLOCKS clocks with addend + (value - minus) * gain, rounded toward zero and saturated.
module proof(input clock);
    localparam N = 4, CLOCKS = 15, UNITY = 1 << 20;
    localparam signed [N-1:0] LEAST = 1 << (N - 1), GREATEST = ~LEAST;

    (* anyconst *) reg signed [N-1:0] addend, value, minus;
    (* anyconst *) reg signed [23:0] gain;
    // The block promises to need these two only as it starts.
    (* anyseq *) reg [N-1:0] later_value, later_minus;

    reg [3:0] age = 0;
    always @(posedge clock) age <= age + 1;
    wire start = age == 0;

    wire signed [N-1:0] result;
    wire done;
    mac block(
        .clock(clock), .clear(1'b0), .start(start), .addend(addend), .gain(gain),
        .value(start ? value : later_value), .minus(start ? minus : later_minus),
        .result(result), .done(done));

    // The block is idle when these are zero. The others start with any value.
    (* hierconn *) wire [3:0] \block.step$q ;
    (* hierconn *) wire \block.is_storing$q , \block.rounds_up$q ;
    (* hierconn *) wire \block.is_too_high$q , \block.is_too_low$q ;
    wire is_idle = !(\block.step$q || \block.is_storing$q || \block.rounds_up$q
        || \block.is_too_high$q || \block.is_too_low$q );

    wire signed [N:0] operand = value - minus;
    wire signed [N+24:0] exact = addend * UNITY + operand * gain;
    wire signed [N+24:0] rounded = exact < 0 ? -(-exact >>> 20) : exact >>> 20;
    wire signed [N-1:0] defined = rounded > GREATEST ? GREATEST : rounded < LEAST ? LEAST : rounded;

    always @(*) begin
        assume(gain >= -5 * UNITY);
        if (age == CLOCKS) assert(done && is_idle && result == defined);
    end
endmodule
