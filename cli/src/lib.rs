//! A guitar multi-effects pedal on a small iCE40 FPGA.
