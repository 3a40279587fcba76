//! Tests of the public interface, in one program so that it is linked once.

mod atomic_files;
mod damaged_files;
mod other_formats;
mod resampling;
mod support;
mod tones;
mod wav_forms;
mod writing;
