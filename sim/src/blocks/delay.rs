//! Delay lines.

use icepedal_patch::plan::Storage;

use super::arithmetic::{interpolate, quantise};

/// A line whose length never changes.
///
/// What leaves the line and what replaces it share one slice, which is never longer than the
/// line. So nothing in that slice depends on anything else in it, and a loop over it vectorises.
pub(crate) struct FixedDelay {
    ring: Vec<i32>,
    oldest: usize,
    storage: Storage,
}

impl FixedDelay {
    pub fn new(length: u32, storage: Storage) -> Self {
        Self {
            ring: vec![0; length as usize],
            oldest: 0,
            storage,
        }
    }

    pub fn length(&self) -> usize {
        self.ring.len()
    }

    /// The samples that leave next, as far as they lie together. The caller overwrites some with
    /// what enters, and then commits those.
    #[inline(always)]
    pub fn leaving(&mut self) -> &mut [i32] {
        &mut self.ring[self.oldest..]
    }

    #[inline(always)]
    pub fn commit(&mut self, count: usize) {
        quantise(self.storage, &mut self.ring[self.oldest..][..count]);
        self.oldest = (self.oldest + count) % self.ring.len();
    }

    /// Passes samples through the line. `exchange` is given a run of them, the place where the
    /// run starts, and as many of the line's words.
    #[inline(always)]
    pub fn pass(&mut self, samples: &mut [i32], exchange: impl Fn(&mut [i32], usize, &mut [i32])) {
        let mut done = 0;
        while done < samples.len() {
            let words = self.leaving();
            let count = words.len().min(samples.len() - done);
            exchange(&mut samples[done..][..count], done, &mut words[..count]);
            self.commit(count);
            done += count;
        }
    }
}

/// A line that is read at any delay.
pub(crate) struct History {
    /// Oldest first. It slides down now and then, so that reads never wrap.
    samples: Vec<i32>,
    longest: usize,
    fraction_bits: u32,
    storage: Storage,
}

impl History {
    /// For delays up to `longest`, which like all of them has `fraction_bits`.
    pub fn new(longest: i32, fraction_bits: u32, storage: Storage) -> Self {
        let longest = (longest >> fraction_bits) as usize + 1;
        Self {
            samples: vec![0; longest + 1],
            longest,
            fraction_bits,
            storage,
        }
    }

    pub fn length(&self) -> usize {
        self.longest
    }

    /// Forgets what no delay can reach, and gives the time of the next sample to be written.
    pub fn begin_block(&mut self) -> usize {
        if self.samples.len() > 2 * self.longest + 4096 {
            self.samples.drain(..self.samples.len() - self.longest - 1);
        }
        self.samples.len()
    }

    #[inline(always)]
    pub fn write(&mut self, samples: &[i32]) {
        let start = self.samples.len();
        self.samples.extend_from_slice(samples);
        quantise(self.storage, &mut self.samples[start..]);
    }

    /// Reads one sample for each of `delays`, the first at `time` and each one sample later.
    #[inline(always)]
    pub fn read(&self, time: usize, delays: &[i32], taps: &mut [i32]) {
        let (bits, samples) = (self.fraction_bits, &self.samples[..]);
        assert!(samples.len() >= 2);
        // Clamping in place of a bounds check lets the loop vectorise; it never takes effect.
        let last = samples.len() - 2;
        for ((now, &delay), tap) in (time..).zip(delays).zip(taps) {
            let older = now.wrapping_sub((delay >> bits) as usize + 1).min(last);
            *tap = interpolate(
                samples[older + 1],
                samples[older],
                delay & ((1 << bits) - 1),
                bits,
            );
        }
    }
}
