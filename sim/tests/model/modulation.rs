//! Tremolo, the ring modulator, the test tone, and the LFO behind them.

use std::f64::consts::TAU;

use icepedal_analysis::{Spectrum, db, snr_db, tone_amplitude};

use crate::support::*;

/// The LFO itself, read from what a tremolo does to a constant.
fn lfo_values(shape: &str, hz: f64, seconds: f64) -> Vec<f64> {
    let keys = format!("shape = '{shape}', rate_hz = {hz}, depth = 1");
    let output = run(&stage("tremolo", &keys), &vec![0.5; frames(seconds)]);
    map(&output, |y, _| 1.0 - 2.0 * y)
}

#[test]
fn tremolo_matches_its_equation() {
    let input = &GUITAR[..frames(1.0)];
    for shape in ["sine", "triangle", "exp", "log"] {
        for (hz, depth) in [(0.0, 0.5), (5.3, 0.7), (20.0, 1.0)] {
            let keys = format!("shape = '{shape}', rate_hz = {hz}, depth = {depth}");
            let exact = map(input, |x, t| x * (1.0 - depth * lfo(shape, hz * t)));
            let output = run(&stage("tremolo", &keys), input);
            at_least(&keys, snr_db(&exact, &output), 45.0);
        }
    }
}

#[test]
fn the_rate_is_right_to_a_thousandth_of_a_hertz() {
    for hz in [0.313, 1.0, 7.777, 19.999] {
        let values = lfo_values("triangle", hz, 10.0);
        let rises = |&n: &usize| values[n - 1] < 0.6 && values[n] >= 0.6;
        let crossings: Vec<usize> = (1..values.len()).filter(rises).collect();
        let cycles = crossings.len() - 1;
        let measured = cycles as f64 * RATE / (crossings[cycles] - crossings[0]) as f64;
        near("LFO rate", measured, hz, 0.001);
    }
}

#[test]
fn square_is_flat_between_ramped_edges() {
    let values = lfo_values("square", 1.0, 1.0);
    at_least(
        "square, top",
        1.0 - peak(&map(&values[2000..22_000], |y, _| 1.0 - y)),
        0.999,
    );
    at_most("square, bottom", peak(&values[26_000..46_000]), 0.001);
    at_most("square, largest step", largest_step(&values), 0.001);
}

#[test]
fn random_wanders_smoothly_and_alike_on_every_run() {
    let values = lfo_values("random", 2.0, 10.0);
    same("two runs", &values, &lfo_values("random", 2.0, 10.0));
    at_most("random, largest step", largest_step(&values), 0.001);
    at_least("random, highest", peak(&values), 0.8);
    at_most(
        "random, lowest",
        1.0 - peak(&map(&values, |y, _| 1.0 - y)),
        0.2,
    );
    let (early, late) = (&values[..frames(9.5)], &values[frames(0.5)..]);
    at_most("random, likeness a cycle on", snr_db(early, late), 10.0);
}

#[test]
fn ring_matches_its_equation() {
    let input = &GUITAR[..frames(1.0)];
    for hz in [1.0, 220.0, 1234.567, 5000.0] {
        let keys = format!("frequency_hz = {hz}");
        let exact = map(input, |x, t| x * (TAU * hz * t).sin());
        let output = run(&stage("ring", &keys), input);
        at_least(&keys, snr_db(&exact, &output), 45.0);
    }
}

#[test]
fn ring_has_no_spurs() {
    for carrier in [130.0, 1234.567, 5000.0] {
        let patch = stage("ring", &format!("frequency_hz = {carrier}"));
        let spectrum = Spectrum::of(&run(&patch, &sine(700.0, 1.0, -6.0)));
        let sidebands = [carrier + 700.0, f64::abs(carrier - 700.0)];
        let wanted = |hz: f64| sidebands.iter().any(|band| (hz - band).abs() < 8.0);
        let spurs = spectrum.power(|hz| !wanted(hz)) / spectrum.power(wanted);
        at_most("ring, all spurs", 10.0 * spurs.log10(), -70.0);
    }
}

#[test]
fn the_test_tone_ignores_the_input() {
    let patch = parse("input = 'tone'");
    let output = run(&patch, &noise(1.0, 0.0));
    near("test tone", db(tone_amplitude(&output, 440.0)), -18.0, 0.1);
    same("test tone", &output, &run(&patch, &vec![0.0; frames(1.0)]));
}
