//! Measurements, alignment and plots of audio, for icepedal.
