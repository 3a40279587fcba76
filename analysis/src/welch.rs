//! The average spectrum of a signal of any length, for display.

use crate::fft::Fft;
use crate::level::{energy, power_db};
use crate::sample::RATE;
use crate::window::HANN;

pub(crate) const LOWEST_HZ: f64 = 20.0;
pub(crate) const HIGHEST_HZ: f64 = 20_000.0;
const SEGMENT: usize = 8192;
const HOP: usize = SEGMENT / 2;
const SILENCE_DB: f64 = -200.0;
/// Keeps levels finite, and is under one wrong bit in days of audio.
const FLOOR_DB: f64 = -400.0;

/// A Welch average as `(Hz, dBFS)`, at `points` frequencies spaced by ratio from 20 Hz to 20 kHz.
///
/// Each point is the strongest 18 Hz band near it, so no tone is lost between points, and a
/// full-scale sine reads 0. Silence reads -200.
pub fn log_spectrum(signal: &[f64], points: usize) -> Vec<(f64, f64)> {
    let mut welch = Welch::new();
    welch.push(signal);
    let spectrum = welch.log_spectrum(points).into_iter();
    spectrum
        .map(|(hz, level)| (hz, level.max(SILENCE_DB)))
        .collect()
}

/// Frequencies spaced by ratio over the audible range, each with the edges of its share of it.
pub(crate) fn log_bands(points: usize) -> impl Iterator<Item = [f64; 3]> {
    let steps = points.saturating_sub(1).max(1) as f64;
    let hz = move |step: f64| LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ).powf(step / steps);
    (0..points).map(move |point| [-0.5, 0.0, 0.5].map(|offset| hz(point as f64 + offset)))
}

/// Sums the spectra of half-overlapping segments, in constant memory.
#[derive(Clone)]
pub(crate) struct Welch {
    fft: Fft,
    window: Vec<f64>,
    pending: Vec<f64>,
    frames: u64,
    /// The power by bin of the segments that lie wholly inside the signal.
    inner: Vec<f64>,
    /// The same of the segments that hang over its start.
    overhanging: Vec<f64>,
}

impl Welch {
    pub fn new() -> Self {
        Self {
            fft: Fft::new(SEGMENT),
            window: HANN.sampled(SEGMENT),
            pending: vec![0.0; HOP],
            frames: 0,
            inner: vec![0.0; HOP + 1],
            overhanging: vec![0.0; HOP + 1],
        }
    }

    pub fn push(&mut self, mut signal: &[f64]) {
        while !signal.is_empty() {
            let (taken, rest) = signal.split_at(signal.len().min(SEGMENT - self.pending.len()));
            signal = rest;
            self.pending.extend_from_slice(taken);
            self.frames += taken.len() as u64;
            if self.pending.len() == SEGMENT {
                let powers = self.segment_powers(&self.pending);
                let is_inner = self.frames >= SEGMENT as u64;
                add(
                    if is_inner {
                        &mut self.inner
                    } else {
                        &mut self.overhanging
                    },
                    powers,
                );
                self.pending.drain(..HOP);
            }
        }
    }

    pub fn log_spectrum(&self, points: usize) -> Vec<(f64, f64)> {
        // Three bins hold a tone's power wherever it falls between them.
        let powers = self.mean_powers();
        let level = |bin: usize| power_db(powers[bin - 1..=bin + 1].iter().sum()).max(FLOOR_DB);
        log_bands(points)
            .map(|band| {
                let [low, centre, high] =
                    band.map(|hz| (hz / RATE * SEGMENT as f64).clamp(1.0, (HOP - 1) as f64));
                let (below, above) = (level(centre as usize), level(centre as usize + 1));
                let between = below + (above - below) * centre.fract();
                let bins = low.ceil() as usize..=high as usize;
                (band[1], bins.map(level).fold(between, f64::max))
            })
            .collect()
    }

    fn segment_powers(&self, segment: &[f64]) -> impl Iterator<Item = f64> + use<> {
        let windowed = segment.iter().zip(&self.window).map(|(x, w)| x * w);
        self.fft
            .forward(windowed)
            .into_iter()
            .map(|bin| bin.norm_sqr())
    }

    /// Scaled so that the bins of a full-scale sine add up to 1.
    fn mean_powers(&self) -> Vec<f64> {
        let mut all = self.overhanging.clone();
        add(&mut all, self.segment_powers(&self.pending));
        add(&mut all, self.segment_powers(&self.pending[HOP..]));
        add(&mut all, self.inner.iter().copied());
        // The cut ends of a steady tone splatter over the spectrum. They are left out unless
        // most of the sound is there, as it is in a click or a very short signal.
        let (powers, segments) = if self.inner.iter().sum::<f64>() > all.iter().sum::<f64>() / 2.0 {
            (&self.inner, (self.frames / HOP as u64 - 1) as f64)
        } else {
            (&all, self.frames.max(1) as f64 / HOP as f64)
        };
        let scale = 4.0 / (segments * SEGMENT as f64 * energy(&self.window));
        powers.iter().map(|power| power * scale).collect()
    }
}

fn add(sums: &mut [f64], values: impl Iterator<Item = f64>) {
    sums.iter_mut()
        .zip(values)
        .for_each(|(sum, value)| *sum += value);
}
