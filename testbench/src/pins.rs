//! The pedal's pins as bits: a byte in and a word out for each clock.

use icepedal_hdl::CLOCKS_PER_FRAME;

/// Clocks from one fall of LRCK to the next.
pub const FRAME: usize = CLOCKS_PER_FRAME as usize;

/// The levels that drive the pedal for one clock.
pub type Inputs = u8;
/// The levels that the pedal drives after one clock.
pub type Outputs = u16;

/// The reset button; low when pressed.
pub const RESET_N: Inputs = 1 << 0;
/// The ADC's data as the clock rises.
pub const ADC_AT_RISE: Inputs = 1 << 1;
/// The ADC's data as the clock falls.
pub const ADC_AT_FALL: Inputs = 1 << 2;
/// The DIN pin.
pub const MIDI_IN: Inputs = 1 << 3;
/// The USB serial port.
pub const UART_RX: Inputs = 1 << 4;
/// The footswitches; low when pressed.
pub const FOOTSWITCHES: [Inputs; 2] = [1 << 5, 1 << 6];
/// No pin: tells the harness to put this clock in the waveform.
pub const RECORD: Inputs = 1 << 7;
/// Nothing is pressed and nothing is sent.
pub const IDLE: Inputs = RESET_N | MIDI_IN | UART_RX | FOOTSWITCHES[0] | FOOTSWITCHES[1];

/// The DAC's master clock.
pub const DAC_MCLK: Outputs = 1 << 0;
/// The DAC's word clock.
pub const DAC_LRCK: Outputs = 1 << 1;
/// The DAC's bit clock.
pub const DAC_SCLK: Outputs = 1 << 2;
/// The DAC's data.
pub const DAC_DATA: Outputs = 1 << 3;
/// The ADC's master clock.
pub const ADC_MCLK: Outputs = 1 << 4;
/// The ADC's word clock.
pub const ADC_LRCK: Outputs = 1 << 5;
/// The ADC's bit clock.
pub const ADC_SCLK: Outputs = 1 << 6;
/// The USB serial port.
pub const UART_TX: Outputs = 1 << 7;
/// The bit of `led_0`; the other LEDs follow.
pub const FIRST_LED: usize = 8;

/// The inputs but for the clock, by name.
pub const INPUTS: [(&str, Inputs); 6] = [
    ("reset_n", RESET_N),
    ("adc_data", ADC_AT_RISE),
    ("midi_in", MIDI_IN),
    ("uart_rx", UART_RX),
    ("footswitch_1", FOOTSWITCHES[0]),
    ("footswitch_2", FOOTSWITCHES[1]),
];

/// The names of the outputs below the LEDs, by bit.
pub const OUTPUT_NAMES: [&str; FIRST_LED] = [
    "dac_mclk", "dac_lrck", "dac_sclk", "dac_data", "adc_mclk", "adc_lrck", "adc_sclk", "uart_tx",
];

/// The names of all the outputs of a board with `leds` LEDs, by bit.
pub fn output_names(leds: usize) -> impl Iterator<Item = String> {
    let leds = (0..leds).map(|led| format!("led_{led}"));
    OUTPUT_NAMES.into_iter().map(String::from).chain(leds)
}
