//! The state of a state machine.

use crate::kernel::*;
use crate::parts::Parts;

/// A register that resets to the first state, and says when it has just changed.
#[derive(LogicBlock)]
pub struct Sequencer<S: Synth> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub d: Signal<In, S>,
    pub q: Signal<Out, S>,
    /// High in a state's first clock.
    pub entered: Signal<Out, Bit>,
    first: Constant<S>,
    state: DFF<S>,
    changed: DFF<Bit>,
}

impl<S: Synth> Sequencer<S> {
    pub fn new(parts: &mut Parts) -> Self {
        parts.cells(6 * S::BITS as u32);
        Self {
            clock: Signal::default(),
            reset: Signal::default(),
            d: Signal::default(),
            q: Signal::default(),
            entered: Signal::default(),
            first: Constant::new(S::default()),
            state: DFF::default(),
            changed: DFF::default(),
        }
    }
}

impl<S: Synth> Logic for Sequencer<S> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, changed);
        self.state.d.next = self.d.val();
        self.changed.d.next = self.d.val() != self.state.q.val();
        if self.reset.val() {
            self.state.d.next = self.first.val();
            self.changed.d.next = false;
        }
        self.q.next = self.state.q.val();
        self.entered.next = self.changed.q.val();
    }
}
