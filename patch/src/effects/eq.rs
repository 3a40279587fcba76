//! A three-band equaliser on Linkwitz-Riley crossovers.

use std::f64::consts::{PI, SQRT_2};

use serde::Serialize;

use super::common::ratio;
use super::{Effect, EffectPlan};
use crate::Error;
use crate::lower::Settings;
use crate::parameter::{Parameter, number};
use crate::plan::{Knob, SAMPLE_RATE, gain};

const fn band(key: &'static str, about: &'static str) -> Parameter {
    Parameter::live(key, number(-15.0, 15.0, 0.0, "dB"), about)
}

pub(super) const EFFECT: Effect = Effect {
    name: "eq",
    about: "Bass, middle and treble.",
    equation: "Two fourth-order Linkwitz-Riley crossovers split `x` into three bands that add up \
        flat, and each band has its gain.",
    keys: &[
        band("bass_db", "Gain below `low_hz`."),
        band("mid_db", "Gain between the two."),
        band("treble_db", "Gain above `high_hz`."),
        Parameter::fixed(
            "low_hz",
            number(40.0, 1000.0, 80.0, "Hz"),
            "Where bass meets middle.",
        ),
        Parameter::fixed(
            "high_hz",
            number(200.0, 6000.0, 600.0, "Hz"),
            "Where middle meets treble.",
        ),
    ],
    lower,
};

/// Five state-variable filters on 32-bit words, in which a sample stands
/// [`Self::GUARD_BITS`] from the bottom.
///
/// A crossover's low band is a filter's low-pass twice over, and its two bands add up to that
/// filter's allpass. So, with `H` and `L` for filters at the two crossovers:
///
/// ```text
/// lower = H.low(H.low(x))          bottom = L.low(L.low(lower))
/// y = L.all(treble·(H.all(x) - lower) + mid·lower) + bass·bottom - mid·bottom
/// ```
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Equaliser {
    /// The filter `L`.
    pub low: Svf,
    /// The filter `H`.
    pub high: Svf,
    /// A band's gain.
    pub bass: Knob,
    /// A band's gain.
    pub mid: Knob,
    /// A band's gain.
    pub treble: Knob,
}

/// A state-variable filter, whose states keep their precision at low corners:
///
/// ```text
/// rest = x - damping·band
/// low  = low + frequency·(band - nudge)
/// band = band + frequency·(rest - low)
/// all  = rest - damping·band
/// ```
///
/// `nudge` is -1 where `low` is negative and otherwise 1. Without it, `low` would stick short of
/// zero once `band` has got there.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Svf {
    /// A gain.
    pub frequency: i32,
    /// A gain.
    pub damping: i32,
}

impl Equaliser {
    /// Bits below a sample's lowest, which keep the filters' rounding under it.
    pub const GUARD_BITS: u32 = 4;
}

impl Svf {
    /// Places the poles where the bilinear transform puts a Butterworth filter's.
    fn butterworth(hz: f64) -> Self {
        let k = (PI * hz / f64::from(SAMPLE_RATE)).tan();
        let scale = (1.0 + SQRT_2 * k + k * k).sqrt();
        Self {
            frequency: gain(2.0 * k / scale),
            damping: gain(SQRT_2 / scale),
        }
    }
}

fn lower(settings: &Settings) -> Result<EffectPlan, Error> {
    let (low_hz, high_hz) = (settings.number("low_hz"), settings.number("high_hz"));
    if low_hz >= high_hz {
        let key = if settings.is_given("low_hz") {
            "low_hz"
        } else {
            "high_hz"
        };
        let problem = format!("`low_hz` ({low_hz}) is not below `high_hz` ({high_hz})");
        return Err(settings.error(key, problem, "lower the one or raise the other"));
    }
    let band = |key| settings.knob(key, |decibels| gain(ratio(decibels)));
    let equaliser = Equaliser {
        low: Svf::butterworth(low_hz),
        high: Svf::butterworth(high_hz),
        bass: band("bass_db"),
        mid: band("mid_db"),
        treble: band("treble_db"),
    };
    Ok(equaliser.into())
}
