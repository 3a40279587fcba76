//! FLAC, AIFF, MP3 and ADPCM, decoded a packet at a time by symphonia.

use std::io::ErrorKind;
use std::panic::{AssertUnwindSafe, catch_unwind};

use symphonia::core::codecs::audio::AudioDecoder;
use symphonia::core::errors::{Error as CodecError, Result as CodecResult};
use symphonia::core::formats::{FormatReader, TrackType, probe::Hint};
use symphonia::core::io::MediaSourceStream;
use symphonia::default::{get_codecs, get_probe};

use super::{Block, Shape, Source, cut_off_warning};
use crate::input::Input;
use crate::{Error, Result};

pub(super) fn open(input: Input) -> Result<Box<dyn Source>> {
    let name = input.name().to_owned();
    match without_panic(|| Packets::new(input)) {
        Ok(packets) => Ok(Box::new(packets)),
        Err(cause) => Err(explain(name, cause)),
    }
}

struct Packets {
    name: String,
    container: Box<dyn FormatReader>,
    codec: Box<dyn AudioDecoder>,
    track_id: u32,
    shape: Shape,
    frames_read: u64,
    cut_off: bool,
}

impl Packets {
    fn new(input: Input) -> CodecResult<Self> {
        let name = input.name().to_owned();
        let stream = MediaSourceStream::new(Box::new(input), Default::default());
        let container =
            get_probe().probe(&Hint::new(), stream, Default::default(), Default::default())?;
        let no_audio = || CodecError::DecodeError("it describes no audio");
        let track = container
            .default_track(TrackType::Audio)
            .ok_or_else(no_audio)?;
        let parameters = track.codec_params.as_ref().and_then(|all| all.audio());
        let parameters = parameters.ok_or_else(no_audio)?;
        let shape = Shape {
            channels: parameters.channels.as_ref().ok_or_else(no_audio)?.count(),
            rate: parameters.sample_rate.ok_or_else(no_audio)?,
            frames: track.num_frames,
        };
        Ok(Self {
            name,
            codec: get_codecs().make_audio_decoder(parameters, &Default::default())?,
            track_id: track.id,
            container,
            shape,
            frames_read: 0,
            cut_off: false,
        })
    }

    fn decode_packet(&mut self) -> CodecResult<Option<Vec<f64>>> {
        while let Some(packet) = self.container.next_packet()? {
            if packet.track_id != self.track_id {
                continue;
            }
            let audio = self.codec.decode(&packet)?;
            if (audio.num_planes(), audio.spec().rate()) != (self.shape.channels, self.shape.rate) {
                return Err(CodecError::ResetRequired);
            }
            let mut values = Vec::new();
            audio.copy_to_vec_interleaved(&mut values);
            self.frames_read += audio.frames() as u64;
            return Ok(Some(values));
        }
        Ok(None)
    }
}

impl Source for Packets {
    fn shape(&self) -> Shape {
        self.shape
    }

    fn next_block(&mut self) -> Result<Option<Block>> {
        match without_panic(|| self.decode_packet()) {
            Ok(Some(values)) => return Ok(Some(Block::Real(values))),
            Ok(None) => {}
            Err(cause) if is_early_end(&cause) => {}
            Err(cause) => return Err(explain(self.name.clone(), cause)),
        }
        self.cut_off = self
            .shape
            .frames
            .is_some_and(|stated| self.frames_read < stated);
        if self.cut_off && self.frames_read == 0 {
            return Err(Error::Damaged {
                file: self.name.clone(),
                cause: "it ends before its audio begins".into(),
            });
        }
        Ok(None)
    }

    fn warning(&self) -> Option<String> {
        self.cut_off
            .then(|| cut_off_warning(self.frames_read, self.shape.rate))
    }
}

/// A last defence: a decoder that trips over a damaged file must not end the program.
fn without_panic<T>(work: impl FnOnce() -> CodecResult<T>) -> CodecResult<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or(Err(CodecError::DecodeError("its data cannot be decoded")))
}

fn is_early_end(cause: &CodecError) -> bool {
    matches!(cause, CodecError::IoError(io) if io.kind() == ErrorKind::UnexpectedEof)
}

fn explain(file: String, cause: CodecError) -> Error {
    match cause {
        _ if is_early_end(&cause) => Error::Damaged {
            file,
            cause: "it ends before its audio begins".into(),
        },
        CodecError::IoError(cause) if cause.raw_os_error().is_some() => Error::Read { file, cause },
        CodecError::Unsupported(_) => Error::Unsupported {
            file,
            cause: "it is not audio in a known format".into(),
        },
        CodecError::ResetRequired => Error::Unsupported {
            file,
            cause: "its rate or channel count changes part of the way through".into(),
        },
        other => Error::Damaged {
            file,
            cause: other.to_string(),
        },
    }
}
