//! The server, over HTTP. The page has its own test, in `tests/browser`.

mod edits;
mod files;
mod refusals;
mod sounds;
mod support;
