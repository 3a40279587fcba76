use icepedal_audio::tone::Tone;

use crate::support::*;

fn samples(tone: Tone, seconds: f64, peak_db: f64) -> Vec<i32> {
    tone.samples(seconds, peak_db).collect()
}

fn peak(samples: &[i32]) -> i32 {
    samples.iter().map(|sample| sample.abs()).max().unwrap()
}

#[test]
fn every_tone_is_repeatable_and_has_its_length_and_peak() {
    for tone in [
        Tone::Sine { hz: vec![1_000.0] },
        Tone::Sine {
            hz: vec![1_000.0, 5_000.0],
        },
        Tone::Sweep {
            from_hz: 20.0,
            to_hz: 20_000.0,
        },
        Tone::Sweep {
            from_hz: 440.0,
            to_hz: 440.0,
        },
        Tone::Noise { seed: 7 },
        Tone::Impulse,
        Tone::Pluck,
    ] {
        for (peak_db, limit) in [(-20.0, 838_860), (6.0, MAX)] {
            let made = samples(tone.clone(), 6.0, peak_db);
            assert_eq!(made.len(), 288_000);
            assert!(
                (limit - limit / 100..=limit).contains(&peak(&made)),
                "{tone:?}"
            );
            assert!(tone.samples(6.0, peak_db).eq(made));
        }
    }
}

#[test]
fn sines_share_the_peak() {
    let values = real(&samples(
        Tone::Sine {
            hz: vec![440.0, 1_000.0],
        },
        1.0,
        0.0,
    ));
    for (hz, height) in [(440.0, 0.5), (1_000.0, 0.5), (560.0, 0.0)] {
        assert!((magnitude(&values, hz) / 24_000.0 - height).abs() < 1e-6);
    }
}

#[test]
fn a_sweep_doubles_its_frequency_in_equal_times() {
    let sweep = samples(
        Tone::Sweep {
            from_hz: 500.0,
            to_hz: 4_000.0,
        },
        3.0,
        -6.0,
    );
    for (second, start_hz) in sweep.chunks(48_000).zip([500.0, 1_000.0, 2_000.0]) {
        let cycles = second
            .windows(2)
            .filter(|pair| pair[0] < 0 && pair[1] >= 0)
            .count();
        assert!((cycles as f64 - start_hz / 2_f64.ln()).abs() < 1.5);
    }
}

#[test]
fn noise_is_white_and_follows_its_seed() {
    let noise = |seed| real(&samples(Tone::Noise { seed }, 1.0, 0.0));
    let values = noise(1);
    assert_ne!(values, noise(2));
    for (lag, expected) in [(0, 1.0 / 3.0), (1, 0.0), (2, 0.0), (100, 0.0)] {
        let sum: f64 = values.iter().zip(&values[lag..]).map(|(a, b)| a * b).sum();
        assert!((sum / 48_000.0 - expected).abs() < 0.01);
    }
}

#[test]
fn an_impulse_is_one_sample() {
    assert_eq!(samples(Tone::Impulse, 3.0 / 48_000.0, 0.0), [MAX, 0, 0]);
}

#[test]
fn the_pluck_starts_at_once_on_a_low_e_ends_in_silence_and_repeats() {
    let twice = samples(Tone::Pluck, 12.0, 0.0);
    let (phrase, again) = twice.split_at(288_000);
    assert_eq!(phrase, again);
    assert!(peak(&phrase[..240]) > MAX / 10);
    assert!(peak(&phrase[275_000..]) <= 1 && peak(&phrase[276_000..]) == 0);
    let values = real(phrase);
    assert!(values.iter().sum::<f64>().abs() / 288_000.0 < 1e-7);
    let first_note = &values[..20_000];
    for neighbour in [77.78, 87.31] {
        assert!(magnitude(first_note, 82.41) > 4.0 * magnitude(first_note, neighbour));
    }
}

#[test]
fn senseless_arguments_give_silence() {
    assert!(samples(Tone::Impulse, -1.0, 0.0).is_empty());
    assert!(samples(Tone::Impulse, f64::NAN, 0.0).is_empty());
    assert_eq!(peak(&samples(Tone::Impulse, 0.1, f64::NAN)), 0);
    assert_eq!(peak(&samples(Tone::Sine { hz: Vec::new() }, 0.1, 0.0)), 0);
    assert_eq!(
        peak(&samples(
            Tone::Sweep {
                from_hz: 0.0,
                to_hz: 9.0
            },
            0.1,
            0.0
        )),
        0
    );
}
