//! Between 24-bit samples and real numbers with full scale at 1.

pub const FULL_SCALE: f64 = (1 << 23) as f64;
pub const MIN: i32 = -(1 << 23);
pub const MAX: i32 = (1 << 23) - 1;

pub fn to_real(sample: i32) -> f64 {
    f64::from(sample) / FULL_SCALE
}

/// The nearest sample, saturating.
pub fn from_real(value: f64) -> i32 {
    let scaled = value * FULL_SCALE;
    // `round` is a library call on plain x86-64, and several times slower than this.
    ((scaled + 0.5_f64.copysign(scaled)) as i32).clamp(MIN, MAX)
}

/// Limits `values` to full scale, and counts those that were beyond it.
pub fn clip(values: &mut [f64]) -> u64 {
    let mut clipped = 0;
    for value in values {
        clipped += u64::from(value.abs() > 1.0);
        *value = value.clamp(-1.0, 1.0);
    }
    clipped
}
