//! Reads the control and program changes of a Standard MIDI File.

use midly::{Format, MetaMessage, MidiMessage, Timing, TrackEventKind};

use super::{LATEST_SECONDS, Message};
use crate::Error;

/// 120 beats a minute, which holds until a file says otherwise.
const DEFAULT_MICROSECONDS_PER_BEAT: u32 = 500_000;

enum Entry {
    Tempo(u32),
    Message(Message),
}

pub(super) fn is_midi(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MThd") || (bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"RMID"))
}

pub(super) fn read(bytes: &[u8]) -> Result<Vec<(f64, Message)>, Error> {
    let (timing, mut entries) = read_entries(bytes)?;
    entries.sort_by_key(|&(tick, _)| tick);
    let seconds_per_tick = |microseconds_per_beat: u32| match timing {
        Timing::Metrical(ticks) => {
            f64::from(microseconds_per_beat) / 1e6 / f64::from(ticks.as_int())
        }
        Timing::Timecode(fps, ticks) => 1.0 / f64::from(fps.as_f32()) / f64::from(ticks),
    };
    let mut pace = seconds_per_tick(DEFAULT_MICROSECONDS_PER_BEAT);
    let (mut last_tick, mut seconds) = (0, 0.0);
    let mut timed = Vec::new();
    for (tick, entry) in entries {
        seconds += (tick - last_tick) as f64 * pace;
        last_tick = tick;
        match entry {
            Entry::Tempo(tempo) => pace = seconds_per_tick(tempo),
            Entry::Message(message) if seconds <= LATEST_SECONDS => timed.push((seconds, message)),
            Entry::Message(_) => return Err(damaged("its times are unset, or run past a day")),
        }
    }
    Ok(timed)
}

fn read_entries(bytes: &[u8]) -> Result<(Timing, Vec<(u64, Entry)>), Error> {
    // midly negates the frame rate's byte, which overflows for this one value.
    let header = bytes.windows(13).find(|window| window.starts_with(b"MThd"));
    if header.is_some_and(|header| header[12] == 0x80) {
        return Err(damaged("invalid frame rate"));
    }
    let (header, tracks) = midly::parse(bytes).map_err(damaged)?;
    let mut entries = Vec::new();
    let mut tick = 0;
    for track in tracks {
        if header.format != Format::Sequential {
            tick = 0;
        }
        for event in track.map_err(damaged)? {
            let event = event.map_err(damaged)?;
            tick += u64::from(event.delta.as_int());
            entries.extend(entry(event.kind).map(|entry| (tick, entry)));
        }
    }
    Ok((header.timing, entries))
}

fn entry(kind: TrackEventKind) -> Option<Entry> {
    let (channel, message) = match kind {
        TrackEventKind::Meta(MetaMessage::Tempo(tempo)) => return Some(Entry::Tempo(tempo.into())),
        TrackEventKind::Midi { channel, message } => (channel.into(), message),
        _ => return None,
    };
    Some(Entry::Message(match message {
        MidiMessage::Controller { controller, value } => Message::Control {
            channel,
            cc: controller.into(),
            value: value.into(),
        },
        MidiMessage::ProgramChange { program } => Message::Program {
            channel,
            program: program.into(),
        },
        _ => return None,
    }))
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(
        format!("this MIDI file is damaged: {cause}"),
        "export it again as a Standard MIDI File",
    )
}
