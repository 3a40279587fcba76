//! `compare`.

use icepedal_audio::tone::Tone;
use serde_json::json;

use crate::support::{Desk, assert_has, number};

fn desk_with_noise() -> (Desk, Vec<i32>) {
    let desk = Desk::bare();
    let noise: Vec<i32> = Tone::Noise { seed: 1 }.samples(1.0, -12.0).collect();
    desk.write_audio("a.wav", std::slice::from_ref(&noise));
    (desk, noise)
}

#[test]
fn a_file_is_identical_to_itself() {
    let (desk, _) = desk_with_noise();
    let report = desk.run("compare a.wav a.wav --json").json();
    let found = ["identical", "frames", "first_difference"].map(|key| report.get(key).unwrap());
    assert_eq!(json!(found), json!([true, 48_000, null]));
    desk.run("compare a.wav a.wav --align");
}

#[test]
fn one_wrong_bit_is_found() {
    let (desk, mut noise) = desk_with_noise();
    noise[30_000] += 1;
    desk.write_audio("b.wav", &[noise]);
    let report = desk.exits(1, "compare a.wav b.wav --json").json();
    let found = ["identical", "first_difference", "largest_error"].map(|key| &report[key]);
    assert_eq!(json!(found), json!([false, 30_000, 1]));
    let said = desk.exits(1, "compare a.wav b.wav --plot both.svg");
    assert_has(&said.out, &["frame 30000 (0.625000 s)", "SNR"]);
    assert_has(&desk.text("both.svg"), &["b.wav minus a.wav"]);
}

#[test]
fn more_silence_or_another_channel_is_a_difference() {
    let (desk, noise) = desk_with_noise();
    desk.write_audio("long.wav", &[[&noise[..], &[0]].concat()]);
    assert_has(
        &desk.exits(1, "compare a.wav long.wav").out,
        &["B has 48001", "A is missing"],
    );
    desk.write_audio("wide.wav", &[vec![0; noise.len()], noise]);
    assert_has(
        &desk.exits(1, "compare a.wav wide.wav").out,
        &["A has 1, B has 2"],
    );
    desk.run("compare a.wav wide.wav --channels right");
}

#[test]
fn alignment_finds_delay_gain_and_polarity() {
    let (desk, noise) = desk_with_noise();
    let recording = [0; 123]
        .into_iter()
        .chain(noise.iter().map(|sample| -sample / 4));
    desk.write_audio("b.wav", &[recording.collect()]);
    let report = desk.exits(1, "compare a.wav b.wav --align --json").json();
    assert!((number(&report["delay_frames"]) - 123.0).abs() < 0.01);
    assert!((number(&report["gain_db"]) + 12.04).abs() < 0.01);
    assert!(report["inverted"] == true && number(&report["snr_db"]) > 80.0);
}
