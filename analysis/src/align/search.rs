//! Finds delay and rate from nothing, on two sketches.
//!
//! Short excerpts tolerate a coarse grid of rates, so they go first. Each good match is followed
//! outwards until it covers everything. A repeated phrase matches in the wrong place too, but at
//! the right rate, so a last correlation of the whole signals at that rate settles the delay.

use std::ops::Range;

use super::correlate::Correlator;
use super::refine::Pair;
use super::sinc::Sinc;
use super::sketch::SKETCH_RATE;
use super::warp::Warp;
use crate::level::energy;

const EXCERPTS: usize = 5;
const EXCERPT_FRAMES: usize = SKETCH_RATE / 2;
/// Half a step moves the ends of an excerpt by a fifth of the shortest cycle in a sketch.
const STRETCH_STEP: f64 = 0.001;
const STRETCH_STEPS: i32 = 12;
const LONGEST_STRETCH: f64 = 1.015;
const MATCHES_AN_EXCERPT: usize = 4;
const MATCHES_OF_THE_WHOLE: usize = 6;
const SINC_REACH: usize = 8;
/// Unrelated guitar measured up to 0.37, and a riff under as much noise as signal 0.66 or more.
const LEAST_LIKENESS: f64 = 0.45;

/// The warp from the reference's frames to the recording's; `None` if they are not alike.
pub fn search(reference: &[f64], recording: &[f64]) -> Option<Warp> {
    // Excerpts of the shorter signal are the more likely to be in the other.
    if recording.len() < reference.len() {
        return search(recording, reference).map(Warp::inverse);
    }
    let sinc = Sinc::new(SINC_REACH);
    let search = Search {
        short: reference,
        long: recording,
        pair: Pair::new(reference, recording, &sinc),
        sinc: &sinc,
    };
    let mut matches = search.match_excerpts();
    let found_stretch = best(&matches).map(|found| found.warp.stretch);
    for stretch in found_stretch.into_iter().chain([1.0]) {
        matches.extend(search.match_whole(stretch));
    }
    best(&matches)
        .filter(|found| found.likeness >= LEAST_LIKENESS)
        .map(|found| found.warp)
}

struct Match {
    warp: Warp,
    score: f64,
    likeness: f64,
}

fn best(matches: &[Match]) -> Option<&Match> {
    matches.iter().max_by(|a, b| a.score.total_cmp(&b.score))
}

struct Search<'a> {
    short: &'a [f64],
    long: &'a [f64],
    pair: Pair<'a>,
    sinc: &'a Sinc,
}

impl Search<'_> {
    fn match_excerpts(&self) -> Vec<Match> {
        let correlator = Correlator::new(self.long, 2 * EXCERPT_FRAMES);
        let mut matches = Vec::new();
        for excerpt in self.excerpts() {
            let mut leads: Vec<_> = (-STRETCH_STEPS..=STRETCH_STEPS)
                .map(|step| 1.0 + f64::from(step) * STRETCH_STEP)
                .flat_map(|stretch| self.leads(&correlator, &excerpt, stretch, MATCHES_AN_EXCERPT))
                .collect();
            leads.sort_by(|a, b| b.1.total_cmp(&a.1));
            leads.truncate(MATCHES_AN_EXCERPT);
            matches.extend(
                leads
                    .into_iter()
                    .filter_map(|(warp, _)| self.follow(warp, excerpt.clone())),
            );
        }
        matches
    }

    fn match_whole(&self, stretch: f64) -> Vec<Match> {
        let whole = 0..self.short.len();
        let correlator = Correlator::new(self.long, (whole.end as f64 * LONGEST_STRETCH) as usize);
        let leads = self.leads(&correlator, &whole, stretch, MATCHES_OF_THE_WHOLE);
        leads
            .into_iter()
            .filter_map(|(warp, _)| self.follow(warp, whole.clone()))
            .collect()
    }

    /// The loudest part of each of a few equal zones.
    fn excerpts(&self) -> impl Iterator<Item = Range<usize>> {
        let len = EXCERPT_FRAMES.min(self.short.len());
        let zones = EXCERPTS.min(self.short.len() / len);
        let zone_len = self.short.len() / zones;
        (0..zones).filter_map(move |zone| {
            (zone * zone_len..=(zone + 1) * zone_len - len)
                .step_by(len / 8)
                .map(|start| (start..start + len, energy(&self.short[start..start + len])))
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(frames, _)| frames)
        })
    }

    /// The warps of one stretch under which `frames` fit best, with their scores.
    fn leads(
        &self,
        correlator: &Correlator,
        frames: &Range<usize>,
        stretch: f64,
        count: usize,
    ) -> Vec<(Warp, f64)> {
        let start = frames.start as f64;
        let pattern: Vec<f64> = (0..(frames.len() as f64 * stretch) as usize)
            .map(|n| self.sinc.read(self.short, start + n as f64 / stretch))
            .collect();
        let peaks = correlator.peaks(&pattern, count).into_iter();
        peaks
            .map(|peak| {
                (
                    Warp {
                        offset: peak.lag - stretch * start,
                        stretch,
                    },
                    peak.score,
                )
            })
            .collect()
    }

    /// Refines a warp over ever more frames, so that its error never grows to a cycle.
    fn follow(&self, mut warp: Warp, mut frames: Range<usize>) -> Option<Match> {
        let len = self.short.len();
        warp = self.pair.refine(warp, &frames, 3);
        while frames.len() < len {
            frames = frames.start.saturating_sub(frames.len())..len.min(frames.end + frames.len());
            warp = self.pair.refine(warp, &frames, 2);
        }
        let fit = self.pair.fit(warp, &frames)?;
        let overlaps_enough = fit.frames.len() >= (len / 4).min(2 * SKETCH_RATE);
        let plausible = (1.0 / LONGEST_STRETCH..LONGEST_STRETCH).contains(&warp.stretch);
        (overlaps_enough && plausible).then_some(Match {
            warp,
            score: fit.score,
            likeness: fit.likeness,
        })
    }
}
