use icepedal_audio::wav_bytes;

use crate::support::*;

#[test]
fn flac_and_aiff_are_bit_exact() {
    let audio = noise(2, 10_000);
    for kind in ["-t flac", "-t aiff", "-t aifc", "-t aiff -b 32"] {
        assert_eq!(read(&sox(&wav_bytes(&audio), kind)), audio, "{kind}");
    }
}

#[test]
fn cut_off_files_are_read_as_far_as_they_go() {
    let source = wav_bytes(&noise(1, 40_000));
    for kind in [
        "-t flac",
        "-t aiff",
        "-t wav -e ima-adpcm",
        "-t wav -e ms-adpcm",
    ] {
        let file = sox(&source, kind);
        let (audio, notes) = try_read(&file[..file.len() / 2]).unwrap();
        assert!((16_000..=20_500).contains(&audio[0].len()), "{kind}");
        assert!(read(&file)[0].starts_with(&audio[0]), "{kind}");
        assert!(notes[0].contains("cut off"), "{kind}");
    }
}

#[test]
fn adpcm_agrees_with_sox() {
    let source = float_wav(2, 48_000, &sine(220.0, 48_000, 10_000));
    // sox rounds the Microsoft predictor down, where symphonia rounds it toward zero.
    for (kind, tolerance) in [("-t wav -e ima-adpcm", 0.0), ("-t wav -e ms-adpcm", 0.01)] {
        let file = sox(&source, kind);
        let (ours, theirs) = (read(&file), read(&sox(&file, "-t wav -e signed -b 16")));
        assert_eq!((ours.len(), ours[0].len()), (2, theirs[0].len()));
        let pairs = real(&ours.concat()).into_iter().zip(real(&theirs.concat()));
        let worst = pairs
            .map(|(ours, theirs)| (ours - theirs).abs())
            .fold(0.0, f64::max);
        assert!(worst <= tolerance, "{kind}: {worst}");
    }
}

/// Mono MPEG-1 layer III at 48 kHz and 32 kbit/s, with only the lowest spectral line sounding.
pub fn mp3(frames: usize) -> Vec<u8> {
    // Bits of data, big values, gain, unused fields, and the choice of the four-bit code table.
    let granule = format!("{:012b}{:09b}{:08b}{:029b}1", 5, 0, 190, 0);
    let side_information = format!("{:018b}{granule}{granule}", 0);
    // For each granule, the code for the lines 1, 0, 0, 0 and a plus sign.
    let bits = format!("{side_information}{:0<600}", "01110".repeat(2));
    let body = (0..92).map(|at| u8::from_str_radix(&bits[8 * at..][..8], 2).unwrap());
    Vec::from_iter([0xFF, 0xFB, 0x14, 0xC0].into_iter().chain(body)).repeat(frames)
}

#[test]
fn mp3_bare_tagged_and_inside_wav() {
    let audio = read(&mp3(20));
    assert_eq!((audio.len(), audio[0].len()), (1, 20 * 1152));
    let values = real(&audio[0][11_520..]);
    // A line that repeats every 576 samples sounds at a multiple of 48,000 / 576 Hz.
    let low = magnitude(&values, 0.0) + magnitude(&values, 48_000.0 / 576.0);
    assert!(
        low > 10.0 && low > 100.0 * magnitude(&values, 2_000.0),
        "{low}"
    );

    let tag = [&b"ID3\x03\0\0\0\0\0\x40"[..], &[0; 64]].concat();
    assert_eq!(read(&[tag, mp3(20)].concat()), audio);
    assert_eq!(read(&wav(&format(0x55, 1, 48_000, 0), &mp3(20))), audio);
}
