use std::path::Path;
use std::{fs, thread};

use icepedal_audio::{Error, Reader, wav_bytes};

use crate::support::*;

const DATA: [u8; 6] = [1, 0, 0xFE, 0xFF, 0xFF, 0x7F];
const SAMPLES: [i32; 3] = [0x100, -0x200, 0x7F_FF00];

fn mono_16() -> Vec<u8> {
    format(INTEGER, 1, 48_000, 16)
}

fn stating_length(length: u32, data: &[u8]) -> Vec<u8> {
    [
        riff(&[chunk(b"fmt ", &mono_16())]),
        chunk_stating(b"data", length, data),
    ]
    .concat()
}

#[test]
fn eight_bits_are_unsigned() {
    let file = wav(&format(INTEGER, 1, 48_000, 8), &[0, 128, 255]);
    assert_eq!(read(&file), [[MIN, 0, 127 << 16]]);
}

#[test]
fn integers_of_every_width() {
    for bits in 9..=64_u16 {
        let samples = [MIN, -0x12_3456, 0, 0x65_4321, MAX]
            .map(|sample| sample & -1 << 24_u16.saturating_sub(bits));
        let unused = 8 - usize::from(bits.div_ceil(8));
        let data = samples.map(|sample| (i64::from(sample) << 40).to_le_bytes()[unused..].to_vec());
        let file = wav(&format(INTEGER, 1, 48_000, bits), &data.concat());
        assert_eq!(read(&file), [samples], "{bits} bits");
    }
}

#[test]
fn thirty_two_bits_are_rounded_and_never_wrap() {
    let data = [0x17F, 0x181, -0x181, i32::MAX]
        .map(i32::to_le_bytes)
        .concat();
    assert_eq!(
        read(&wav(&format(INTEGER, 1, 48_000, 32), &data)),
        [[1, 2, -2, MAX]]
    );
}

#[test]
fn twenty_four_bits_in_four_bytes() {
    let high = wav(&extensible(INTEGER, 1, 32, 24), &[0, 0x56, 0x34, 0x92]);
    assert_eq!(read(&high), [[0x92_3456 - (1 << 24)]]);
    let mut arecord = format(INTEGER, 1, 48_000, 24);
    arecord[12] = 4;
    assert_eq!(read(&wav(&arecord, &[0x56, 0x34, 0x92, 0])), read(&high));
}

#[test]
fn floats_plain_and_extensible() {
    let values = [-1.0, 0.25, 1.0];
    let data = values.map(f32::to_le_bytes).concat();
    for file in [
        wav(&format(FLOAT, 1, 48_000, 32), &data),
        wav(&extensible(FLOAT, 1, 32, 32), &data),
        float_wav(1, 48_000, &values.map(f64::from)),
    ] {
        assert_eq!(read(&file), [[MIN, 1 << 21, MAX]]);
    }
}

#[test]
fn floats_beyond_full_scale_are_clipped_and_counted() {
    let (audio, notes) =
        try_read(&float_wav(1, 48_000, &[1.5, 0.5, -1e300, f64::INFINITY])).unwrap();
    assert_eq!(audio, [[MAX, 1 << 22, MIN, MAX]]);
    assert_eq!(
        notes,
        ["test.wav: 3 samples clipped for being beyond full scale"]
    );
}

#[test]
fn nan_is_refused_with_its_position() {
    let mut values = vec![0.0; 50_000];
    values[48_001] = f64::NAN;
    assert_refused(
        &float_wav(2, 48_000, &values),
        "channel 2 at frame 24000 (0.500 s)",
    );
}

#[test]
fn every_a_law_and_mu_law_code_agrees_with_sox() {
    for tag in [6, 7] {
        let file = wav(&format(tag, 1, 48_000, 8), &Vec::from_iter(0..=255));
        assert_eq!(read(&file), read(&sox(&file, "-t wav -e signed -b 16")));
    }
}

#[test]
fn big_endian() {
    let source = wav(&mono_16(), &DATA);
    for coding in [
        "-b 16",
        "-b 24",
        "-b 32",
        "-e float -b 32",
        "-e float -b 64",
    ] {
        let file = sox(&source, &format!("-t wav -B {coding}"));
        assert!(file.starts_with(b"RIFX"));
        assert_eq!(read(&file), [SAMPLES], "{coding}");
    }
}

#[test]
fn rf64_with_a_length_or_streamed() {
    let tagged = [rf64(&mono_16(), 6, &DATA), chunk(b"LIST", b"INFO")].concat();
    assert_eq!(read(&tagged), [SAMPLES]);
    assert_eq!(read(&rf64(&mono_16(), 0, &DATA)), [SAMPLES]);
}

#[test]
fn other_chunks_are_passed_over_with_or_without_their_pad_byte() {
    let (format, data) = (chunk(b"fmt ", &mono_16()), chunk(b"data", &DATA));
    for other in [
        chunk(b"what", b"odd"),
        chunk_stating(b"what", 3, b"odd"),
        chunk(b"LIST", &[7; 5000]),
    ] {
        let chunks = [&other, &format, &other, &data, &other].map(Vec::clone);
        assert_eq!(read(&riff(&chunks)), [SAMPLES]);
    }
}

#[test]
fn samples_before_their_format() {
    let file = riff(&[chunk(b"data", &DATA), chunk(b"fmt ", &mono_16())]);
    assert_eq!(read(&file), [SAMPLES]);
}

