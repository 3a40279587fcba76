//! How loud a signal is.

use ebur128::{EbuR128, Mode};

use crate::sample::{RATE, zip_padded};

/// An amplitude, or a ratio of amplitudes, in decibels. The sign is ignored; zero gives -∞.
pub fn db(amplitude: f64) -> f64 {
    20.0 * amplitude.abs().log10()
}

/// The root mean square; zero for an empty signal.
pub fn rms(signal: &[f64]) -> f64 {
    (energy(signal) / signal.len().max(1) as f64).sqrt()
}

/// The power of `reference` over that of `test - reference`, in decibels; +∞ if they are equal.
///
/// The shorter signal goes on as silence, so that what is missing counts as error.
pub fn snr_db(reference: &[f64], test: &[f64]) -> f64 {
    let error: f64 = zip_padded(reference, test)
        .map(|(a, b)| (a - b).powi(2))
        .sum();
    if error == 0.0 {
        return f64::INFINITY;
    }
    power_db(energy(reference) / error)
}

/// The gated, K-weighted loudness of ITU-R BS.1770, for one channel.
///
/// A full-scale 997 Hz sine gives -3.01. A signal under 400 ms or below -70 LUFS gives -∞.
pub fn loudness_lufs(signal: &[f64]) -> f64 {
    let measure = || {
        let mut meter = EbuR128::new(1, RATE as u32, Mode::I)?;
        meter.add_frames_f64(signal)?;
        meter.loudness_global()
    };
    measure().unwrap_or(f64::NEG_INFINITY)
}

pub(crate) fn power_db(power: f64) -> f64 {
    10.0 * power.log10()
}

pub(crate) fn from_db(level: f64) -> f64 {
    10f64.powf(level / 20.0)
}

pub(crate) fn energy(signal: &[f64]) -> f64 {
    dot(signal, signal)
}

pub(crate) fn peak(signal: &[f64]) -> f64 {
    signal.iter().fold(0.0, |peak, x| x.abs().max(peak))
}

pub(crate) fn mean(signal: &[f64]) -> f64 {
    signal.iter().sum::<f64>() / signal.len().max(1) as f64
}

/// The sum of products of two slices of one length.
#[inline]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Separate sums let the compiler use vector instructions.
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    let rest = a_rest.iter().zip(b_rest).map(|(a, b)| a * b);
    sums.into_iter().chain(rest).sum()
}

/// Entry `n` is the sum of the first `n` values, so that any range sums in one subtraction.
pub(crate) fn running_sums(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let sums = values.scan(0.0, |sum, value| {
        *sum += value;
        Some(*sum)
    });
    std::iter::once(0.0).chain(sums).collect()
}
