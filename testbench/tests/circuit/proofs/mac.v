// From any idle state, and for all operands and gains from -5 up, the block is idle again after
// CLOCKS clocks with addend + (value - minus) * gain, rounded toward zero and saturated.
module proof(input clock);
    localparam N = 4, CLOCKS = 15, UNITY = 1 << 20;
    localparam signed [N-1:0] LEAST = 1 << (N - 1), GREATEST = ~LEAST;

    (* anyconst *) reg signed [N-1:0] addend, value, minus;
    (* anyconst *) reg signed [23:0] gain;
    // The block promises to need these two only as it starts.
    (* anyseq *) reg [N-1:0] later_value, later_minus;

    reg [4:0] age = 0;
    always @(posedge clock) if (age <= CLOCKS) age <= age + 1;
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

    wire signed [N:0] operand = value - minus;
    wire signed [31:0] exact = addend * UNITY + operand * gain;
    wire signed [31:0] rounded = exact < 0 ? -(-exact >>> 20) : exact >>> 20;
    wire signed [N-1:0] defined = rounded > GREATEST ? GREATEST : rounded < LEAST ? LEAST : rounded;

    // A stepping stone for the solver: what the digits added so far are worth.
    (* hierconn *) wire signed [N+4:0] \block.product$q ;
    (* hierconn *) wire \block.is_inexact$q ;
    wire [4:0] bits = 2 * (age - 1);
    wire [23:0] mask = (1 << bits) - 1, low = gain & mask;
    wire signed [31:0] borrowed = low > (24'haaaaaa & mask) ? operand <<< bits : 0;
    wire signed [31:0] so_far = operand * $signed({1'b0, low}) - borrowed;
    wire signed [35:0] scaled = so_far <<< 4;

    always @(*) begin
        assume(gain >= -5 * UNITY);
        if (start) assume(is_idle);
        else assert(done == (age == CLOCKS));
        if (age >= 1 && age <= 13) begin
            assert(\block.product$q == scaled >>> bits);
            assert(\block.is_inexact$q == |(scaled & mask));
        end
        if (age == CLOCKS) assert(is_idle && result == defined);
    end
endmodule