#[test]
fn long_format_chunks() {
    for extra in [1, 2, 24, 301] {
        assert_eq!(
            read(&wav(&[mono_16(), vec![9; extra]].concat(), &DATA)),
            [SAMPLES]
        );
    }
}

#[test]
fn an_impossible_frame_size_is_ignored() {
    for frame_bytes in [0, 1, 16] {
        let mut format = mono_16();
        format[12] = frame_bytes;
        assert_eq!(read(&wav(&format, &DATA)), [SAMPLES]);
    }
}

#[test]
fn streamed_and_slightly_wrong_lengths() {
    for length in [0, 7, 0x7FFF_EFFF, 0x7FFF_F000, 0x8000_0000, u32::MAX] {
        assert_eq!(
            read(&stating_length(length, &DATA)),
            [SAMPLES],
            "{length:#x}"
        );
    }
}

#[test]
fn a_cut_off_file_is_read_to_its_last_whole_frame() {
    let audio = noise(2, 30_000);
    let (kept, notes) = try_read(&wav_bytes(&audio)[..44 + 24_000 * 6 + 4]).unwrap();
    assert_eq!(kept, [&audio[0][..24_000], &audio[1][..24_000]]);
    assert_eq!(
        notes,
        ["test.wav: cut off after 0.500 s; read as far as it goes"]
    );
}

#[test]
fn audio_past_the_stated_length_is_pointed_out() {
    let (audio, notes) = try_read(&stating_length(6, &DATA.repeat(500))).unwrap();
    assert_eq!(audio, [SAMPLES]);
    assert!(notes[0].contains("more follows"));
}

#[test]
fn a_file_of_no_samples_has_empty_channels() {
    let format = chunk(b"fmt ", &format(INTEGER, 2, 48_000, 16));
    for trailer in [Vec::new(), chunk(b"LIST", b"INFO")] {
        assert_eq!(
            read(&riff(&[format.clone(), chunk(b"data", &[]), trailer])),
            [[0; 0]; 2]
        );
    }
}

#[test]
fn a_pipe_is_read_without_seeking() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = make_fifo(folder.path());
    let file = riff(&[
        chunk(b"fmt ", &mono_16()),
        chunk(b"LIST", &[1; 99]),
        chunk_stating(b"data", u32::MAX, &DATA.repeat(30_000)),
    ]);
    let mut reader = thread::scope(|scope| {
        scope.spawn(|| fs::write(&pipe, file).unwrap());
        let mut reader = Reader::open(&pipe).unwrap();
        assert_eq!(reader.frames_hint(), None);
        assert_eq!(reader.read_all(90_000).unwrap(), [SAMPLES.repeat(30_000)]);
        reader
    });
    assert!(reader.notes().is_empty());
    assert!(reader.read(1).unwrap().is_none());
}

#[test]
fn blocks_of_any_size_give_the_same_samples() {
    let audio = noise(3, 12_000);
    for size in [1, 777, 12_000, usize::MAX] {
        let mut reader = Reader::from_bytes("test.wav", wav_bytes(&audio)).unwrap();
        assert_eq!((reader.channels(), reader.frames_hint()), (3, Some(12_000)));
        let mut joined = vec![Vec::new(); 3];
        while let Some(block) = reader.read(size).unwrap() {
            assert_eq!(block[0].len(), size.min(12_000 - joined[0].len()));
            joined
                .iter_mut()
                .zip(block)
                .for_each(|(all, part)| all.extend(part));
        }
        assert_eq!(joined, audio);
    }
}

#[test]
fn read_all_stops_at_its_limit() {
    let read = |limit| Reader::from_bytes("test.wav", wav(&mono_16(), &DATA))?.read_all(limit);
    assert_eq!(read(3).unwrap(), [SAMPLES]);
    assert!(matches!(read(2), Err(Error::TooLong { max_frames: 2, .. })));
}

#[test]
fn refusals_name_the_file_and_the_cause() {
    assert_refused(b"", "empty");
    assert_refused(b"format = 1\n", "not audio");
    assert_refused(b"RIFF\x04\0\0\0AVI ", "not WAV");
    assert_refused(
        &riff(&[chunk(b"fmt ", &mono_16())]),
        "ends before its audio",
    );
    assert_refused(&stating_length(100, &[]), "ends before its audio");
    assert_refused(&wav(&mono_16()[..10], &DATA), "too short");
    assert_refused(&wav(&format(0x31, 1, 8_000, 0), &DATA), "GSM");
    assert_refused(&wav(&format(FLOAT, 1, 48_000, 16), &DATA), "16 bits");
    assert_refused(&wav(&format(INTEGER, 0, 48_000, 16), &DATA), "no channels");
    assert_refused(
        &wav(&format(INTEGER, 257, 48_000, 16), &DATA),
        "257 channels",
    );
    assert_refused(&wav(&format(INTEGER, 1, 0, 16), &DATA), "rate of 0 Hz");
    assert_refused(
        &wav(&format(INTEGER, 200, 44_101, 16), &DATA),
        "unusual rate",
    );
}

#[test]
fn a_wrong_path_gets_advice() {
    let folder = tempfile::tempdir().unwrap();
    let message = |path: &Path| Reader::open(path).err().unwrap().to_string();
    assert!(message(folder.path()).contains("not a folder"));
    let missing = message(&folder.path().join("missing.wav"));
    assert!(missing.contains("missing.wav") && missing.contains("check the path"));
}
