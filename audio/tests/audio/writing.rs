use std::path::Path;
use std::{fs, thread};

use icepedal_audio::{Error, Reader, Result, Writer, wav_bytes};

use crate::support::*;

fn write_in_blocks(path: &Path, audio: &Audio) -> Result<()> {
    let mut writer = Writer::create(path, audio.len())?;
    for start in (0..audio[0].len()).step_by(5_000) {
        let part = |channel: &Vec<i32>| channel[start..channel.len().min(start + 5_000)].to_vec();
        writer.write(&Vec::from_iter(audio.iter().map(part)))?;
    }
    writer.finish()
}

#[test]
fn hound_reads_what_is_written_and_memory_gets_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.wav");
    for (channels, frames) in [(1, 0), (1, 30_001), (2, 12_000), (5, 7)] {
        let audio = noise(channels, frames);
        write_in_blocks(&path, &audio).unwrap();

        let mut hound = hound::WavReader::open(&path).unwrap();
        let spec = hound.spec();
        assert_eq!((spec.sample_rate, spec.bits_per_sample), (48_000, 24));
        assert_eq!(usize::from(spec.channels), channels);
        let interleaved = (0..frames * channels).map(|at| audio[at % channels][at / channels]);
        assert!(
            hound
                .samples::<i32>()
                .map(|sample| sample.unwrap())
                .eq(interleaved)
        );

        let bytes = fs::read(&path).unwrap();
        assert_eq!(bytes, wav_bytes(&audio));
        assert_eq!(bytes[4..8], (bytes.len() as u32 - 8).to_le_bytes());
        assert_eq!(read(&bytes), audio);
    }
}

#[test]
fn a_pipe_gets_a_streamed_header_that_sox_reads() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = make_fifo(folder.path());
    let audio = noise(1, 30_001);
    let bytes = thread::scope(|scope| {
        scope.spawn(|| write_in_blocks(&pipe, &audio).unwrap());
        fs::read(&pipe).unwrap()
    });
    assert_eq!(bytes[36..44], *b"data\x00\xF0\xFF\x7F");
    assert_eq!(read(&bytes), audio);
    assert_eq!(read(&sox(&bytes, "-t wav")), audio);
}

#[test]
fn the_output_may_be_the_input() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("both.wav");
    let audio = noise(1, 100_000);
    write_in_blocks(&path, &audio).unwrap();
    let (mut reader, mut writer) = (
        Reader::open(&path).unwrap(),
        Writer::create(&path, 2).unwrap(),
    );
    let copy = thread::spawn(move || {
        while let Some(block) = reader.read(4_096)? {
            writer.write(&[block.clone(), block].concat())?;
        }
        writer.finish()
    });
    copy.join().unwrap().unwrap();
    assert_eq!(
        read(&fs::read(path).unwrap()),
        [audio.clone(), audio].concat()
    );
}

#[test]
fn samples_saturate_and_short_channels_are_filled_out() {
    let bytes = wav_bytes(&[vec![MAX + 1, i32::MIN], vec![5]]);
    assert_eq!(read(&bytes), [[MAX, MIN], [5, 0]]);
}

#[test]
fn wrong_shapes_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.wav");
    assert!(matches!(
        Writer::create(&path, 0),
        Err(Error::BeyondLimits { .. })
    ));
    let mut writer = Writer::create(&path, 2).unwrap();
    for block in [vec![vec![1]], vec![vec![1], vec![1, 2]]] {
        assert!(matches!(
            writer.write(&block),
            Err(Error::UnevenBlock { .. })
        ));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let message = write_in_blocks(Path::new("/dev/full"), &noise(1, 9))
        .unwrap_err()
        .to_string();
    assert!(
        message.contains("/dev/full") && message.contains("free some space"),
        "{message}"
    );
}
