//! One step of the pipeline.

use crate::control::Knob;
use crate::kernel::*;
use crate::parts::Parts;
use crate::stage::{Sideband, Slot, StageIo};

/// The clock that takes the sample, and those in which the knobs turn.
const LEAD: usize = 1 + Knob::CLOCKS as usize;

/// Takes a sample and its sideband at `start`, and keeps them for a whole frame, so that all
/// stations can work at once. Its bus's `tick` is unused: it makes the effect's own.
#[derive(LogicBlock)]
pub struct Station {
    pub io: StageIo,
    /// The sideband of the sample in hand.
    pub passed_on: Signal<Out, Sideband>,
    effect: Slot,
    sample: DFF<Sample>,
    sideband: DFF<Sideband>,
    age: DFF<Bits<LEAD>>,
    oldest: Constant<Bits<3>>,
}

impl Station {
    pub fn new(parts: &mut Parts, effect: Slot) -> Self {
        parts.cells(24 + LEAD as u32);
        Self {
            io: StageIo::default(),
            passed_on: Signal::default(),
            effect,
            sample: DFF::default(),
            sideband: DFF::default(),
            age: DFF::default(),
            oldest: constant(LEAD as u32 - 1),
        }
    }

    /// From `start` to `done`.
    pub fn clocks(&self) -> u32 {
        LEAD as u32 + self.effect.clocks
    }
}

impl Logic for Station {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, io.bus.clock, sample, sideband, age);
        if self.io.start.val() {
            self.sample.d.next = self.io.input.val();
            self.sideband.d.next = self.io.bus.sideband.val();
        }
        self.age.d.next = (self.age.q.val() << 1).replace_bit(0, self.io.start.val());
        if self.io.bus.reset.val() {
            self.age.d.next = 0.into();
        }
        self.effect.io.bus.clock.next = self.io.bus.clock.val();
        self.effect.io.bus.reset.next = self.io.bus.reset.val();
        self.effect.io.bus.tick.next = self.age.q.val().get_bit(0);
        self.effect.io.bus.sideband.next = self.sideband.q.val();
        self.effect.io.input.next = self.sample.q.val();
        self.effect.io.start.next = self.age.q.val().get_bit(self.oldest.val().index());
        self.io.output.next = self.effect.io.output.val();
        self.io.done.next = self.effect.io.done.val();
        self.passed_on.next = self.sideband.q.val();
    }
}
