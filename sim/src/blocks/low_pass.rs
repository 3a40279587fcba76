//! A one-pole low-pass.

use icepedal_patch::plan;

use super::Knob;
use super::arithmetic::multiply_add_wide;
use crate::node::{Frames, Process};

/// The next output. It lies between the last one and the input, so it cannot overflow.
#[inline(always)]
pub(crate) fn low_pass_step(last: i32, input: i32, pole: i32) -> i32 {
    multiply_add_wide(input, i64::from(last) - i64::from(input), pole) as i32
}

pub(crate) struct LowPass {
    pole: Knob,
    last: i32,
}

impl LowPass {
    pub fn new(pole: &plan::Knob) -> Self {
        Self {
            pole: Knob::new(pole),
            last: 0,
        }
    }
}

impl Process for LowPass {
    #[inline(always)]
    fn run(&mut self, frames: &Frames, samples: &mut [i32]) {
        let poles = self.pole.over(frames, samples.len());
        for (sample, &pole) in samples.iter_mut().zip(poles) {
            self.last = low_pass_step(self.last, *sample, pole);
            *sample = self.last;
        }
    }
}
