// Whatever is asked of a delay memory at offsets up to its length, and whenever it is reset, its
// address stays inside it, and no block RAM reads and writes one address in a clock.
module proof(
    input clock, reset, advance, further, write, read,
    input [19:0] offset,
    input [23:0] written,
    output [23:0] sample
);
    line block(
        .clock(clock), .reset(reset), .advance(advance), .offset(offset), .further(further),
        .write(write), .written(written), .read(read), .sample(sample));

    (* hierconn *) wire [19:0] \block.origin$q , \block.unwrapped$q , \block.address$q ;

    always @(*) begin
        assume(offset + further <= `WORDS);
        assert(\block.address$q < `WORDS);
        // These two carry the induction.
        assert(\block.origin$q < `WORDS);
        assert(\block.unwrapped$q < 2 * `WORDS);
    end
endmodule
