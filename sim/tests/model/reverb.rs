//! Both reverb networks.

use icepedal_analysis::{Spectrum, db, gain_at, snr_db};
use icepedal_audio::tone::Tone;

use crate::support::*;

fn comb(input: &[f64], length: usize, gain: f64, pole: f64) -> Vec<f64> {
    let (mut output, mut low) = (vec![0.0; input.len()], 0.0);
    for n in length..input.len() {
        low = output[n - length] + pole * (low - output[n - length]);
        output[n] = input[n - length] + gain * low;
    }
    output
}

fn allpass(input: Vec<f64>, &(ms, gain): &(f64, f64)) -> Vec<f64> {
    let length = frames(ms / 1000.0);
    let mut output = scaled(&input, -gain);
    for n in length..input.len() {
        output[n] += input[n - length] + gain * output[n - length];
    }
    output
}

#[test]
fn schroeder_matches_its_equation() {
    const PRIMES: [usize; 4] = [1447, 1777, 2017, 2161];
    let gain = |length: f64| 10f64.powf(-3.0 * length / RATE / 1.2);
    let mean = PRIMES.iter().sum::<usize>() as f64 / 4.0;
    let input = scaled(&GUITAR, (1.0 - gain(mean).powi(2)).sqrt());
    let combs = PRIMES.map(|length| comb(&input, length, gain(length as f64), 0.4));
    let sum = map(&input, |_, t| {
        combs.iter().map(|one| one[frames(t)] / 2.0).sum()
    });
    let exact = [(5.0, 0.7), (1.7, 0.7)].iter().fold(sum, allpass);
    for (bits, limit) in [(16, 45.0), (24, 90.0)] {
        let keys = format!("decay_s = 1.2, damping = 0.5, mix = 1, storage_bits = {bits}");
        let output = run(&stage("reverb", &keys), &GUITAR);
        at_least(&keys, snr_db(&exact, &output), limit);
    }
}

#[test]
fn schroeder_decays_as_set() {
    for size in [0.5, 0.7, 1.0, 2.0] {
        for decay_s in [0.5, 1.0, 2.0, 4.0] {
            let share = decay_share("reverb", decay_s, &format!("size = {size}"));
            near(&format!("RT60 / {decay_s} s, size {size}"), share, 1.0, 0.1);
        }
    }
}

/// Each pass round a comb loses half a bit, and the shortest combs make the most passes.
#[test]
fn the_smallest_size_needs_24_bits_for_a_long_decay() {
    let share = |bits| {
        decay_share(
            "reverb",
            4.0,
            &format!("size = 0.25, storage_bits = {bits}"),
        )
    };
    near("RT60 / 4 s, size 0.25, 16 bits", share(16), 0.89, 0.02);
    near("RT60 / 4 s, size 0.25, 24 bits", share(24), 1.0, 0.02);
}

#[test]
fn schroeder_is_as_loud_as_its_input() {
    let patch = stage("reverb", "decay_s = 1, damping = 0, mix = 1");
    near("reverb level", noise_gain_db(&patch), 0.0, 6.0);
}

#[test]
fn damping_takes_the_treble_from_the_tail() {
    let treble_share = |damping| {
        let patch = stage("reverb", &format!("damping = {damping}, mix = 1"));
        let tail = Spectrum::of(&response(&patch, 0.5, 1.0)[frames(0.2)..]);
        10.0 * (tail.power(|hz| hz > 5000.0) / tail.power(|_| true)).log10()
    };
    at_least("treble, undamped", treble_share(0.0), -3.0);
    at_most("treble, damped", treble_share(0.8), -20.0);
}

#[test]
fn predelay_shifts_the_response() {
    let of = |keys| response(&stage("reverb", keys), 0.5, 0.5);
    let (prompt, late) = (of("mix = 1"), of("mix = 1, predelay_ms = 25"));
    let shifted = padded(0.025, &prompt, 0.0);
    at_least("predelay", snr_db(&shifted[..late.len()], &late), 40.0);
}

#[test]
fn the_allpass_chain_matches_its_equation() {
    let chain = [
        (100.0, 0.7),
        (68.0, -0.7),
        (60.0, 0.7),
        (19.7, 0.7),
        (5.85, 0.7),
    ];
    let exact = chain.iter().fold(GUITAR.clone(), allpass);
    let output = run(&stage("reverb", "algorithm = 'allpass', mix = 1"), &GUITAR);
    at_least("allpass chain", snr_db(&exact, &output), 45.0);
}

#[test]
fn the_allpass_chain_is_flat() {
    for size in [0.5, 1.0] {
        let keys = format!("algorithm = 'allpass', mix = 1, size = {size}");
        let patch = stage("reverb", &keys);
        // A sweep keeps the lines well filled, where a lone impulse would sink into their last bit.
        let sweep = Tone::Sweep {
            from_hz: 10.0,
            to_hz: 23_000.0,
        };
        let input = padded(0.0, &tone(sweep, 1.0, -12.0), 3.0);
        let output = run(&patch, &input);
        let gain = |step| {
            let hz = 20.0 * 1000f64.powf(f64::from(step) / 60.0);
            db(gain_at(&output, hz) / gain_at(&input, hz))
        };
        at_most(&keys, peak(&(0..=60).map(gain).collect::<Vec<_>>()), 0.5);
    }
}
