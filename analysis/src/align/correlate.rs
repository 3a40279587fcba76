//! Where in a long signal a pattern fits best.

use realfft::num_complex::Complex64;

use crate::fft::Fft;
use crate::level::running_sums;

/// A place where the pattern fits.
#[derive(Clone, Copy)]
pub struct Peak {
    /// The frame of the signal at which the pattern starts.
    pub lag: f64,
    /// How much of the pattern's energy the signal explains there.
    pub score: f64,
}

pub struct Correlator {
    fft: Fft,
    bins: Vec<Complex64>,
    energies: Vec<f64>,
}

impl Correlator {
    pub fn new(signal: &[f64], longest_pattern: usize) -> Self {
        let fft = Fft::new((signal.len() + longest_pattern).next_power_of_two());
        Self {
            bins: fft.forward(signal.iter().copied()),
            energies: running_sums(signal.iter().map(|x| x * x)),
            fft,
        }
    }

    /// The best `count` places, best first, of either polarity. The pattern may hang over an end.
    pub fn peaks(&self, pattern: &[f64], count: usize) -> Vec<Peak> {
        let mut bins = self.fft.forward(pattern.iter().copied());
        for (bin, signal) in bins.iter_mut().zip(&self.bins) {
            *bin = bin.conj() * signal;
        }
        // Rotated so that entry `end` is for the pattern that ends just before that frame.
        let mut products = self.fft.inverse(bins);
        products.rotate_right(pattern.len());

        let len = self.energies.len() - 1;
        // Keeps rounding errors in silent stretches from scoring.
        let least_energy = 1e-9 * self.energies[len];
        let mut best: Vec<Peak> = Vec::new();
        let mut to_beat = 0.0;
        for (end, three) in (1..).zip(products[..len + pattern.len()].windows(3)) {
            let energy = self.energies[len.min(end)]
                - self.energies[end.saturating_sub(pattern.len())]
                + least_energy;
            // Between frames the top is at most √2 times higher.
            if 2.0 * three[1] * three[1] <= to_beat * energy {
                continue;
            }
            let Some((shift, height)) = vertex(three) else {
                continue;
            };
            let peak = Peak {
                lag: end as f64 - pattern.len() as f64 + shift,
                score: height * height / energy,
            };
            best.insert(
                best.partition_point(|other| other.score >= peak.score),
                peak,
            );
            best.truncate(count);
            to_beat = best.get(count - 1).map_or(0.0, |last| last.score);
        }
        best
    }
}

/// The place and height of the parabola through three values, if the middle one is an extreme.
fn vertex(three: &[f64]) -> Option<(f64, f64)> {
    let [before, top, after] = [0, 1, 2].map(|n| three[n] * three[1].signum());
    (top > before && top >= after).then(|| {
        let shift = (after - before) / (2.0 * (2.0 * top - before - after));
        (shift, top + (after - before) * shift / 4.0)
    })
}
