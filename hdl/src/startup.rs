//! Holds the pipeline in reset until its memories are clear.

use crate::CLOCKS_PER_FRAME;
use crate::kernel::*;
use crate::parts::Parts;

/// `reset` is high from configuration, and from the clock after `hold`, until the time is up and
/// `may_end` is high.
#[derive(LogicBlock)]
pub struct Startup {
    pub clock: Signal<In, Clock>,
    pub hold: Signal<In, Bit>,
    pub may_end: Signal<In, Bit>,
    pub reset: Signal<Out, Bit>,
    duration: Constant<Bits<21>>,
    used_bits: Constant<Bits<21>>,
    elapsed: DFF<Bits<21>>,
    is_running: DFF<Bit>,
}

impl Startup {
    /// For the memories that `parts` has handed out.
    pub fn new(parts: &mut Parts) -> Self {
        // Three frames let block RAM wake (15 µs) and work under way end. The sweep gets twice its
        // time, in case the PLL's first, wild clocks left it beyond the end of its memory.
        let duration = 3 * CLOCKS_PER_FRAME + 2 * parts.deepest_memory();
        parts.cells(width_of(duration) + 12);
        Self {
            clock: Signal::default(),
            hold: Signal::default(),
            may_end: Signal::default(),
            reset: Signal::default(),
            duration: constant(duration),
            used_bits: mask_up_to(duration),
            elapsed: DFF::default(),
            is_running: DFF::default(),
        }
    }
}

impl Logic for Startup {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, elapsed, is_running);
        if self.hold.val() {
            self.elapsed.d.next = 0.into();
            self.is_running.d.next = false;
        } else if self.elapsed.q.val() != self.duration.val() {
            self.elapsed.d.next = (self.elapsed.q.val() + 1) & self.used_bits.val();
        } else if self.may_end.val() {
            self.is_running.d.next = true;
        }
        self.reset.next = !self.is_running.q.val();
    }
}
