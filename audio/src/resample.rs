//! Streams audio from its own rate to 48 kHz, with no delay and to an exact length.

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler as _};

use crate::{Error, Result, SAMPLE_RATE};

/// The length of the filter at the lower of the two rates: flat to 20 kHz from 44.1 kHz.
const MIN_BLOCK_FRAMES: usize = 512;

/// A rate with no factor in common with 48,000 needs blocks of two seconds, so this bounds memory.
const MAX_BLOCK_SAMPLES: usize = 1 << 21;

/// What `frames` at `rate` come to at 48 kHz, rounded.
pub fn resampled_length(frames: u64, rate: u32) -> u64 {
    let (frames, rate) = (u128::from(frames), u128::from(rate));
    u64::try_from((frames * u128::from(SAMPLE_RATE) + rate / 2) / rate).unwrap_or(u64::MAX)
}

/// Takes and gives interleaved frames.
pub struct Resampler {
    filter: Fft<f64>,
    rate: u32,
    channels: usize,
    waiting: Vec<f64>,
    delay_left: usize,
    frames_in: u64,
    frames_out: u64,
}

impl Resampler {
    /// `None` when the audio is at 48 kHz already.
    pub fn if_needed(file: &str, rate: u32, channels: usize) -> Result<Option<Self>> {
        if rate == SAMPLE_RATE {
            return Ok(None);
        }
        let refusal = || Error::BeyondLimits {
            file: file.to_owned(),
            found: format!("too many channels ({channels}) for its unusual rate of {rate} Hz"),
            remedy: format!("convert it to {SAMPLE_RATE} Hz first"),
        };
        let (from, to) = (rate as usize, SAMPLE_RATE as usize);
        let common = greatest_common_divisor(from, to);
        // The delay is half a block, which only an even block makes a whole number of frames.
        let periods = MIN_BLOCK_FRAMES
            .div_ceil(from.min(to) / common)
            .next_multiple_of(2);
        let (block_in, block_out) = (from / common * periods, to / common * periods);
        if block_in + block_out > MAX_BLOCK_SAMPLES / channels {
            return Err(refusal());
        }
        let filter =
            Fft::new(from, to, block_in, channels, FixedSync::Both).map_err(|_| refusal())?;
        Ok(Some(Self {
            delay_left: filter.output_delay(),
            filter,
            rate,
            channels,
            waiting: Vec::new(),
            frames_in: 0,
            frames_out: 0,
        }))
    }

    /// Takes more input, and gives whatever output is ready.
    pub fn push(&mut self, values: &[f64]) -> Vec<f64> {
        self.frames_in += (values.len() / self.channels) as u64;
        self.waiting.extend_from_slice(values);
        self.filter_whole_blocks()
    }

    /// Gives the rest of the output.
    pub fn finish(mut self) -> Vec<f64> {
        let owed = resampled_length(self.frames_in, self.rate) - self.frames_out;
        // One block completes the input, and a second flushes the delay.
        self.waiting
            .resize(2 * self.filter.input_frames_next() * self.channels, 0.0);
        let mut output = self.filter_whole_blocks();
        output.truncate(owed as usize * self.channels);
        output
    }

    fn filter_whole_blocks(&mut self) -> Vec<f64> {
        const SIZED: &str = "blocks have the sizes that the filter asks for";
        let channels = self.channels;
        let (frames_in, frames_out) = (
            self.filter.input_frames_next(),
            self.filter.output_frames_next(),
        );
        let blocks = self.waiting.chunks_exact(frames_in * channels);
        let used = self.waiting.len() - blocks.remainder().len();
        let mut output = vec![0.0; blocks.len() * frames_out * channels];
        for (from, to) in blocks.zip(output.chunks_exact_mut(frames_out * channels)) {
            let from = InterleavedSlice::new(from, channels, frames_in).expect(SIZED);
            let mut to = InterleavedSlice::new_mut(to, channels, frames_out).expect(SIZED);
            self.filter
                .process_into_buffer(&from, &mut to, None)
                .expect(SIZED);
        }
        self.waiting.drain(..used);

        let early = self.delay_left.min(output.len() / channels);
        output.drain(..early * channels);
        self.delay_left -= early;
        self.frames_out += (output.len() / channels) as u64;
        output
    }
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 {
        a
    } else {
        greatest_common_divisor(b, a % b)
    }
}
