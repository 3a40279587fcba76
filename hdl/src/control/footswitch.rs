//! A switch that bounces.

use crate::io::Synchroniser;
use crate::kernel::*;
use crate::parts::Parts;

/// Acts on the first edge that lasts 16 clocks, which a spike from a nearby clock wire does not,
/// and then ignores the pin for 1,024 frames (21 ms).
#[derive(LogicBlock)]
pub struct Footswitch {
    pub clock: Signal<In, Clock>,
    /// Low when pressed.
    pub pin: Signal<In, Bit>,
    /// High for one clock in each frame.
    pub frame: Signal<In, Bit>,
    /// High for one clock.
    pub press: Signal<Out, Bit>,
    contact: Synchroniser,
    is_down: DFF<Bit>,
    /// Clocks for which the pin has said otherwise.
    dissent: DFF<Bits<4>>,
    /// Counts up from 1; deaf until it wraps.
    deafness: DFF<Bits<10>>,
    pressed: DFF<Bit>,
}

impl Footswitch {
    pub fn new(parts: &mut Parts) -> Self {
        parts.cells(30);
        Self {
            clock: Signal::default(),
            pin: Signal::default(),
            frame: Signal::default(),
            press: Signal::default(),
            contact: Synchroniser::default(),
            is_down: DFF::default(),
            dissent: DFF::default(),
            deafness: DFF::default(),
            pressed: DFF::default(),
        }
    }
}

impl Logic for Footswitch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_down, dissent, deafness, pressed);
        clock!(self, clock, contact);
        self.contact.pin.next = self.pin.val();
        self.pressed.d.next = false;
        self.dissent.d.next = 0.into();
        if self.deafness.q.val().any() {
            self.deafness.d.next = self.deafness.q.val() + self.frame.val();
        } else if self.contact.is_low.val() != self.is_down.q.val() {
            self.dissent.d.next = self.dissent.q.val() + 1;
            if self.dissent.q.val().all() {
                self.is_down.d.next = self.contact.is_low.val();
                self.pressed.d.next = self.contact.is_low.val();
                self.deafness.d.next = 1.into();
            }
        }
        self.press.next = self.pressed.q.val();
    }
}
