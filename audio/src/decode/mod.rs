//! From the bytes of any supported file to checked samples at the file's own rate.

mod packets;
mod wav;

use std::ops::RangeInclusive;

use crate::input::Input;
use crate::{Error, MAX_CHANNELS, Result, sample};

const RATES: RangeInclusive<u32> = 1_000..=1_536_000;

/// What a header says of the audio.
#[derive(Clone, Copy)]
pub struct Shape {
    pub channels: usize,
    pub rate: u32,
    pub frames: Option<u64>,
}

/// Whole frames, interleaved.
pub enum Block {
    /// From formats that 24 bits hold exactly, which so skip the cost of rounding.
    Exact(Vec<i32>),
    /// Full scale is 1, and values may lie beyond it.
    Real(Vec<f64>),
}

impl Block {
    pub fn into_real(self) -> Vec<f64> {
        match self {
            Self::Exact(samples) => samples.into_iter().map(sample::to_real).collect(),
            Self::Real(values) => values,
        }
    }
}

/// One family of file formats.
trait Source: Send {
    fn shape(&self) -> Shape;

    fn next_block(&mut self) -> Result<Option<Block>>;

    /// What was amiss with a file that could be read all the same.
    fn warning(&self) -> Option<String>;
}

pub struct Decoder {
    name: String,
    source: Box<dyn Source>,
    frames_read: u64,
}

impl Decoder {
    pub fn new(mut input: Input) -> Result<Self> {
        let name = input.name().to_owned();
        let source = match input.peek(4)?.as_slice() {
            [] => return Err(input.unsupported("it is empty")),
            b"RIFF" | b"RIFX" | b"RF64" | b"BW64" => wav::open(input)?,
            b"fLaC" | b"FORM" | [b'I', b'D', b'3', _] | [0xFF, 0xE0..=0xFF, _, _] => {
                packets::open(input)?
            }
            // Left to search on, symphonia finds something like audio in any large file.
            _ => return Err(input.unsupported("it is not audio in a known format")),
        };
        check_limits(&name, source.shape())?;
        Ok(Self {
            name,
            source,
            frames_read: 0,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn shape(&self) -> Shape {
        self.source.shape()
    }

    pub fn warning(&self) -> Option<String> {
        self.source.warning()
    }

    /// The next frames, with no NaN among them.
    pub fn next_block(&mut self) -> Result<Option<Block>> {
        let block = self.source.next_block()?;
        let samples = match &block {
            None => 0,
            Some(Block::Exact(samples)) => samples.len(),
            Some(Block::Real(values)) => {
                self.refuse_nan(values)?;
                values.len()
            }
        };
        self.frames_read += (samples / self.shape().channels) as u64;
        Ok(block)
    }

    fn refuse_nan(&self, values: &[f64]) -> Result<()> {
        let Some(index) = values.iter().position(|value| value.is_nan()) else {
            return Ok(());
        };
        let Shape { channels, rate, .. } = self.shape();
        let frame = self.frames_read + (index / channels) as u64;
        Err(Error::NotANumber {
            file: self.name.clone(),
            channel: index % channels + 1,
            frame,
            seconds: frame as f64 / f64::from(rate),
        })
    }
}

fn check_limits(name: &str, Shape { channels, rate, .. }: Shape) -> Result<()> {
    let (found, remedy) = if !(1..=MAX_CHANNELS).contains(&channels) {
        (
            format!("{channels} channels"),
            format!("export it with 1 to {MAX_CHANNELS}"),
        )
    } else if !RATES.contains(&rate) {
        (
            format!("a sample rate of {rate} Hz"),
            format!("export it at {} to {} Hz", RATES.start(), RATES.end()),
        )
    } else {
        return Ok(());
    };
    Err(Error::BeyondLimits {
        file: name.to_owned(),
        found,
        remedy,
    })
}
