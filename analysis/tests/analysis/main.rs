//! The public interface against known answers.

mod alignment;
mod comparison;
mod measurements;
mod plots;
mod signals;
