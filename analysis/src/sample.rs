//! Between 24-bit samples and signals.

/// Frames a second.
pub(crate) const RATE: f64 = 48_000.0;
const FULL_SCALE: f64 = (1 << 23) as f64;

/// Scales 24-bit samples to -1..1.
pub fn to_signal(samples: &[i32]) -> Vec<f64> {
    samples.iter().copied().map(to_value).collect()
}

/// Rounds a signal to 24-bit samples, saturating at full scale. NaN becomes zero.
pub fn to_samples(signal: &[f64]) -> Vec<i32> {
    signal
        .iter()
        .map(|x| {
            (x * FULL_SCALE)
                .round()
                .clamp(-FULL_SCALE, FULL_SCALE - 1.0) as i32
        })
        .collect()
}

pub(crate) fn to_value(sample: i32) -> f64 {
    f64::from(sample) / FULL_SCALE
}

pub(crate) fn frames_in(seconds: f64) -> usize {
    (seconds * RATE).round() as usize
}

/// Pairs two slices to the end of the longer one; the shorter goes on as silence.
pub(crate) fn zip_padded<T: Copy + Default>(a: &[T], b: &[T]) -> impl Iterator<Item = (T, T)> {
    let at = |values: &[T], n: usize| values.get(n).copied().unwrap_or_default();
    (0..a.len().max(b.len())).map(move |n| (at(a, n), at(b, n)))
}
