use icepedal_analysis::*;

use crate::signals::*;

fn decaying_noise(rt60: f64, seconds: f64) -> Vec<f64> {
    let envelope = sampled(seconds, |t| 10f64.powf(-3.0 * t / rt60));
    noise(1, 1.0, seconds)
        .iter()
        .zip(envelope)
        .map(|(x, gain)| x * gain)
        .collect()
}

#[test]
fn samples_round_and_saturate() {
    let samples = [-8_388_608, -1, 0, 1, 8_388_607];
    assert_eq!(to_samples(&to_signal(&samples)), samples);
    let signal = [1.0, -7.0, f64::NAN, 0.6 / 8_388_608.0];
    assert_eq!(to_samples(&signal), [8_388_607, -8_388_608, 0, 1]);
}

#[test]
fn levels_and_ratios() {
    assert_near(db(rms(&sine(1000.0, 1.0, 0.1))), -3.0103, 1e-4);
    assert_near(snr_db(&[1.0, -1.0], &[1.01, -0.99]), 40.0, 1e-9);
    assert_near(snr_db(&[1.0, 1.0], &[1.0]), 3.0103, 1e-4);
    assert_eq!(snr_db(&[0.5], &[0.5]), f64::INFINITY);
}

#[test]
fn loudness_is_weighted_and_gated() {
    let mut tone = sine(997.0, 1.0, 8.0);
    assert_near(loudness_lufs(&tone), -3.01, 0.01);
    assert_near(loudness_lufs(&sine(10_000.0, 1.0, 1.0)), 0.34, 0.05);
    tone.extend(sine(997.0, 0.01, 8.0));
    assert_near(loudness_lufs(&tone), -3.01, 0.1);
}

#[test]
fn a_tone_is_exact_at_any_frequency() {
    for hz in [3.3, 25.0, 440.123, 12_000.0, 23_998.5] {
        assert_near(tone_amplitude(&sine(hz, 0.3, 0.1), hz), 0.3, 1e-9);
    }
    assert_near(tone_amplitude(&[-0.25; 100], 0.0), 0.25, 1e-12);
    let both = sum(&sine(1000.5, 0.9, 0.5), &sine(1020.0, 1e-6, 0.5));
    assert_near(db(tone_amplitude(&both, 1020.0)), -120.0, 0.01);
}

#[test]
fn the_gain_of_a_two_point_average() {
    for (hz, gain) in [(0.0, 1.0), (16_000.0, 0.5), (24_000.0, 0.0)] {
        assert_near(gain_at(&[0.0, 0.5, 0.5], hz), gain, 1e-12);
    }
}

#[test]
fn a_spectrum_keeps_power_and_does_not_leak() {
    for len in [48_000, 47_999] {
        let spectrum = Spectrum::of(&sine(1319.37, 1.0, 1.0)[..len]);
        assert_near(spectrum.power(|_| true), 0.5, 1e-9);
        assert!(spectrum.power(|hz| (hz - 1319.37).abs() > 7.0) < 0.5e-15);
    }
    assert_near(Spectrum::of(&[0.5; 1000]).power(|_| true), 0.25, 1e-12);
    assert_near(
        Spectrum::of(&noise(1, 1.0, 2.0)).power(|hz| hz < 6000.0),
        0.25,
        0.015,
    );
}

#[test]
fn thd_counts_harmonics_alone() {
    let tones = [(441.3, 0.5), (882.6, 0.015), (2206.5, 0.02), (1100.0, 0.1)];
    let signal = tones.iter().fold(vec![0.1; 24_000], |all, &(hz, size)| {
        sum(&all, &sine(hz, size, 0.5))
    });
    assert_near(thd(&signal, 441.3), 0.05, 1e-7);
}

#[test]
fn a_log_spectrum_loses_no_tone() {
    for (hz, seconds, tolerance) in [(82.4, 1.0, 0.2), (15_001.0, 1.0, 0.2), (1000.0, 0.1, 1.5)] {
        let points = log_spectrum(&sine(hz, 0.1, seconds), 200);
        assert_eq!(
            (points.len(), points[0].0, points[199].0),
            (200, 20.0, 20_000.0)
        );
        let (found_hz, level) = points
            .into_iter()
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap();
        assert_near(found_hz / hz, 1.0, 0.04);
        assert_near(level, -20.0, tolerance);
    }
}

#[test]
fn a_click_at_either_end_has_a_flat_spectrum() {
    for place in [0, 47_999] {
        let mut click = vec![0.0; 48_000];
        click[place] = 1.0;
        // Its power, times the share of a 17.6 Hz band, over the power of a full-scale sine.
        let expected = 10.0 * (1.0 / RATE * (17.6 / 24_000.0) / 0.5).log10();
        for (_, level) in log_spectrum(&click, 20) {
            // Overlapping windows do not weigh every instant quite alike.
            assert_near(level, expected, 1.8);
        }
    }
}

#[test]
fn rt60_of_decaying_noise() {
    for seconds in [0.3, 1.0, 4.0] {
        assert_near(
            rt60(&decaying_noise(seconds, seconds)).unwrap(),
            seconds,
            0.02 * seconds,
        );
    }
}

#[test]
fn rt60_survives_an_early_end_noise_and_a_predelay() {
    assert_near(rt60(&decaying_noise(1.0, 0.75)).unwrap(), 1.0, 0.02);
    assert_near(
        rt60(&sum(&decaying_noise(1.0, 1.5), &noise(2, 0.003, 1.5))).unwrap(),
        1.0,
        0.03,
    );
    let dry_then_wet = [vec![200.0], vec![0.0; 24_000], decaying_noise(1.0, 1.2)].concat();
    assert_near(rt60(&dry_then_wet).unwrap(), 1.0, 0.02);
}

#[test]
fn rt60_of_an_echo_follows_its_feedback() {
    let mut response = vec![0.0; 96_000];
    for repeat in 0..20 {
        response[4800 * repeat] = 0.25f64.powi(repeat as i32);
    }
    assert_near(rt60(&response).unwrap(), 0.1 * -60.0 / db(0.25), 1e-6);
}

#[test]
fn what_does_not_decay_has_no_rt60() {
    let slapback = [vec![1.0], vec![0.0; 4800], vec![0.3], vec![0.0; 4800]].concat();
    for response in [
        vec![],
        vec![1.0],
        vec![0.0; 99],
        slapback,
        noise(1, 0.1, 1.0),
        decaying_noise(4.0, 1.0),
    ] {
        assert_eq!(rt60(&response), None);
    }
}

#[test]
fn nothing_measures_as_nothing() {
    for silence in [&[][..], &[0.0], &[0.0; 30_000]] {
        assert_eq!(rms(silence), 0.0);
        assert_eq!(tone_amplitude(silence, 440.0), 0.0);
        assert_eq!(gain_at(silence, 440.0), 0.0);
        assert_eq!(Spectrum::of(silence).power(|_| true), 0.0);
        assert_eq!(loudness_lufs(silence), f64::NEG_INFINITY);
        assert_eq!(log_spectrum(silence, 1), [(20.0, -200.0)]);
        assert!(thd(silence, 440.0).is_nan());
    }
}
