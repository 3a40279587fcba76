//! A named stream of bytes that can be looked ahead in, be it a file, a pipe or memory.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::Path;

use symphonia::core::io::{MediaSource, ReadOnlySource};

use crate::{Error, Result};

pub struct Input {
    name: String,
    source: Box<dyn MediaSource>,
    /// Bytes taken from `source` that are still to be read.
    ahead: VecDeque<u8>,
    position: u64,
    /// Known exactly when the source can seek.
    length: Option<u64>,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::new(
                "standard input",
                ReadOnlySource::new(io::stdin()),
            ));
        }
        let file = path.display().to_string();
        match File::open(path) {
            Ok(source) => Ok(Self::new(&file, source)),
            Err(cause) => Err(Error::Read { file, cause }),
        }
    }

    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Self {
        Self::new(name, Cursor::new(bytes))
    }

    fn new(name: &str, source: impl MediaSource + 'static) -> Self {
        Self {
            name: name.to_owned(),
            length: source.byte_len().filter(|_| source.is_seekable()),
            source: Box::new(source),
            ahead: VecDeque::new(),
            position: 0,
        }
    }

    /// A stream of `header` and then up to `limit` of the remaining bytes, which cannot seek.
    pub fn with_header(self, header: Vec<u8>, limit: u64) -> Self {
        let name = self.name.clone();
        let joined = Cursor::new(header).chain(self.take(limit));
        Self::new(&name, ReadOnlySource::new(joined))
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    pub fn length(&self) -> Option<u64> {
        self.length
    }

    /// The next `count` bytes, fewer at the end, left to be read again.
    pub fn peek(&mut self, count: usize) -> Result<Vec<u8>> {
        let bytes = self.read_up_to(count)?;
        for &byte in bytes.iter().rev() {
            self.ahead.push_front(byte);
        }
        self.position -= bytes.len() as u64;
        Ok(bytes)
    }

    /// The next `count` bytes, fewer at the end.
    pub fn read_up_to(&mut self, count: usize) -> Result<Vec<u8>> {
        let mut bytes = vec![0; count];
        let filled = self.fill(&mut bytes)?;
        bytes.truncate(filled);
        Ok(bytes)
    }

    /// Fills `buffer`, or as much of it as the input has left, and returns the count.
    pub fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let mut filled = 0;
        while filled < buffer.len() {
            match self.read(&mut buffer[filled..]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(self.unreadable(cause)),
            }
        }
        Ok(filled)
    }

    /// Passes over `count` bytes, or all that are left.
    pub fn skip(&mut self, count: u64) -> Result<()> {
        match self.length {
            Some(length) => self.go_to(self.position.saturating_add(count).min(length)),
            None => io::copy(&mut self.take(count), &mut io::sink())
                .map(drop)
                .map_err(|cause| self.unreadable(cause)),
        }
    }

    pub fn go_to(&mut self, position: u64) -> Result<()> {
        self.seek(SeekFrom::Start(position))
            .map(drop)
            .map_err(|cause| self.unreadable(cause))
    }

    pub fn damaged(&self, cause: impl Into<String>) -> Error {
        Error::Damaged {
            file: self.name.clone(),
            cause: cause.into(),
        }
    }

    pub fn unsupported(&self, cause: impl Into<String>) -> Error {
        Error::Unsupported {
            file: self.name.clone(),
            cause: cause.into(),
        }
    }

    fn unreadable(&self, cause: io::Error) -> Error {
        Error::Read {
            file: self.name.clone(),
            cause,
        }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = if self.ahead.is_empty() {
            self.source.read(buffer)?
        } else {
            self.ahead.read(buffer)?
        };
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Input {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        // The source is further on by whatever has been peeked at.
        let to = match to {
            SeekFrom::Current(by) => SeekFrom::Start(self.position.saturating_add_signed(by)),
            absolute => absolute,
        };
        self.position = self.source.seek(to)?;
        self.ahead.clear();
        Ok(self.position)
    }
}

impl MediaSource for Input {
    fn is_seekable(&self) -> bool {
        self.length.is_some()
    }

    fn byte_len(&self) -> Option<u64> {
        self.length
    }
}
