//! The power of a signal by frequency, for measurement.

use crate::fft::Fft;
use crate::level::energy;
use crate::sample::RATE;
use crate::window::BLACKMAN_HARRIS_7;

/// The power spectrum of a whole signal under one window.
///
/// A tone spreads over `7 / seconds` Hz to each side. Beyond that it leaks less than -150 dB.
/// The window weighs the middle of the signal most, so measure steady sounds with it.
#[derive(Clone, Debug)]
pub struct Spectrum {
    powers: Vec<f64>,
    bin_hz: f64,
    lobe_hz: f64,
}

impl Spectrum {
    /// Measures a signal of any length.
    pub fn of(signal: &[f64]) -> Self {
        let window = BLACKMAN_HARRIS_7.sampled(signal.len().max(1));
        let size = window.len().next_multiple_of(2);
        let bins = Fft::new(size).forward(signal.iter().zip(&window).map(|(x, w)| x * w));
        let scale = 2.0 / (size as f64 * energy(&window));
        let mut powers: Vec<f64> = bins.iter().map(|bin| bin.norm_sqr() * scale).collect();
        // The end bins have no twin at a negative frequency.
        powers[0] /= 2.0;
        powers[size / 2] /= 2.0;
        Self {
            powers,
            bin_hz: RATE / size as f64,
            lobe_hz: BLACKMAN_HARRIS_7.lobe_bins() * RATE / window.len() as f64,
        }
    }

    /// The mean square in the bins whose frequency, in Hz, is chosen. A full-scale sine gives 0.5.
    pub fn power(&self, mut chosen: impl FnMut(f64) -> bool) -> f64 {
        self.bins()
            .filter(|&(hz, _)| chosen(hz))
            .fold(0.0, |sum, (_, power)| sum + power)
    }

    /// The mean square of the tone at `tone_hz`.
    pub(crate) fn tone_power(&self, tone_hz: f64) -> f64 {
        self.power(|hz| (hz - tone_hz).abs() <= self.lobe_hz)
    }

    /// For every bin, its frequency and the mean square that a tone there would have.
    pub(crate) fn tone_powers(&self) -> impl Iterator<Item = (f64, f64)> {
        let window = BLACKMAN_HARRIS_7.sampled(64);
        let noise_bins = 64.0 * energy(&window) / window.iter().sum::<f64>().powi(2);
        self.bins().map(move |(hz, power)| (hz, power * noise_bins))
    }

    fn bins(&self) -> impl Iterator<Item = (f64, f64)> {
        self.powers
            .iter()
            .enumerate()
            .map(|(bin, &power)| (bin as f64 * self.bin_hz, power))
    }
}

/// Total harmonic distortion: the RMS of all overtones over that of the fundamental (0.01 is 1%).
///
/// Noise and aliases between the harmonics do not count. Give 14 cycles or more.
/// Silence gives NaN, so that no limit on distortion is met by making no sound.
pub fn thd(signal: &[f64], fundamental_hz: f64) -> f64 {
    let spectrum = Spectrum::of(signal);
    let overtones = spectrum.power(|hz| {
        let harmonic = (hz / fundamental_hz).round();
        harmonic >= 2.0 && (hz - harmonic * fundamental_hz).abs() <= spectrum.lobe_hz
    });
    (overtones / spectrum.tone_power(fundamental_hz)).sqrt()
}
