// Stands in for the iCE40's PLL. The bench runs at the pedal's clock, so the reference passes
// straight through, and the dividers are held against the datasheet instead.

module bench_pll #(
    parameter FEEDBACK_PATH = "SIMPLE",
    parameter DIVR = 0,
    parameter DIVF = 0,
    parameter DIVQ = 0,
    parameter FILTER_RANGE = 0
) (
    input  reference,
    input  running,
    output lock
);
  localparam real COMPARED_HZ = `OSCILLATOR_HZ / (DIVR + 1.0);
  localparam real VCO_HZ = COMPARED_HZ * (DIVF + 1.0);
  localparam real FRAME_HZ = VCO_HZ / (1 << DIVQ) / 512;
  localparam FILTER =
      COMPARED_HZ < 17e6 ? 1 : COMPARED_HZ < 26e6 ? 2 : COMPARED_HZ < 44e6 ? 3 :
      COMPARED_HZ < 66e6 ? 4 : COMPARED_HZ < 101e6 ? 5 : 6;
  localparam CLOCKS_TO_LOCK = 600;

  initial begin
    if (FEEDBACK_PATH != "SIMPLE") `FAIL(("the PLL's feedback must be SIMPLE"))
    if (COMPARED_HZ < 10e6 || COMPARED_HZ > 133e6)
      `FAIL(("the PLL compares at %0.1f MHz, outside 10 to 133", COMPARED_HZ / 1e6))
    if (VCO_HZ < 533e6 || VCO_HZ > 1066e6)
      `FAIL(("the PLL oscillates at %0.1f MHz, outside 533 to 1066", VCO_HZ / 1e6))
    if (DIVQ < 1 || DIVQ > 6) `FAIL(("the PLL's DIVQ must be 1 to 6"))
    if (FILTER_RANGE != FILTER) `FAIL(("the PLL's FILTER_RANGE must be %0d", FILTER))
    if (FRAME_HZ < 43e3 || FRAME_HZ > 50e3)
      `FAIL(("the PLL gives a sample rate of %0.1f kHz, outside 43 to 50", FRAME_HZ / 1e3))
  end

  reg [10:0] clocks = 0;
  assign lock = clocks == CLOCKS_TO_LOCK;

  always @(posedge reference)
    if (!lock) begin
      if (running !== 1) `FAIL(("the PLL is bypassed or held in reset"))
      clocks <= clocks + 1;
    end
endmodule

`define STAND_IN(NAME, REFERENCE) \
module NAME #( \
    parameter FEEDBACK_PATH = "SIMPLE", PLLOUT_SELECT = "GENCLK", \
    parameter DELAY_ADJUSTMENT_MODE_FEEDBACK = "FIXED", DELAY_ADJUSTMENT_MODE_RELATIVE = "FIXED", \
    parameter DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0, FDA_FEEDBACK = 0, FDA_RELATIVE = 0, \
    parameter SHIFTREG_DIV_MODE = 0, ENABLE_ICEGATE = 0, TEST_MODE = 0 \
) ( \
    input REFERENCE, RESETB, BYPASS, EXTFEEDBACK, LATCHINPUTVALUE, SDI, SCLK, \
    input [7:0] DYNAMICDELAY, \
    output PLLOUTCORE, PLLOUTGLOBAL, LOCK, SDO \
); \
  assign PLLOUTCORE = REFERENCE; \
  assign PLLOUTGLOBAL = REFERENCE; \
  bench_pll #(FEEDBACK_PATH, DIVR, DIVF, DIVQ, FILTER_RANGE) pll ( \
      REFERENCE, RESETB && !BYPASS, LOCK \
  ); \
endmodule

`STAND_IN(SB_PLL40_CORE, REFERENCECLK)
`STAND_IN(SB_PLL40_PAD, PACKAGEPIN)
