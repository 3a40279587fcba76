//! Boards, pins, tools, the cache and the fit.

mod boards;
mod cache;
mod fit;
mod tools;
