//! Gives each event the frame at which it acts, the same for the model and on every board.

use std::collections::BTreeMap;

use super::{Event, Events, Message};
use crate::plan::{FOOTSWITCHES, SAMPLE_RATE};

/// A byte at 31,250 baud, rounded up on the fastest board.
pub const FRAMES_PER_MIDI_BYTE: u64 = 16;
/// A press and a release, each outlasting the pedal's guard against bounce.
pub const FRAMES_PER_PRESS: u64 = 2200;

/// Queues `(seconds, message)` pairs as the wires would: a MIDI message acts once its last byte
/// is in, a footswitch cannot be pressed again before it is let go, and a frame carries one event.
pub fn schedule(mut timed: Vec<(f64, Message)>) -> Events {
    timed.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut midi_free = 0;
    let mut switch_free = [0; FOOTSWITCHES];
    let mut taken = BTreeMap::new();
    for (seconds, message) in timed {
        let due = (seconds * f64::from(SAMPLE_RATE)).round() as u64;
        let (free, before, after) = match message {
            Message::Press(switch) => (
                &mut switch_free[usize::from(switch) - 1],
                0,
                FRAMES_PER_PRESS,
            ),
            _ => {
                let bytes = message.midi_bytes().len() as u64;
                (&mut midi_free, bytes * FRAMES_PER_MIDI_BYTE, 0)
            }
        };
        let mut frame = due.max(*free) + before;
        while taken.contains_key(&frame) {
            frame += 1;
        }
        *free = frame + after;
        taken.insert(frame, message);
    }
    let events = taken.into_iter();
    Events(
        events
            .map(|(frame, message)| Event { frame, message })
            .collect(),
    )
}
