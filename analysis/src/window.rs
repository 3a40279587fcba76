//! Windows that are sums of cosines.

use std::f64::consts::PI;

/// The weights of the cosines. The main lobe reaches as many bins each way as there are weights.
pub(crate) struct Window(&'static [f64]);

/// A narrow main lobe, for display.
pub(crate) const HANN: Window = Window(&[0.5, 0.5]);

/// Side lobes at -93 dB and ends that reach zero, for interpolation.
pub(crate) const NUTTALL: Window = Window(&[0.355768, 0.487396, 0.144232, 0.012604]);

/// Side lobes near -180 dB, under the noise of 24 bits, for measurement.
pub(crate) const BLACKMAN_HARRIS_7: Window = Window(&[
    0.27105140069342,
    0.43329793923448,
    0.21812299954311,
    0.06592544638803,
    0.01081174209837,
    0.00077658482522,
    0.00001388721735,
]);

impl Window {
    /// The height at `position`, which runs from -1 to 1.
    pub fn at(&self, position: f64) -> f64 {
        // Chebyshev's recurrence gets every cosine from the first.
        let first = (PI * position).cos();
        let (mut previous, mut cosine, mut sum) = (first, 1.0, 0.0);
        for weight in self.0 {
            sum += weight * cosine;
            (previous, cosine) = (cosine, 2.0 * first * cosine - previous);
        }
        sum
    }

    pub fn sampled(&self, len: usize) -> Vec<f64> {
        (0..len)
            .map(|n| self.at((2 * n + 1) as f64 / len as f64 - 1.0))
            .collect()
    }

    pub fn lobe_bins(&self) -> f64 {
        self.0.len() as f64
    }
}
