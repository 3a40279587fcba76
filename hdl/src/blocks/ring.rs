//! The states of things that take turns on one piece of arithmetic.

use crate::kernel::*;
use crate::parts::Parts;

/// A queue of fixed length: `push` drops `words[0]` and adds `newest` at the far end. Whoever's
/// turn it is finds its state at the front, so nothing has to choose between registers.
#[derive(LogicBlock)]
pub struct Ring<const N: usize> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub push: Signal<In, Bit>,
    pub newest: Signal<In, Bits<N>>,
    pub words: Vec<Signal<Out, Bits<N>>>,
    at_reset: Vec<Constant<Bits<N>>>,
    registers: Vec<DFF<Bits<N>>>,
}

impl<const N: usize> Ring<N> {
    /// `initial` is what it holds after reset, front first.
    pub fn new(parts: &mut Parts, initial: &[u32]) -> Self {
        parts.cells((N * initial.len()) as u32);
        Self {
            clock: Signal::default(),
            reset: Signal::default(),
            push: Signal::default(),
            newest: Signal::default(),
            words: initial.iter().map(|_| Signal::default()).collect(),
            at_reset: initial.iter().map(|&word| constant(word)).collect(),
            registers: initial.iter().map(|_| DFF::default()).collect(),
        }
    }
}

impl<const N: usize> Logic for Ring<N> {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.registers.len() {
            self.registers[i].clock.next = self.clock.val();
            self.registers[i].d.next = self.newest.val();
        }
        for i in 1..self.registers.len() {
            self.registers[i - 1].d.next = self.registers[i].q.val();
        }
        for i in 0..self.registers.len() {
            if self.reset.val() {
                self.registers[i].d.next = self.at_reset[i].val();
            } else if !self.push.val() {
                self.registers[i].d.next = self.registers[i].q.val();
            }
            self.words[i].next = self.registers[i].q.val();
        }
    }
}
