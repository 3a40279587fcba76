//! Audio files in and out, and test signals, for icepedal.
