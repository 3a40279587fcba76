//! What can go wrong, and what to do about it.

use std::path::PathBuf;

/// Why signals could not be aligned, or a plot could not be drawn.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The named signal, "reference" or "recording", is too short to align.
    #[error("the {0} is too short to align: give at least a tenth of a second of sound")]
    TooShort(&'static str),
    /// The named signal holds nothing but a constant.
    #[error("the {0} is silent, so there is nothing to align: check the file and its channel")]
    Silent(&'static str),
    /// The named signal holds a NaN or an infinity.
    #[error("the {0} holds values that are not finite numbers: export it again as integer PCM")]
    NotFinite(&'static str),
    /// No delay and rate make the two signals alike.
    #[error(
        "the recording does not resemble the reference at any delay: check that both come from \
         the same input and patch, and that their speeds are within 1%"
    )]
    Unrelated,
    /// The file's extension names no picture format.
    #[error("cannot tell the picture format of {0:?}: end the name in .png or .svg")]
    UnknownFormat(PathBuf),
    /// The tail's length is negative or NaN.
    #[error("cannot plot a tail of {0} seconds: give zero or more")]
    BadTail(f64),
    /// The drawing library failed.
    #[error("could not draw the plot ({0}): please report this as a bug")]
    Drawing(String),
}
