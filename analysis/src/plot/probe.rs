//! Test signals for an effect chain, at levels that suit it.

use std::f64::consts::TAU;

use realfft::num_complex::Complex64;

use crate::fft::Fft;
use crate::level::{db, energy, from_db, peak, rms, snr_db};
use crate::sample::{RATE, frames_in, to_samples, to_signal};

/// Loud, so that a tail stays above the last bit of a 16-bit delay line.
pub const IMPULSE_DBFS: f64 = -1.0;
pub const BURST_DBFS: f64 = -6.0;
pub const BURST_SECONDS: f64 = 0.01;
pub const SINE_HZ: f64 = 440.0;
/// About the peak of a strummed guitar.
pub const SINE_DBFS: f64 = -12.0;
const NOISE_PERIOD: usize = 1 << 16;
pub const NOISE_BIN_HZ: f64 = RATE / NOISE_PERIOD as f64;
/// RMS levels, down to where even 48 dB of drive is clean.
const NOISE_LEVELS_DBFS: [f64; 11] = [
    -18.0, -24.0, -30.0, -36.0, -42.0, -48.0, -54.0, -60.0, -66.0, -72.0, -78.0,
];
const SAME_GAIN_DB: f64 = 0.1;
/// Outputs this alike at two levels count as linear; 8-bit delay lines still pass.
const SAME_SHAPE_DB: f64 = 20.0;
const LONGEST_SETTLING_SECONDS: f64 = 4.0;

/// What a chain makes of a short, loud sound.
pub struct Transient {
    pub response: Vec<f64>,
    /// Whether an impulse was swallowed, as by a noise gate, so that a burst took its place.
    pub is_burst: bool,
}

/// A chain's gain by frequency.
pub struct Response {
    /// Ratios of power, `NOISE_BIN_HZ` apart.
    pub gains: Vec<f64>,
    pub level_dbfs: f64,
    /// False if there was no level between clipping and a closed gate.
    pub is_linear: bool,
}

pub struct Probe<'a> {
    process: &'a dyn Fn(&[i32]) -> Vec<i32>,
    /// The frames before any sound comes out.
    onset: usize,
    /// The frames before a steady input gives a steady output.
    settling: usize,
    pub transient: Transient,
}

impl<'a> Probe<'a> {
    pub fn new(process: &'a dyn Fn(&[i32]) -> Vec<i32>, tail_seconds: f64) -> Self {
        // Longer than the tail, so that the decay is seen to have ended.
        let transient = transient(process, frames_in(1.15 * tail_seconds + 0.25));
        let audible = 0.05 * peak(&transient.response);
        let onset = transient
            .response
            .iter()
            .position(|x| x.abs() > audible)
            .unwrap_or(0);
        let settling = onset + frames_in(0.25 + tail_seconds.min(LONGEST_SETTLING_SECONDS));
        Self {
            process,
            onset,
            settling,
            transient,
        }
    }

    /// Measures with pink noise that repeats, so that every bin is exact once the chain settles.
    pub fn response(&self) -> Response {
        let fft = Fft::new(NOISE_PERIOD);
        let noise = pink_period(&fft);
        let play = |level_dbfs: f64, frames: usize| -> Vec<f64> {
            let gain = from_db(level_dbfs);
            let input: Vec<f64> = noise
                .iter()
                .cycle()
                .take(frames)
                .map(|x| x * gain)
                .collect();
            run(self.process, &input)
                .into_iter()
                .map(|y| y / gain)
                .collect()
        };
        let (level_dbfs, is_linear) =
            cleanest_level(|level| play(level, self.onset + frames_in(0.3)));
        let output =
            fft.forward(play(level_dbfs, self.settling + NOISE_PERIOD).split_off(self.settling));
        let input = fft.forward(noise);
        let gains = output
            .iter()
            .zip(input)
            .map(|(y, x)| y.norm_sqr() / x.norm_sqr())
            .collect();
        Response {
            gains,
            level_dbfs,
            is_linear,
        }
    }

    /// The output's troughs and crests against the sine's, over the inputs that show the knee.
    ///
    /// Peaks, unlike sample against sample, do not open into a loop when the chain delays.
    pub fn clipping_curve(&self) -> Vec<(f64, f64)> {
        const STEPS: i32 = 40;
        let extremes = |amplitude: f64| {
            let output = self.play_sine(amplitude, self.onset + frames_in(0.1), frames_in(0.05));
            output
                .into_iter()
                .fold((0.0, 0.0), |(low, high), y| (y.min(low), y.max(high)))
        };
        let swing = |amplitude: f64| {
            let (low, high) = extremes(amplitude);
            high - low
        };
        let clipped = 0.7 * swing(1.0);
        let halvings = (0..12).map(|count| 0.5f64.powi(count));
        let knee = halvings
            .take_while(|&amplitude| swing(amplitude) > clipped)
            .last()
            .unwrap_or(1.0);
        let widest = (3.0 * knee).min(1.0);

        let mut curve = vec![(0.0, 0.0)];
        for amplitude in (1..=STEPS).map(|step| widest * f64::from(step) / f64::from(STEPS)) {
            let (low, high) = extremes(amplitude);
            curve.insert(0, (-amplitude, low));
            curve.push((amplitude, high));
        }
        curve
    }

