//! The outline of a waveform of any length, in constant memory.

use plotters::style::RGBColor;

use super::panel::{Mark, Points};
use crate::level::energy;
use crate::sample::RATE;

const MOST_COLUMNS: usize = 1024;
/// Up to this many samples are drawn one by one.
const MOST_DOTS: u64 = 64;
/// A column this wide holds whole cycles of a note, so that its RMS means something.
const RMS_FRAMES: u64 = 256;

#[derive(Clone, Copy)]
struct Column {
    low: f64,
    high: f64,
    energy: f64,
    frames: u64,
}

impl Column {
    fn of(signal: &[f64]) -> Self {
        Self {
            low: signal.iter().copied().fold(f64::MAX, f64::min),
            high: signal.iter().copied().fold(f64::MIN, f64::max),
            energy: energy(signal),
            frames: signal.len() as u64,
        }
    }

    fn joined(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            energy: self.energy + other.energy,
            frames: self.frames + other.frames,
        }
    }

    fn rms(&self) -> f64 {
        (self.energy / self.frames as f64).sqrt()
    }
}

/// Columns of equal length, which join in pairs whenever there are too many.
#[derive(Clone)]
pub struct Envelope {
    columns: Vec<Column>,
    column_frames: u64,
}

impl Envelope {
    pub fn new() -> Self {
        Self {
            columns: Vec::new(),
            column_frames: 1,
        }
    }

    pub fn push(&mut self, mut signal: &[f64]) {
        while !signal.is_empty() {
            let open = self.columns.pop_if(|last| last.frames < self.column_frames);
            if self.columns.len() == MOST_COLUMNS {
                self.columns = self
                    .columns
                    .chunks(2)
                    .map(|pair| pair[0].joined(pair[1]))
                    .collect();
                self.column_frames *= 2;
            }
            let room = self.column_frames - open.map_or(0, |column| column.frames);
            let (taken, rest) = signal.split_at(signal.len().min(room as usize));
            let added = Column::of(taken);
            self.columns
                .push(open.map_or(added, |column| column.joined(added)));
            signal = rest;
        }
    }

    pub fn frames(&self) -> u64 {
        self.whole().map_or(0, |whole| whole.frames)
    }

    pub fn peak(&self) -> f64 {
        self.whole().map_or(0.0, |whole| whole.high.max(-whole.low))
    }

    pub fn rms(&self) -> f64 {
        self.whole().map_or(0.0, |whole| whole.rms())
    }

    pub fn marks(&self, colour: RGBColor) -> Vec<Mark> {
        let extremes = self.outline(|column| (column.low, column.high));
        if self.column_frames >= RMS_FRAMES {
            let body = self.outline(|column| {
                (
                    (-column.rms()).max(column.low),
                    column.rms().min(column.high),
                )
            });
            let edge = Mark::ThinLine(extremes.clone(), tint(colour));
            return vec![
                Mark::Shape(extremes, tint(colour), 1.0),
                edge,
                Mark::Shape(body, colour, 1.0),
            ];
        }
        let mut marks = vec![
            Mark::Shape(extremes.clone(), colour, 1.0),
            Mark::ThinLine(extremes, colour),
        ];
        if self.frames() <= MOST_DOTS {
            marks.push(Mark::Dots(
                self.edge(|column| column.high).collect(),
                colour,
            ));
        }
        marks
    }

    fn whole(&self) -> Option<Column> {
        self.columns.iter().copied().reduce(Column::joined)
    }

    /// Along the tops of the columns, and back along their bottoms.
    fn outline(&self, extent: impl Fn(&Column) -> (f64, f64)) -> Points {
        let bottom = self.edge(|column| extent(column).0).rev();
        self.edge(|column| extent(column).1).chain(bottom).collect()
    }

    fn edge(&self, height: impl Fn(&Column) -> f64) -> impl DoubleEndedIterator<Item = (f64, f64)> {
        let column_seconds = self.column_frames as f64 / RATE;
        self.columns
            .iter()
            .enumerate()
            .map(move |(n, column)| (n as f64 * column_seconds, height(column)))
    }
}

fn tint(RGBColor(red, green, blue): RGBColor) -> RGBColor {
    let lighten = |part: u8| part + (255 - part) / 5 * 2;
    RGBColor(lighten(red), lighten(green), lighten(blue))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_is_bounded_and_a_lone_click_keeps_its_place() {
        let mut signal = vec![0.0; 1_000_003];
        signal[777_777] = -0.5;
        let mut envelope = Envelope::new();
        signal.chunks(997).for_each(|block| envelope.push(block));
        assert!(envelope.columns.len() <= MOST_COLUMNS);
        assert_eq!((envelope.frames(), envelope.peak()), (1_000_003, 0.5));
        assert_eq!(
            envelope.columns[777_777 / envelope.column_frames as usize].low,
            -0.5
        );
    }
}
