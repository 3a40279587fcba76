//! The equaliser's response and noise.

use icepedal_analysis::{Spectrum, db, gain_at, tone_amplitude};

use crate::support::*;

const BANDS: [(&str, f64); 3] = [("bass_db", 25.0), ("mid_db", 220.0), ("treble_db", 5000.0)];
const CORNERS: [&str; 4] = [
    "",
    "low_hz = 40, high_hz = 200",
    "low_hz = 40, high_hz = 6000",
    "low_hz = 1000, high_hz = 6000",
];

#[test]
fn the_bands_sum_flat() {
    for keys in CORNERS {
        let response = response(&stage("eq", keys), 0.5, 0.5);
        let gain = |step| {
            db(gain_at(
                &response,
                20.0 * 1000f64.powf(f64::from(step) / 100.0),
            ))
        };
        let gains: Vec<f64> = (0..=100).map(gain).collect();
        at_most(&format!("eq ripple {keys}"), peak(&gains), 0.1);
    }
}

#[test]
fn a_band_moves_its_own_probe_and_not_the_others() {
    for (key, own) in BANDS {
        for setting in [-12.0, 12.0] {
            let patch = stage("eq", &format!("{key} = {setting}"));
            for (_, hz) in BANDS {
                let output = run(&patch, &sine(hz, 1.0, -20.0));
                let gain = db(tone_amplitude(&output[frames(0.3)..], hz)) + 20.0;
                let (wanted, margin) = if hz == own {
                    (setting, 1.5)
                } else {
                    (0.0, 1.0)
                };
                near(
                    &format!("{key} = {setting} at {hz} Hz"),
                    gain,
                    wanted,
                    margin,
                );
            }
        }
    }
}

#[test]
fn any_setting_ends_in_exact_silence() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..200 {
        let low_hz = random.u32(40..=1000);
        let high_hz = random.u32(low_hz.max(199) + 1..=6000);
        let [bass, mid, treble] = [(); 3].map(|()| random.i32(-15..=15));
        let keys = format!(
            "low_hz = {low_hz}, high_hz = {high_hz}, bass_db = {bass}, mid_db = {mid}, \
             treble_db = {treble}"
        );
        let output = run(&stage("eq", &keys), &padded(0.0, &noise(0.01, 0.0), 0.4));
        assert_eq!(peak(&output[frames(0.3)..]), 0.0, "{keys}");
    }
}

#[test]
fn noise_is_below_minus_100_dbfs() {
    for corners in CORNERS {
        for gains in ["mid_db = 0", "bass_db = 15, mid_db = -15, treble_db = 15"] {
            let keys = format!("{gains}, {corners}");
            let output = run(&stage("eq", &keys), &sine(110.0, 2.0, -20.0));
            let rest = Spectrum::of(&output[frames(1.0)..]).power(|hz| (hz - 110.0).abs() > 8.0);
            at_most(&format!("eq noise, {keys}"), 10.0 * rest.log10(), -100.0);
        }
    }
}
