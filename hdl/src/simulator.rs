//! Runs the pedal in rust-hdl, pin by pin.

/// What drives the pedal for one clock.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct InputPins {
    /// The reset button; low when pressed.
    pub reset_n: bool,
    /// The ADC's data as the clock rises, and as it then falls.
    pub adc_data: [bool; 2],
    /// The DIN pin; high when idle.
    pub midi_in: bool,
    /// The USB serial port; high when idle.
    pub uart_rx: bool,
    /// The footswitches; low when pressed.
    pub footswitches: [bool; 2],
}

/// What the pedal drives after a clock. Of each pair, the first goes to the DAC and the second to
/// the ADC.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OutputPins {
    /// The master clocks.
    pub mclk: [bool; 2],
    /// The bit clocks.
    pub sclk: [bool; 2],
    /// The word clocks.
    pub lrck: [bool; 2],
    /// The DAC's data.
    pub dac_data: bool,
    /// The USB serial port.
    pub uart_tx: bool,
    /// The levels of the LEDs' pins, the first in the lowest bit.
    pub leds: u8,
}

/// A pedal whose PLL passes its reference clock through.
pub struct Simulator {}

#[allow(unused_variables)]
impl Simulator {
    /// Raises the clock and lowers it again.
    pub fn clock(&mut self, pins: InputPins) -> OutputPins {
        todo!()
    }
    /// The number and result of each stage that finished a sample on the last clock.
    pub fn finished_stages(&self) -> Vec<(usize, i32)> {
        todo!()
    }
}
