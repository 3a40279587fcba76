//! Brings a pin into the clock's domain.

use crate::kernel::*;

/// `is_low` follows the pin by two clocks. It starts false, as for an idle pulled-up pin.
#[derive(Default, LogicBlock)]
pub struct Synchroniser {
    pub clock: Signal<In, Clock>,
    pub pin: Signal<In, Bit>,
    pub is_low: Signal<Out, Bit>,
    unsettled: DFF<Bit>,
    settled: DFF<Bit>,
}

impl Logic for Synchroniser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, unsettled, settled);
        self.unsettled.d.next = !self.pin.val();
        self.settled.d.next = self.unsettled.q.val();
        self.is_low.next = self.settled.q.val();
    }
}
