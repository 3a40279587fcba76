//! Sample-by-sample comparison of two streams.

use crate::level::power_db;

/// A place where two streams differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Difference {
    /// The frame, counted from zero at the start of the streams.
    pub frame: u64,
    /// The channel, counted from zero.
    pub channel: usize,
    /// The first stream's sample.
    pub a: i32,
    /// The second stream's sample.
    pub b: i32,
}

/// Compares two streams block by block, in constant memory.
#[derive(Clone, Debug, Default)]
pub struct Comparison {
    frames: u64,
    first_difference: Option<Difference>,
    differing_samples: u64,
    largest_error: u32,
    signal_energy: u128,
    error_energy: u128,
}

impl Comparison {
    /// Takes the next block of each stream, as one `Vec` a channel.
    ///
    /// The blocks should have one shape. A sample that only one of them has always counts as a
    /// difference, and its missing partner reads as zero.
    pub fn push(&mut self, a: &[Vec<i32>], b: &[Vec<i32>]) {
        for channel in 0..a.len().max(b.len()) {
            let [a, b] = [a, b].map(|block| block.get(channel).map_or(&[][..], Vec::as_slice));
            self.signal_energy += a.iter().map(|x| square(x.unsigned_abs())).sum::<u128>();
            if a != b {
                self.count_differences(channel, a, b);
            }
        }
        self.frames += a.iter().chain(b).map(Vec::len).max().unwrap_or(0) as u64;
    }

    /// The frames compared so far.
    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// The earliest difference, on its lowest channel; `None` if the streams are identical.
    pub fn first_difference(&self) -> Option<Difference> {
        self.first_difference
    }

    /// How many samples differ, over all channels.
    pub fn differing_samples(&self) -> u64 {
        self.differing_samples
    }

    /// The largest difference between two samples, in least significant bits.
    pub fn largest_error(&self) -> u32 {
        self.largest_error
    }

    /// The power of `a` over that of `b - a`, in decibels.
    ///
    /// It is `None` if there is no error to measure, and -∞ if `a` alone is silent.
    pub fn snr_db(&self) -> Option<f64> {
        (self.error_energy > 0)
            .then(|| power_db(self.signal_energy as f64 / self.error_energy as f64))
    }

    fn count_differences(&mut self, channel: usize, a: &[i32], b: &[i32]) {
        for n in (0..a.len().max(b.len())).filter(|&n| a.get(n) != b.get(n)) {
            let [a, b] = [a, b].map(|samples| samples.get(n).copied().unwrap_or(0));
            let frame = self.frames + n as u64;
            if self
                .first_difference
                .is_none_or(|first| frame < first.frame)
            {
                self.first_difference = Some(Difference {
                    frame,
                    channel,
                    a,
                    b,
                });
            }
            self.differing_samples += 1;
            self.largest_error = self.largest_error.max(a.abs_diff(b));
            self.error_energy += square(a.abs_diff(b));
        }
    }
}

fn square(size: u32) -> u128 {
    u128::from(u64::from(size) * u64::from(size))
}
