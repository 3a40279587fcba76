//! A wait of a fixed number of clocks.

use crate::kernel::*;
use crate::parts::Parts;

/// `done` follows the last `start` by the time given, which is at least one clock.
#[derive(LogicBlock)]
pub struct Timer {
    pub clock: Signal<In, Clock>,
    pub start: Signal<In, Bit>,
    pub done: Signal<Out, Bit>,
    clocks: Constant<Bits<9>>,
    used_bits: Constant<Bits<9>>,
    left: DFF<Bits<9>>,
}

impl Timer {
    pub fn new(parts: &mut Parts, clocks: u32) -> Self {
        parts.cells(2 * width_of(clocks));
        Self {
            clock: Signal::default(),
            start: Signal::default(),
            done: Signal::default(),
            clocks: constant(clocks),
            used_bits: mask_up_to(clocks),
            left: DFF::default(),
        }
    }
}

impl Logic for Timer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, left);
        if self.start.val() {
            self.left.d.next = self.clocks.val();
        } else if self.left.q.val().any() {
            self.left.d.next = (self.left.q.val() - 1) & self.used_bits.val();
        }
        self.done.next = self.left.q.val() == 1;
    }
}
