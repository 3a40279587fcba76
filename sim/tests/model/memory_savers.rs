//! `storage_bits` and `rate_divider`.

use icepedal_analysis::{Spectrum, db, gain_at, snr_db, tone_amplitude};
use icepedal_patch::Patch;

use crate::support::*;

fn plain_delay(ms: f64, keys: &str) -> Patch {
    stage(
        "echo",
        &format!("time_ms = {ms}, feedback = 0, mix = 1, {keys}"),
    )
}

/// The worst SNR of a sine from -40 to -3 dBFS that comes back 100 ms later.
fn worst_snr_db(patch: &Patch) -> f64 {
    let snr = |level| {
        let input = sine(997.0, 0.1, f64::from(level));
        snr_db(
            &input,
            &run(patch, &padded(0.0, &input, 0.1))[input.len()..],
        )
    };
    (-40..=-3).map(snr).fold(f64::INFINITY, f64::min)
}

#[test]
fn a_sine_comes_back_from_storage() {
    for (bits, limit) in [(24, 140.0), (16, 50.0), (12, 50.0), (8, 28.0)] {
        let patch = plain_delay(100.0, &format!("storage_bits = {bits}"));
        at_least(&format!("SNR at {bits} bits"), worst_snr_db(&patch), limit);
    }
}

#[test]
fn a_sine_comes_back_from_a_loop_s_storage() {
    for (bits, limit) in [(12, 50.0), (8, 28.0)] {
        let keys = format!("time_ms = 100, feedback = 0.5, mix = 1, storage_bits = {bits}");
        let snr = worst_snr_db(&stage("echo", &keys));
        at_least(&format!("SNR at {bits} bits in a loop"), snr, limit);
    }
}

#[test]
fn twelve_bits_keep_the_decay() {
    for effect in ["reverb", "room"] {
        for decay_s in [0.5, 1.0, 2.0, 4.0] {
            let share = decay_share(effect, decay_s, "storage_bits = 12");
            near(
                &format!("{effect} RT60 / {decay_s} s, 12 bits"),
                share,
                1.0,
                0.15,
            );
        }
    }
}

#[test]
fn eight_bits_shorten_a_reverb_as_the_manual_says() {
    for (decay_s, stated) in [(0.5, 0.91), (1.0, 0.85), (2.0, 0.78), (4.0, 0.67)] {
        let share = decay_share("reverb", decay_s, "storage_bits = 8");
        near(
            &format!("reverb RT60 / {decay_s} s, 8 bits"),
            share,
            stated,
            0.02,
        );
    }
}

#[test]
fn a_reduced_rate_is_flat_and_free_of_images() {
    for divider in [2, 4] {
        let patch = plain_delay(1.0, &format!("rate_divider = {divider}"));
        let (mut gains, mut images) = (Vec::new(), Vec::new());
        for step in 1..=40 {
            let hz = RATE / f64::from(divider) / 3.0 * f64::from(step) / 40.0;
            let output = &run(&patch, &sine(hz, 0.25, -6.0))[frames(0.05)..];
            gains.push(db(tone_amplitude(output, hz)) + 6.0);
            let spectrum = Spectrum::of(output);
            let rest = spectrum.power(|other| (other - hz).abs() > 40.0);
            images.push((rest / spectrum.power(|_| true)).sqrt());
        }
        at_most(&format!("ripple at 1/{divider}"), peak(&gains), 1.0);
        at_most(&format!("images at 1/{divider}"), db(peak(&images)), -40.0);
    }
}

#[test]
fn a_reduced_rate_stops_what_would_alias() {
    for divider in [2, 4] {
        let patch = plain_delay(1.0, &format!("rate_divider = {divider}"));
        let lowest = RATE as u32 / divider * 2 / 3;
        let leak = |hz| {
            let output = run(&patch, &sine(f64::from(hz), 0.1, -6.0));
            let power = Spectrum::of(&output[frames(0.02)..]).power(|_| true);
            (2.0 * power).sqrt() / ratio(-6.0)
        };
        let leaks: Vec<f64> = (lowest..24_000).step_by(130).map(leak).collect();
        at_most(&format!("aliases at 1/{divider}"), db(peak(&leaks)), -40.0);
    }
}

#[test]
fn a_reduced_rate_keeps_times_and_decays() {
    for divider in [2, 4] {
        let keys = format!("rate_divider = {divider}");
        let response = response(&plain_delay(300.0, &keys), 0.4, 0.5);
        let loudest = response.iter().position(|y| y.abs() == peak(&response));
        let loudest = loudest.unwrap() as f64 / 48.0;
        near(&format!("echo time, {keys}"), loudest, 300.0, 0.3);
        near("echo gain", db(gain_at(&response, 500.0)), 0.0, 0.1);
        for effect in ["reverb", "room"] {
            for decay_s in [0.5, 2.0, 4.0] {
                let share = decay_share(effect, decay_s, &keys);
                near(
                    &format!("{effect} RT60 / {decay_s} s, {keys}"),
                    share,
                    1.0,
                    0.1,
                );
            }
        }
    }
}
