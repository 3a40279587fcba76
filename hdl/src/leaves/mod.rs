//! The few blocks that are Verilog text, each with the same behaviour in Rust.

mod falling_edge;
mod multiplier;
mod pll;
mod ram;
mod rom;

pub use falling_edge::FallingEdge;
pub use multiplier::Multiplier;
pub use pll::PllBlock;
pub use ram::{Address, Ram, RamKind};
pub use rom::Rom;
