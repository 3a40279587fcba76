//! Runs a stage at twice or half the rate, between half-band filters.

use super::Timer;
use super::half_band::HalfBand;
use crate::kernel::*;
use crate::parts::Parts;
use crate::stage::{Bus, Slot, StageIo, stage};

pub fn at_raised_rate(parts: &mut Parts, doublings: u32, inner: Slot) -> Slot {
    (0..doublings).fold(inner, |inner, _| {
        let clocks = 4 * HalfBand::CLOCKS + 2 * inner.clocks;
        let doubled = Doubled {
            io: StageIo::default(),
            filters: HalfBand::new(parts, [0, 1, 1, 0]),
            inner,
        };
        Slot::new(doubled, clocks)
    })
}

pub fn at_lower_rate(parts: &mut Parts, halvings: u32, inner: Slot) -> Slot {
    (0..halvings).fold(inner, |inner, _| {
        let clocks = 2 * HalfBand::CLOCKS + inner.clocks;
        let halved = Halved {
            io: StageIo::default(),
            filters: HalfBand::new(parts, [1, 1, 0, 0]),
            pause: Timer::new(parts, inner.clocks),
            has_result: DFF::default(),
            inner,
        };
        Slot::new(halved, clocks)
    })
}

/// Twice a frame: a section on the way up, the inner stage, and a section on the way down.
#[derive(LogicBlock)]
struct Doubled {
    io: StageIo,
    filters: HalfBand,
    inner: Slot,
}
stage!(Doubled);

impl Logic for Doubled {
    #[hdl_gen]
    fn update(&mut self) {
        Bus::link(&mut self.io.bus, &mut self.inner.io.bus);
        clock!(self, io.bus.clock, filters);
        self.filters.reset.next = self.io.bus.reset.val();
        self.filters.request.next = self.io.start.val()
            || self.inner.io.done.val()
            || (self.filters.done.val() && self.filters.turn.val() == 1);
        if self.filters.turn.val().get_bit(0) {
            self.filters.x.next = self.inner.io.output.val();
        } else {
            self.filters.x.next = self.io.input.val();
        }
        self.inner.io.input.next = self.filters.y.val();
        self.inner.io.start.next = self.filters.done.val() && !self.filters.turn.val().get_bit(0);
        self.io.output.next = self.filters.mean.val();
        self.io.done.next = self.filters.done.val() && self.filters.turn.val() == 3;
    }
}

/// Each frame: a section on the way down, and one on the way up. Between them the inner stage
/// runs in every second frame; in the others a pause keeps the timing the same.
#[derive(LogicBlock)]
struct Halved {
    io: StageIo,
    filters: HalfBand,
    inner: Slot,
    pause: Timer,
    /// Whether the inner stage has run since reset.
    has_result: DFF<Bit>,
}
stage!(Halved);

impl Logic for Halved {
    #[hdl_gen]
    fn update(&mut self) {
        Bus::link(&mut self.io.bus, &mut self.inner.io.bus);
        dff_setup!(self, io.bus.clock, has_result);
        clock!(self, io.bus.clock, filters, pause);
        self.has_result.d.next =
            (self.has_result.q.val() || self.inner.io.done.val()) && !self.io.bus.reset.val();
        self.filters.reset.next = self.io.bus.reset.val();
        self.filters.request.next =
            self.io.start.val() || self.inner.io.done.val() || self.pause.done.val();
        if !self.filters.turn.val().get_bit(0) {
            self.filters.x.next = self.io.input.val();
        } else if self.has_result.q.val() {
            self.filters.x.next = self.inner.io.output.val();
        } else {
            self.filters.x.next = 0.into();
        }
        self.pause.start.next = self.filters.done.val() && self.filters.turn.val() == 0;
        self.inner.io.input.next = self.filters.mean.val();
        self.inner.io.start.next = self.filters.done.val() && self.filters.turn.val() == 2;
        self.io.output.next = self.filters.y.val();
        self.io.done.next = self.filters.done.val() && self.filters.turn.val().get_bit(0);
    }
}
