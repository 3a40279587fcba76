//! A noise gate.

use serde::Serialize;

use super::common::{WetRate, ratio};
use super::{Effect, EffectPlan};
use crate::Error;
use crate::lower::Settings;
use crate::parameter::{Parameter, number};
use crate::plan::{Knob, UNITY};

/// Longer than a cycle of the lowest string, so that the gate stays open between its peaks.
const SHORTEST_HOLD_MS: f64 = 25.0;

pub(super) const EFFECT: Effect = Effect {
    name: "gate",
    about: "Silences hum and hiss between notes.",
    equation: "`y = gain·x`. The gate opens when `|x|` passes the threshold, and closes once \
        `|x|` has stayed under half of it for `hold_ms`, or for 25 ms if that is longer. The \
        gain rises to 1 and falls to 0 in straight lines.",
    keys: &[
        Parameter::live(
            "threshold_db",
            number(-90.0, 0.0, -50.0, "dBFS"),
            "The peak level that opens it.",
        ),
        Parameter::fixed("attack_ms", number(0.0, 500.0, 3.0, "ms"), "Time to open."),
        Parameter::fixed(
            "hold_ms",
            number(0.0, 2000.0, 50.0, "ms"),
            "Time that it stays open in quiet.",
        ),
        Parameter::fixed(
            "release_ms",
            number(0.0, 2000.0, 100.0, "ms"),
            "Time to close.",
        ),
    ],
    lower,
};

/// The gate is open while a timer runs. A sample whose level is over the threshold, or over half
/// of it while the gate is open, sets the timer to `hold`; any other counts it down. Then the
/// gain takes its step, and scales the sample.
///
/// The level of a negative sample `x` is `-x - 1`.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Gate {
    /// A level.
    pub threshold: Knob,
    /// In frames.
    pub hold: u32,
    /// What the gain gains in a frame when open.
    pub attack: i32,
    /// What the gain loses in a frame when closed.
    pub release: i32,
}

fn lower(settings: &Settings) -> Result<EffectPlan, Error> {
    let frames = |ms| WetRate::FULL.whole_samples(ms).max(1);
    let step = |key| (UNITY as u32).div_ceil(frames(settings.number(key))) as i32;
    let level = |decibels| (ratio(decibels) * f64::from((1 << 23) - 1)) as i32;
    let gate = Gate {
        threshold: settings.knob("threshold_db", level),
        hold: frames(settings.number("hold_ms").max(SHORTEST_HOLD_MS)),
        attack: step("attack_ms"),
        release: step("release_ms"),
    };
    Ok(gate.into())
}
