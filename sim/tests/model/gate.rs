//! The gate opens, holds and closes when it should.

use crate::support::*;

#[test]
fn open_it_changes_nothing() {
    let input = noise(0.5, -20.0);
    let output = run(&stage("gate", "attack_ms = 1"), &input);
    same("open gate", &output[60..], &input[60..]);
}

#[test]
fn closed_it_gives_exact_zeros() {
    let output = run(&stage("gate", "threshold_db = -50"), &noise(0.5, -50.5));
    assert_eq!(peak(&output), 0.0);
}

#[test]
fn it_closes_at_a_lower_level_than_it_opens() {
    let (loud, between) = (sine(220.0, 0.1, -39.0), sine(220.0, 0.5, -43.0));
    let input = [&between[..], &loud, &between].concat();
    let output = run(&stage("gate", "threshold_db = -40"), &input);
    assert_eq!(peak(&output[..frames(0.5)]), 0.0);
    same("held open", &output[frames(0.6)..], &between);
}

#[test]
fn it_keeps_its_times() {
    let patch = stage("gate", "attack_ms = 20, hold_ms = 100, release_ms = 200");
    let input = [vec![0.5; frames(0.1)], vec![1.0 / 1024.0; frames(0.5)]].concat();
    let output = run(&patch, &input);
    let is_open = |&n: &usize| output[n] == input[n];
    let ms = |frame: Option<usize>| frame.unwrap() as f64 / 48.0;
    near("open", ms((0..input.len()).find(is_open)), 20.0, 0.5);
    near("held", ms((0..input.len()).rfind(is_open)), 200.0, 0.5);
    near(
        "shut",
        ms(output.iter().rposition(|&y| y != 0.0)),
        400.0,
        2.0,
    );
}

#[test]
fn a_decaying_low_e_closes_it_once() {
    // The fifth harmonic is a little sharp, as on a string, so the peaks swell and sink.
    let (root, overtone) = (sine(82.41, 6.0, -12.0), sine(414.0, 6.0, -22.0));
    let note = map(&root, |x, t| (x + overtone[frames(t)]) * ratio(-12.0 * t));
    let note = on_grid(&note);
    for keys in ["", "attack_ms = 0, hold_ms = 0, release_ms = 0"] {
        let output = run(&stage("gate", keys), &note);
        let pairs = note.iter().zip(&output).filter(|(x, _)| **x != 0.0);
        let mut states: Vec<bool> = pairs.map(|(x, y)| x == y).skip(10).collect();
        states.dedup();
        assert!(
            states.ends_with(&[true, false]) && states.len() <= 3,
            "{keys}: {states:?}"
        );
        assert_eq!(peak(&output[frames(5.0)..]), 0.0);
    }
}
