//! The library's error.

use std::fmt;

/// The result of this crate's functions.
pub type Result<T> = std::result::Result<T, Error>;

/// What went wrong, and what to do about it.
///
/// ```
/// use icepedal::Board;
///
/// let error = "arty".parse::<Board>().unwrap_err();
/// assert_eq!(error.to_string(), "there is no board \"arty\"");
/// assert!(error.advice().is_some_and(|advice| advice.contains("icebreaker")));
/// ```
#[derive(Debug)]
pub struct Error(icepedal_testbench::Error);

impl Error {
    /// What to do about it, unless the message itself says so.
    pub fn advice(&self) -> Option<String> {
        self.0.advice()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl std::error::Error for Error {}

impl From<crate::PatchError> for Error {
    fn from(error: crate::PatchError) -> Self {
        Self(error.into())
    }
}

#[doc(hidden)]
impl From<icepedal_bitstream::Error> for Error {
    fn from(error: icepedal_bitstream::Error) -> Self {
        Self(error.into())
    }
}

#[doc(hidden)]
impl From<icepedal_testbench::Error> for Error {
    fn from(error: icepedal_testbench::Error) -> Self {
        Self(error)
    }
}
