//! Makes a nearly right warp exact, by Newton's method.

use std::ops::Range;

use super::sinc::Sinc;
use super::warp::Warp;
use crate::level::mean;

/// A step of less than this many frames ends the iteration.
const SETTLED: f64 = 1e-7;

/// A signal that stays put, and one that is warped onto it.
pub struct Pair<'a> {
    fixed: &'a [f64],
    moving: &'a [f64],
    sinc: &'a Sinc,
    slopes: Vec<f64>,
    curvatures: Vec<f64>,
}

/// How well the two agree under one warp.
pub struct Fit {
    /// The frames of the fixed signal that were compared.
    pub frames: Range<usize>,
    /// The moving signal at those frames, with its gain and DC undone.
    pub corrected: Vec<f64>,
    pub gain: f64,
    /// The size of the correlation coefficient, in 0..1.
    pub likeness: f64,
    /// How much of the fixed signal's energy the moving one explains.
    pub score: f64,
}

impl<'a> Pair<'a> {
    pub fn new(fixed: &'a [f64], moving: &'a [f64], sinc: &'a Sinc) -> Self {
        let slopes = sinc.derivative(fixed);
        Self {
            fixed,
            moving,
            sinc,
            curvatures: sinc.derivative(&slopes),
            slopes,
        }
    }

    /// Compares the two over `within`; `None` if they have no sound in common there.
    pub fn fit(&self, warp: Warp, within: &Range<usize>) -> Option<Fit> {
        let readable = [
            self.sinc.reach,
            self.moving.len().checked_sub(self.sinc.reach)?,
        ];
        let [first, end] =
            readable.map(|position| warp.inverse().at(position as f64 - 0.5).ceil() as usize);
        let frames = first.max(within.start)..end.min(within.end);
        let fixed = self.fixed.get(frames.clone())?;
        let mut moved: Vec<f64> = frames
            .clone()
            .map(|n| self.sinc.read(self.moving, warp.at(n as f64)))
            .collect();

        let (fixed_dc, moved_dc) = (mean(fixed), mean(&moved));
        let (mut product, mut fixed_energy, mut moved_energy) = (0.0, 0.0, 0.0);
        for (x, y) in fixed.iter().zip(&moved) {
            let (x, y) = (x - fixed_dc, y - moved_dc);
            product += x * y;
            fixed_energy += x * x;
            moved_energy += y * y;
        }
        let gain = product / fixed_energy;
        let score = product * product / moved_energy;
        moved
            .iter_mut()
            .for_each(|y| *y = (*y - moved_dc) / gain + fixed_dc);
        (gain.is_normal() && score.is_normal()).then(|| Fit {
            frames,
            corrected: moved,
            gain,
            likeness: (score / fixed_energy).sqrt(),
            score,
        })
    }

    /// Climbs to the nearest peak of the correlation over `within`.
    pub fn refine(&self, mut warp: Warp, within: &Range<usize>, most_steps: usize) -> Warp {
        for _ in 0..most_steps {
            let Some((next, frames_moved)) = self.step(warp, within) else {
                break;
            };
            warp = next;
            if frames_moved < SETTLED {
                break;
            }
        }
        warp
    }

    fn step(&self, warp: Warp, within: &Range<usize>) -> Option<(Warp, f64)> {
        let fit = self.fit(warp, within)?;
        // The timing error is fitted as `lead + drift · t`, with `t` in -1..1 over the frames.
        let half = fit.frames.len() as f64 / 2.0;
        let centre = fit.frames.start as f64 + half;
        let dc = mean(&fit.corrected);
        let ([mut e0, mut e1], [mut h0, mut h1, mut h2]) = ([0.0; 2], [0.0; 3]);
        for (n, y) in fit.frames.zip(fit.corrected) {
            let t = (n as f64 - centre) / half;
            let error = (y - self.fixed[n]) * self.slopes[n];
            // A product of both signals, so that the noise in either averages out.
            let stiffness = (dc - y) * self.curvatures[n];
            e0 += error;
            e1 += error * t;
            h0 += stiffness;
            h1 += stiffness * t;
            h2 += stiffness * t * t;
        }
        if h0 <= 0.0 {
            return None;
        }
        // A lone click says nothing about drift, so the rate is then left alone.
        let spread = h2 - h1 * h1 / h0;
        let drift = if spread > 1e-6 * h0 {
            (e1 - e0 * h1 / h0) / spread
        } else {
            0.0
        };
        let lead = (e0 - h1 * drift) / h0;

        // The slopes hold for about a frame; a longer step could land on another peak.
        let frames_moved = lead.abs() + drift.abs();
        let trust = warp.stretch / frames_moved.max(1.0);
        let stretch = warp.stretch - trust * drift / half;
        let offset = warp.at(centre) - trust * lead - stretch * centre;
        frames_moved
            .is_finite()
            .then_some((Warp { offset, stretch }, frames_moved))
    }
}
