//! Delay lines, and the memories that hold them.

mod banks;
mod delay_line;
mod layout;
mod packer;
mod paged_rom;
mod tapped_line;
mod unpacker;

pub use delay_line::DelayLine;
pub use layout::{Layout, Shape};
pub use paged_rom::PagedRom;
pub use tapped_line::TappedLine;
