//! Timed events: what a player would do with a MIDI controller and the footswitches.

mod midi_file;
mod schedule;
mod toml_file;

use std::path::Path;

pub use schedule::{FRAMES_PER_MIDI_BYTE, FRAMES_PER_PRESS, schedule};

use crate::{Error, Patch, source};

const MAX_FILE_BYTES: usize = 16 << 20;
/// A day.
const LATEST_SECONDS: f64 = 86_400.0;

/// One thing that happens to a pedal. Channels count from 0, footswitches from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Message {
    /// A MIDI control change.
    Control {
        /// The MIDI channel.
        channel: u8,
        /// The controller's number.
        cc: u8,
        /// Its value.
        value: u8,
    },
    /// A MIDI program change.
    Program {
        /// The MIDI channel.
        channel: u8,
        /// The scene's number.
        program: u8,
    },
    /// A footswitch is pressed and let go.
    Press(u8),
}

impl Message {
    /// The bytes on a MIDI wire; none for a footswitch.
    pub fn midi_bytes(self) -> Vec<u8> {
        match self {
            Self::Control { channel, cc, value } => vec![0xb0 | channel, cc, value],
            Self::Program { channel, program } => vec![0xc0 | channel, program],
            Self::Press(_) => Vec::new(),
        }
    }
}

/// A message and the frame at which it acts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Event {
    /// The first frame that it changes.
    pub frame: u64,
    /// What happens.
    pub message: Message,
}

/// Events in the order in which they act, at most one a frame.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Events(Vec<Event>);

impl Events {
    /// Reads a Standard MIDI File or a TOML event file, to be played to `patch`.
    pub fn load(path: impl AsRef<Path>, patch: &Patch) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = source::read_bytes(path, MAX_FILE_BYTES)?;
        Self::from_bytes(&path.display().to_string(), &bytes, patch)
    }

    /// The same, from a file's bytes; `file_name` is for messages.
    #[doc(hidden)]
    pub fn from_bytes(file_name: &str, bytes: &[u8], patch: &Patch) -> Result<Self, Error> {
        source::check_size(file_name, bytes.len(), MAX_FILE_BYTES)?;
        let timed = if midi_file::is_midi(bytes) {
            midi_file::read(bytes).map_err(|error| error.in_file(file_name, ""))?
        } else {
            let text = source::decode(file_name, bytes)?;
            let channel = patch.plan().controls.midi_channel.unwrap_or(0);
            toml_file::read(&text, channel).map_err(|error| error.in_file(file_name, &text))?
        };
        Ok(schedule(timed))
    }

    /// The events.
    #[doc(hidden)]
    pub fn as_slice(&self) -> &[Event] {
        &self.0
    }
}
