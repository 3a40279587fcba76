//! Hands out the chip's resources while a circuit is assembled, and keeps count.

use crate::memory::{Layout, Shape};
use crate::{Cost, Target};

#[derive(Clone, Default)]
pub struct Parts {
    taken: Cost,
    has_dsps: bool,
    /// The memories asked for so far.
    shapes: Vec<Shape>,
    /// The rows of SPRAM for each memory, in the order of asking.
    spram_rows: Vec<u32>,
}

/// An SPRAM is not worth its row's logic for less than this many block RAMs.
const LEAST_SAVING: u32 = 5;

impl Parts {
    /// Parts for a circuit whose memories are those that `trial` was asked for. Each SPRAM goes
    /// where it saves the most block RAM.
    pub fn for_target(target: &Target, trial: &Self) -> Self {
        let mut spram_rows = vec![0; trial.shapes.len()];
        let mut left = target.sprams;
        loop {
            let offers = trial.shapes.iter().zip(&mut spram_rows);
            let offers = offers.filter_map(|(&shape, rows)| {
                let [now, then] = [*rows, *rows + 1].map(|rows| Layout::new(shape, rows).cost());
                let saving = now.block_rams.saturating_sub(then.block_rams);
                let price = then.sprams - now.sprams;
                (saving >= LEAST_SAVING && price <= left).then(|| (saving / price, price, rows))
            });
            let Some((_, price, rows)) = offers.max_by_key(|offer| offer.0) else {
                break;
            };
            *rows += 1;
            left -= price;
        }
        Self {
            has_dsps: target.dsps > 0,
            spram_rows,
            ..Self::default()
        }
    }

    /// Counts logic cells. Each block states its own, as measured after packing.
    pub fn cells(&mut self, cells: u32) {
        self.taken.cells += cells;
    }

    /// Builds a block that synthesis removes unless `is_used`, and counts it accordingly.
    pub fn only_if<B>(&mut self, is_used: bool, build: impl FnOnce(&mut Self) -> B) -> B {
        match is_used {
            true => build(self),
            false => build(&mut Self::default()),
        }
    }

    pub fn block_rams(&mut self, blocks: u32) {
        self.taken.block_rams += blocks;
    }

    /// Counts a parallel multiplier: a MAC16 where the chip has them, else `cells`.
    pub fn multiplier(&mut self, cells: u32) {
        match self.has_dsps {
            true => self.taken.dsps += 1,
            false => self.cells(cells),
        }
    }

    pub fn memory(&mut self, shape: Shape) -> Layout {
        let rows = self.spram_rows.get(self.shapes.len()).copied();
        let layout = Layout::new(shape, rows.unwrap_or(0));
        self.shapes.push(Shape {
            words: layout.words(),
            ..shape
        });
        self.taken = self.taken + layout.cost();
        layout
    }

    /// The words of the largest memory.
    pub fn deepest_memory(&self) -> u32 {
        let depths = self.shapes.iter().map(|shape| shape.words);
        depths.max().unwrap_or(0)
    }

    /// What was taken since this was last asked.
    pub fn bill(&mut self) -> Cost {
        std::mem::take(&mut self.taken)
    }
}
