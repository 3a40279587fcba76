//! A curve, interpolated between the points of a table.

use icepedal_patch::plan;

use crate::node::{Frames, Process};

pub(crate) struct Table {
    /// Each segment's two ends in one word, for one look-up a sample.
    segments: [u32; 256],
}

impl Table {
    pub fn new(plan: &plan::Table) -> Self {
        let point = |at: usize| u32::from(plan.points[at].cast_unsigned());
        Self {
            segments: std::array::from_fn(|at| point(at) << 16 | point(at + 1)),
        }
    }

    /// The curve at `position`, which runs over 24 bits from the first point to the last.
    #[inline(always)]
    pub fn at(&self, position: u32) -> i32 {
        let ends = self.segments[usize::from((position >> 16) as u8)] as i32;
        let (from, to) = (ends >> 16, i32::from(ends as i16));
        // The product alone may overflow, but the sum lies between the two ends.
        let rise = (to - from).wrapping_mul((position & 0xffff) as i32);
        (from << 16).wrapping_add(rise) >> 8
    }
}

impl Process for Table {
    #[inline(always)]
    fn run(&mut self, _: &Frames, samples: &mut [i32]) {
        for sample in samples {
            *sample = self.at((*sample + (1 << 23)) as u32);
        }
    }
}
