//! Seeded test signals.

use std::f64::consts::TAU;

pub const RATE: f64 = 48_000.0;

pub fn sampled(seconds: f64, mut at: impl FnMut(f64) -> f64) -> Vec<f64> {
    (0..(seconds * RATE) as usize)
        .map(|n| at(n as f64 / RATE))
        .collect()
}

pub fn sine(hz: f64, amplitude: f64, seconds: f64) -> Vec<f64> {
    sampled(seconds, |t| amplitude * (TAU * hz * t + 0.7).sin())
}

pub fn noise(seed: u64, rms: f64, seconds: f64) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(seed);
    sampled(seconds, |_| rms * 3f64.sqrt() * (2.0 * random.f64() - 1.0))
}

pub fn sum(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

/// Plucked notes as a formula of time, so that a delayed or stretched copy needs no resampler.
pub fn riff(pitches: &[f64], seconds: f64) -> f64 {
    const NOTE_SECONDS: f64 = 0.25;
    let Some(hz) = pitches
        .get((seconds / NOTE_SECONDS) as usize)
        .filter(|_| seconds >= 0.0)
    else {
        return 0.0;
    };
    let t = seconds % NOTE_SECONDS;
    let edges = ((t.min(NOTE_SECONDS - t) / 0.004).min(1.0) * TAU / 4.0)
        .sin()
        .powi(2);
    let partial = |k: f64| (TAU * k * hz * t + k * k).sin() * (-3.0 * k * t).exp() / k;
    0.2 * edges * (1..=6).map(f64::from).map(partial).sum::<f64>()
}

#[track_caller]
pub fn assert_near(measured: f64, expected: f64, tolerance: f64) {
    assert!(
        (measured - expected).abs() <= tolerance,
        "{measured} is not within {tolerance} of {expected}"
    );
}