    /// One second of the settled answer to a sine.
    pub fn steady_sine(&self) -> Vec<f64> {
        self.play_sine(from_db(SINE_DBFS), self.settling, frames_in(1.0))
    }

    fn play_sine(&self, amplitude: f64, skipped: usize, kept: usize) -> Vec<f64> {
        let sine: Vec<f64> = (0..skipped + kept)
            .map(|n| amplitude * (TAU * SINE_HZ * n as f64 / RATE).sin())
            .collect();
        run(self.process, &sine).split_off(skipped)
    }
}

fn run(process: &dyn Fn(&[i32]) -> Vec<i32>, input: &[f64]) -> Vec<f64> {
    let mut output = to_signal(&process(&to_samples(input)));
    output.resize(input.len(), 0.0);
    output
}

fn transient(process: &dyn Fn(&[i32]) -> Vec<i32>, frames: usize) -> Transient {
    let answer = |mut input: Vec<f64>| {
        input.resize(frames, 0.0);
        let output = run(process, &input);
        (energy(&output) / energy(&input), output)
    };
    let mut random = fastrand::Rng::with_seed(1);
    let burst =
        (0..frames_in(BURST_SECONDS)).map(|_| from_db(BURST_DBFS) * (2.0 * random.f64() - 1.0));
    let (burst_gain, burst_response) = answer(burst.collect());
    let (impulse_gain, impulse_response) = answer(vec![from_db(IMPULSE_DBFS)]);
    let is_burst = impulse_gain < 0.02 * burst_gain;
    Transient {
        response: if is_burst {
            burst_response
        } else {
            impulse_response
        },
        is_burst,
    }
}

/// The loudest level that does not clip, and whether the chain is linear there.
///
/// Going down, the gain rises until the clipping ends, and falls when a gate closes.
fn cleanest_level(scaled_output_at: impl Fn(f64) -> Vec<f64>) -> (f64, bool) {
    let [mut level, quieter_levels @ ..] = NOISE_LEVELS_DBFS;
    let mut output = scaled_output_at(level);
    for quieter in quieter_levels {
        let quieter_output = scaled_output_at(quieter);
        if db(rms(&quieter_output)) <= db(rms(&output)) + SAME_GAIN_DB {
            return (level, snr_db(&output, &quieter_output) >= SAME_SHAPE_DB);
        }
        (level, output) = (quieter, quieter_output);
    }
    (level, false)
}

/// One period of noise with an RMS of 1 and an exactly pink spectrum.
fn pink_period(fft: &Fft) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(2);
    let bins = (0..NOISE_PERIOD / 2).map(|bin| match bin as f64 * NOISE_BIN_HZ {
        ..15.0 => Complex64::ZERO,
        hz => Complex64::from_polar(hz.sqrt().recip(), TAU * random.f64()),
    });
    let noise = fft.inverse(bins.collect());
    let level = rms(&noise);
    noise.into_iter().map(|x| x / level).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drive(samples: &[i32]) -> Vec<i32> {
        samples
            .iter()
            .map(|x| (x * 250).clamp(-1 << 22, 1 << 22))
            .collect()
    }

    #[test]
    fn high_gain_is_measured_below_its_clipping() {
        let response = Probe::new(&drive, 0.0).response();
        assert!(response.is_linear);
        for hz in [20.0, 1000.0, 20_000.0] {
            let gain = response.gains[(hz / NOISE_BIN_HZ) as usize].sqrt();
            assert!(db(gain / 250.0).abs() < 0.3, "{gain} at {hz} Hz");
        }
    }

    #[test]
    fn a_gate_that_closes_before_the_clipping_ends_is_not_linear() {
        let gated_square = |level: f64| vec![if level < -50.0 { 0.0 } else { from_db(-level) }];
        assert_eq!(cleanest_level(gated_square), (-48.0, false));
    }

    #[test]
    fn the_clipping_curve_closes_in_on_the_knee() {
        let curve = Probe::new(&drive, 0.0).clipping_curve();
        assert!((0.003..0.01).contains(&curve[curve.len() - 1].0));
        for (input, output) in curve {
            assert!((output - (250.0 * input).clamp(-0.5, 0.5)).abs() < 1e-3);
        }
    }
}
