//! WAV files, as real programs save them.

mod chunks;
mod format;
mod pcm;

use super::{Block, Shape, Source, packets};
use crate::Result;
use crate::input::Input;
use chunks::Header;
use format::{Coding, Format};
use pcm::Pcm;

/// Few enough to stay in the cache, and enough to make system calls rare.
const BLOCK_SAMPLES: usize = 16_384;

pub(super) fn open(mut input: Input) -> Result<Box<dyn Source>> {
    let header = Header::read(&mut input)?;
    let format = Format::parse(&header.format, header.order, &input)?;
    let limit = header.data_bytes.unwrap_or(u64::MAX);
    match format.coding {
        Coding::Pcm(pcm) => Ok(Box::new(PcmData::new(
            input,
            &format,
            pcm,
            header.data_bytes,
        ))),
        Coding::Adpcm => packets::open(input.with_header(header.tidied(), limit)),
        Coding::Mp3 => packets::open(input.with_header(Vec::new(), limit)),
    }
}

/// The body of a `data` chunk of uncompressed samples.
struct PcmData {
    input: Input,
    pcm: Pcm,
    shape: Shape,
    frame_bytes: usize,
    /// `None` for a stream, which runs to the end of the input.
    bytes_left: Option<u64>,
    buffer: Vec<u8>,
    frames_read: u64,
    warning: Option<String>,
}

impl PcmData {
    fn new(input: Input, format: &Format, pcm: Pcm, data_bytes: Option<u64>) -> Self {
        let frame_bytes = pcm.bytes() * format.channels;
        let present = input
            .length()
            .map(|length| length.saturating_sub(input.position()));
        let expected = data_bytes.into_iter().chain(present).min();
        Self {
            input,
            pcm,
            shape: Shape {
                channels: format.channels,
                rate: format.rate,
                frames: expected.map(|bytes| bytes / frame_bytes as u64),
            },
            frame_bytes,
            bytes_left: data_bytes,
            buffer: vec![0; BLOCK_SAMPLES.div_ceil(format.channels) * frame_bytes],
            frames_read: 0,
            warning: None,
        }
    }

    fn end_early(&mut self) -> Result<()> {
        let missing = self.bytes_left.replace(0).unwrap_or(0);
        // Less than a frame is a miscounted pad byte, not lost audio.
        if missing >= self.frame_bytes as u64 {
            if self.frames_read == 0 {
                return Err(self.input.damaged("it ends before its audio begins"));
            }
            let seconds = self.frames_read as f64 / f64::from(self.shape.rate);
            self.warning = Some(format!(
                "cut off after {seconds:.3} s; read as far as it goes"
            ));
        }
        Ok(())
    }

    /// A recorder that was interrupted leaves a stated length that is far too short.
    fn warn_of_unread_audio(&mut self) -> Result<()> {
        const MORE_THAN_A_TAG: usize = 1024;
        let rest = self.input.peek(MORE_THAN_A_TAG)?;
        if rest.len() == MORE_THAN_A_TAG && !chunks::is_trailer(&rest) {
            self.warning = Some(
                "more follows the length that the header states, and was not read; \
                 `sox --ignore-length` recovers it"
                    .into(),
            );
        }
        Ok(())
    }
}

impl Source for PcmData {
    fn shape(&self) -> Shape {
        self.shape
    }

    fn next_block(&mut self) -> Result<Option<Block>> {
        let wanted = self
            .bytes_left
            .unwrap_or(u64::MAX)
            .min(self.buffer.len() as u64) as usize;
        if wanted == 0 {
            return Ok(None);
        }
        let got = self.input.fill(&mut self.buffer[..wanted])?;
        let frames = got / self.frame_bytes;
        self.frames_read += frames as u64;
        self.bytes_left = self.bytes_left.map(|left| left - got as u64);
        if got < wanted {
            self.end_early()?;
        } else if self.bytes_left == Some(0) {
            self.warn_of_unread_audio()?;
        }
        Ok(Some(
            self.pcm
                .decode(&mut self.buffer[..frames * self.frame_bytes]),
        ))
    }

    fn warning(&self) -> Option<String> {
        self.warning.clone()
    }
}
