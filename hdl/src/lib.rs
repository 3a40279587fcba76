//! The rust-hdl circuit of an icepedal patch.

mod cost;
mod design;
pub mod protocol;
mod simulator;
mod target;

pub use cost::{Cost, StageCost};
pub use design::{Design, RenderOnly};
pub use simulator::{InputPins, OutputPins, Simulator};
pub use target::{Pll, Target};

/// Clocks from one sample to the next.
pub const CLOCKS_PER_FRAME: u32 = 512;
