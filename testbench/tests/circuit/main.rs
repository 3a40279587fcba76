//! Holds each block and each effect of the circuit against the model, and proves the small ones.

mod blocks;
mod cases;
mod effects;
mod proofs;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const LEAST: i32 = -(1 << 23);
const GREATEST: i32 = (1 << 23) - 1;

/// The same cases on every run. `ICEPEDAL_EFFORT` multiplies their number, for a long sweep.
fn seeded(cases: u32) -> Config {
    let effort = std::env::var("ICEPEDAL_EFFORT").map_or(1, |text| text.parse().unwrap());
    Config {
        cases: cases * effort,
        rng_seed: RngSeed::Fixed(48),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Both extremes, and every size between.
fn sample() -> impl Strategy<Value = i32> {
    let sized = (LEAST..=GREATEST, 0..24).prop_map(|(sample, shift)| sample >> shift);
    prop_oneof![1 => Just(LEAST), 1 => Just(GREATEST), 6 => sized]
}
