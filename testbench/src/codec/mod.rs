//! The Pmod I2S2's converters, from their datasheets' timing alone.
//!
//! With 512 clocks to a frame the datasheets leave the clock pins no freedom but MCLK's phase. So
//! the ADC can drive a whole frame ahead of the simulation, as long as [`Receiver`] then finds
//! every edge of that frame where the ADC took it to be.

mod adc;
mod receiver;
#[cfg(test)]
mod tests;

pub use adc::Adc;
pub use receiver::{Fault, Receiver};

use crate::pins::FRAME;

const WORD_BITS: usize = 24;
/// SCLK is exactly 64 Fs.
const SLOTS: usize = 64;
const CLOCKS_PER_SLOT: usize = FRAME / SLOTS;

/// The clocks of a frame at which SCLK rises on a channel's bits, the highest first. The first is
/// the second rise after LRCK changes, and LRCK is low for channel 0, the left.
fn bit_clocks(channel: usize) -> impl Iterator<Item = usize> {
    let first = channel * SLOTS / 2 + 1;
    (first..first + WORD_BITS).map(|slot| slot * CLOCKS_PER_SLOT + CLOCKS_PER_SLOT / 2)
}
