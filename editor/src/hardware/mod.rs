//! The way from a patch to a board.

mod job;
mod meters;
mod task;

pub(crate) use job::{Jobs, Status};
pub(crate) use meters::Meters;
pub(crate) use task::{Order, Task};
