use std::fs;

use icepedal_audio::{Error, Result, read_response};

use crate::support::*;

fn resampled(rate: u32, values: &[f64]) -> Vec<f64> {
    real(&try_read(&float_wav(1, rate, values)).unwrap().0[0])
}

/// A second of sine, faded in and out so that it has nothing above either rate's band.
fn burst(hz: f64, rate: u32) -> Vec<f64> {
    let frames = rate as usize;
    let faded = sine(hz, rate, frames)
        .into_iter()
        .zip(sine(0.5, rate, frames));
    faded
        .map(|(value, fade)| value * 4.0 * fade * fade)
        .collect()
}

fn response(file: &[u8], max_frames: usize) -> Result<Vec<f64>> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cabinet.wav");
    fs::write(&path, file).unwrap();
    read_response(&path, max_frames).map(|(taps, _)| taps)
}

#[test]
fn a_sine_keeps_its_level_and_its_timing() {
    for (rate, hz) in [
        (8_000, 3e3),
        (11_025, 1e3),
        (44_100, 20e3),
        (44_101, 5e3),
        (192_000, 20e3),
    ] {
        let output = resampled(rate, &burst(hz, rate));
        let ideal = burst(hz, 48_000);
        let errors = (0..48_000).map(|frame| (output[frame] - ideal[frame]).abs());
        let worst = errors.fold(0.0, f64::max);
        assert!(worst < 1e-6, "{rate} Hz: {worst}");
    }
}

#[test]
fn ultrasound_does_not_alias() {
    let output = resampled(96_000, &sine(25_000.0, 96_000, 19_200));
    assert!(output[1_000..8_600].iter().all(|value| value.abs() < 1e-6));
}

#[test]
fn the_length_is_rounded() {
    for rate in [1_000, 22_050, 44_100, 96_000, 1_536_000] {
        for frames in [0, 1, 4, 587, 588, 589, 1_023, 1_024, 17_001] {
            let expected = (frames as f64 * 48_000.0 / f64::from(rate)).round() as usize;
            assert_eq!(
                resampled(rate, &vec![0.1; frames]).len(),
                expected,
                "{frames} at {rate}"
            );
        }
    }
}

#[test]
fn channels_stay_apart_and_overshoot_is_noted() {
    let (audio, notes) = try_read(&float_wav(2, 44_100, &[0.0, 1.0].repeat(441))).unwrap();
    assert_eq!(audio[0], [0; 480]);
    assert_eq!(audio[1].iter().max(), Some(&MAX));
    assert_eq!(notes[0], "test.wav: resampled from 44100 Hz to 48000 Hz");
    assert!(notes[1].ends_with("samples clipped in resampling"));
}

#[test]
fn a_response_is_the_first_channel_unclipped_and_unquantised() {
    let file = float_wav(2, 48_000, &[3.5, 0.1, 1e-12, 0.2]);
    assert_eq!(response(&file, 2).unwrap(), [3.5, 1e-12]);
    assert!(matches!(response(&file, 1), Err(Error::TooLong { .. })));
    let infinite = float_wav(1, 44_100, &[f64::INFINITY]);
    assert!(matches!(response(&infinite, 9), Err(Error::Damaged { .. })));
}

#[test]
fn a_resampled_response_keeps_its_gain() {
    for rate in [22_050, 44_100, 96_000] {
        let mut taps = vec![0.0; 2_000];
        taps[600] = 2.0;
        let filter = response(&float_wav(1, rate, &taps), 10_000).unwrap();
        for hz in [0.0, 100.0, 5_000.0] {
            assert!(
                (magnitude(&filter, hz) - 2.0).abs() < 1e-4,
                "{hz} Hz from {rate} Hz"
            );
        }
    }
}
