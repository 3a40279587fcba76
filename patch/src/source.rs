//! Turns the bytes of a typed file into text, whatever editor saved it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Error;

/// Reads a file of at most `limit` bytes.
pub(crate) fn read_bytes(path: &Path, limit: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes))
        .map_err(|cause| {
            Error::new(
                format!("cannot read {}: {cause}", path.display()),
                "check that the path names a file that you may read",
            )
        })?;
    check_size(&path.display().to_string(), bytes.len(), limit)?;
    Ok(bytes)
}

pub(crate) fn check_size(name: &str, size: usize, limit: usize) -> Result<(), Error> {
    if size > limit {
        return Err(Error::new(
            format!("{name} is larger than the limit of {} MiB", limit >> 20),
            "check that this is the right file, and that the arguments are in the right order",
        ));
    }
    Ok(())
}

/// Decodes UTF-8, UTF-16 or Windows-1252, and ends every line with a plain line feed.
pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<String, Error> {
    let (text, _, _) = guess_encoding(bytes).decode(bytes);
    if text.contains('\0') {
        return Err(Error::new(
            format!("{name} is not a text file"),
            "check that this is the right file, and that the arguments are in the right order",
        ));
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // DOS editors end a file with Ctrl-Z.
    Ok(text.trim_end_matches('\u{1a}').to_owned())
}

/// The encoding to assume where there is no byte-order mark. These files start with an ASCII
/// character, so a zero beside it gives UTF-16 away.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [0, 1..=127, ..] => UTF_16BE,
        [1..=127, 0, ..] => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => WINDOWS_1252,
    }
}
