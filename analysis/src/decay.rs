//! Reverberation time, by Schroeder's backward integration.

use crate::level::power_db;
use crate::sample::RATE;

const FIT_TOP_DB: f64 = -5.0;
/// How far under the fitted range the last tenth of the response must be. With less, noise or
/// an early end bends the curve.
const HEADROOM_DB: f64 = 15.0;
/// A slope over less than this is a step or two, not a decay.
const LEAST_SPAN_DB: f64 = 10.0;
/// A lone early reflection drops the curve at a stroke, and must not outweigh the decay.
const HEAVIEST_STEP_DB: f64 = 0.05;

/// The seconds that a response takes to fall by 60 dB.
///
/// This is T30, the slope from -5 to -35 dB of the energy still to come, or T20 (to -25 dB) if
/// the response ends or meets noise too soon for that. It is `None` if there is no decay: for
/// silence, a steady sound, a lone echo, or a response that stops before it has fallen 45 dB.
pub fn rt60(impulse_response: &[f64]) -> Option<f64> {
    Decay::fit(&decay_curve(impulse_response)).map(|decay| decay.rt60)
}

/// For each frame, the energy from there on in dB of the whole. It is empty for silence.
pub(crate) fn decay_curve(response: &[f64]) -> Vec<f64> {
    let mut curve = vec![0.0; response.len()];
    let mut total = 0.0;
    for (remaining, x) in curve.iter_mut().zip(response).rev() {
        total += x * x;
        *remaining = total;
    }
    if !total.is_normal() {
        return Vec::new();
    }
    curve
        .into_iter()
        .map(|remaining| power_db(remaining / total))
        .collect()
}

/// A straight line through part of a decay curve.
pub(crate) struct Decay {
    pub rt60: f64,
    /// The line's level at time zero.
    pub start_db: f64,
    /// 30 for T30, 20 for T20.
    pub range_db: f64,
}

impl Decay {
    pub fn fit(curve: &[f64]) -> Option<Self> {
        let end_db = *curve.get(curve.len() * 9 / 10)?;
        let range_db = [30.0, 20.0]
            .into_iter()
            .find(|range| end_db <= FIT_TOP_DB - range - HEADROOM_DB)?;
        let bottom_db = FIT_TOP_DB - range_db;
        // Each frame weighs as much as the curve falls there, so that the flat stretches of a
        // predelay, or between echoes, do not tilt the line.
        let points: Vec<Point> = curve
            .windows(2)
            .enumerate()
            .map(|(frame, pair)| Point {
                seconds: frame as f64 / RATE,
                level: pair[0],
                weight: (pair[0] - pair[1].max(bottom_db)).min(HEAVIEST_STEP_DB),
            })
            .filter(|point| point.level <= FIT_TOP_DB && point.weight > 0.0)
            .collect();
        if points.first()?.level - points.last()?.level < LEAST_SPAN_DB {
            return None;
        }
        let sum =
            |term: &dyn Fn(&Point) -> f64| points.iter().map(|p| p.weight * term(p)).sum::<f64>();
        let weight = sum(&|_| 1.0);
        let (seconds, level) = (sum(&|p| p.seconds) / weight, sum(&|p| p.level) / weight);
        let slope = sum(&|p| (p.seconds - seconds) * (p.level - level))
            / sum(&|p| (p.seconds - seconds).powi(2));
        Some(Self {
            rt60: -60.0 / slope,
            start_db: level - slope * seconds,
            range_db,
        })
    }
}

struct Point {
    seconds: f64,
    level: f64,
    weight: f64,
}
