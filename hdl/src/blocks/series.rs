//! Stages one after another, within one frame.

use crate::kernel::*;
use crate::stage::{Bus, Slot, StageIo, stage};

pub fn series(stages: impl IntoIterator<Item = Slot>) -> Slot {
    let pair = |first: Slot, second: Slot| {
        let clocks = first.clocks + second.clocks;
        let io = StageIo::default();
        Slot::new(Pair { io, first, second }, clocks)
    };
    stages.into_iter().reduce(pair).unwrap_or_else(wire)
}

/// Changes nothing and takes no time. Its output holds only as long as its input.
pub fn wire() -> Slot {
    Slot::new(Wire::default(), 0)
}

#[derive(LogicBlock)]
struct Pair {
    io: StageIo,
    first: Slot,
    second: Slot,
}
stage!(Pair);

impl Logic for Pair {
    #[hdl_gen]
    fn update(&mut self) {
        Bus::link(&mut self.io.bus, &mut self.first.io.bus);
        Bus::link(&mut self.io.bus, &mut self.second.io.bus);
        self.first.io.input.next = self.io.input.val();
        self.first.io.start.next = self.io.start.val();
        self.second.io.input.next = self.first.io.output.val();
        self.second.io.start.next = self.first.io.done.val();
        self.io.output.next = self.second.io.output.val();
        self.io.done.next = self.second.io.done.val();
    }
}

#[derive(Default, LogicBlock)]
struct Wire {
    io: StageIo,
}
stage!(Wire);

impl Logic for Wire {
    #[hdl_gen]
    fn update(&mut self) {
        self.io.output.next = self.io.input.val();
        self.io.done.next = self.io.start.val();
    }
}
