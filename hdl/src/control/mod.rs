//! Playing the pedal: from MIDI bytes and footswitches to numbers that glide.

mod footswitch;
mod knob;
mod listener;
mod midi;
mod ramp;
mod selector;
mod tap_tempo;

pub use footswitch::Footswitch;
pub use knob::{Knob, KnobBank};
pub use listener::Listener;

pub use selector::Selector;
