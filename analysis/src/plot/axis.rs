//! Axes: their range, their ticks and their units.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use super::text::{number, time_unit};
use crate::welch::{HIGHEST_HZ, LOWEST_HZ};

#[derive(Clone)]
pub struct Axis {
    pub caption: String,
    pub range: Range<f64>,
    is_logarithmic: bool,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Has round ticks that cut the range into at most `steps` parts.
    pub fn linear(caption: &str, range: Range<f64>, steps: u32) -> Self {
        Self::in_units(caption, range, steps, 1.0)
    }

    /// Takes seconds, and shows whatever unit suits them.
    pub fn time(range: Range<f64>, steps: u32) -> Self {
        let (name, unit) = time_unit(range.end);
        Self::in_units(&format!("Time ({name})"), range, steps, unit)
    }

    /// Reaches a little beyond `peak` to both sides of zero.
    pub fn amplitude(name: &str, peak: f64) -> Self {
        let limit = 1.12 * if peak > 0.0 { peak } else { 1.0 };
        let (unit_name, unit) = match limit {
            ..2e-5 => ("24-bit steps", 0.5f64.powi(23)),
            ..2e-2 => ("% of full scale", 0.01),
            _ => ("full scale", 1.0),
        };
        Self::in_units(&format!("{name} ({unit_name})"), -limit..limit, 6, unit)
    }

    /// The audible range, by ratio.
    pub fn frequency() -> Self {
        let ticks = [20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000].map(|hz| match hz {
            ..1000 => (f64::from(hz), hz.to_string()),
            _ => (f64::from(hz), format!("{}k", hz / 1000)),
        });
        Self {
            caption: "Frequency (Hz)".into(),
            range: LOWEST_HZ..HIGHEST_HZ,
            is_logarithmic: true,
            ticks: ticks.into(),
        }
    }

    fn in_units(caption: &str, range: Range<f64>, steps: u32, unit: f64) -> Self {
        let least_step = (range.end - range.start) / unit / f64::from(steps);
        let decade = 10f64.powf(least_step.log10().floor());
        let round_steps = [1.0, 2.0, 5.0].map(|digit| digit * decade);
        let step = round_steps
            .into_iter()
            .find(|&step| step >= least_step)
            .unwrap_or(10.0 * decade);
        let decimals = (-step.log10() - 1e-9).ceil() as usize;
        let first = (range.start / unit / step - 1e-9).ceil() as i32;
        let last = (range.end / unit / step + 1e-9).floor() as i32;
        let ticks = (first..=last)
            .map(|index| f64::from(index) * step)
            .map(|shown| (shown * unit, number(shown, decimals)))
            .collect();
        Self {
            caption: caption.into(),
            range,
            is_logarithmic: false,
            ticks,
        }
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let Range { start, end } = self.range;
        let value = value.max(start).min(end);
        let fraction = if self.is_logarithmic {
            (value / start).ln() / (end / start).ln()
        } else {
            (value - start) / (end - start)
        };
        from + (fraction * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.ticks.iter().map(|(value, _)| *value).collect()
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        let tick = self.ticks.iter().find(|(tick, _)| tick == value);
        tick.map(|(_, label)| label.clone()).unwrap_or_default()
    }
}
