//! Measurements at one frequency.

use std::f64::consts::TAU;

use realfft::num_complex::Complex64;

use crate::sample::RATE;
use crate::window::BLACKMAN_HARRIS_7;

/// The peak amplitude of the sine at `hz` in a signal; at 0 Hz, the size of its DC.
///
/// This is a windowed least-squares fit, so the tone need not have a whole number of cycles.
/// Other tones are ignored if they are `7 / seconds` Hz away or more.
pub fn tone_amplitude(signal: &[f64], hz: f64) -> f64 {
    if signal.is_empty() {
        return 0.0;
    }
    let window = BLACKMAN_HARRIS_7.sampled(signal.len());
    // About the window's centre, cosine and sine are orthogonal and can be fitted one by one.
    let centre = (signal.len() - 1) as f64 / 2.0;
    let (mut projections, mut norms) = ([0.0; 2], [0.0; 2]);
    for (n, (x, weight)) in signal.iter().zip(&window).enumerate() {
        let (sin, cos) = (TAU * hz / RATE * (n as f64 - centre)).sin_cos();
        for (part, basis) in [sin, cos].into_iter().enumerate() {
            projections[part] += weight * basis * x;
            norms[part] += weight * basis * basis;
        }
    }
    // At 0 Hz and at half the rate, one of the two vanishes.
    let vanished = 1e-12 * (norms[0] + norms[1]);
    let fit = |part: usize| {
        if norms[part] < vanished {
            0.0
        } else {
            projections[part] / norms[part]
        }
    };
    fit(0).hypot(fit(1))
}

/// The gain at `hz`, as a ratio of amplitudes, of a filter with this response to an impulse of 1.
pub fn gain_at(impulse_response: &[f64], hz: f64) -> f64 {
    let delay = Complex64::cis(-TAU * hz / RATE);
    impulse_response
        .iter()
        .rfold(Complex64::ZERO, |sum, tap| sum * delay + tap)
        .norm()
}
