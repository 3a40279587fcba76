//! Real transforms of one size, planned once.

use std::sync::Arc;

use realfft::num_complex::Complex64;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

#[derive(Clone)]
pub(crate) struct Fft {
    forward: Arc<dyn RealToComplex<f64>>,
    inverse: Arc<dyn ComplexToReal<f64>>,
}

impl Fft {
    /// `size` is even and not zero.
    pub fn new(size: usize) -> Self {
        let mut planner = RealFftPlanner::new();
        Self {
            forward: planner.plan_fft_forward(size),
            inverse: planner.plan_fft_inverse(size),
        }
    }

    pub fn size(&self) -> usize {
        self.forward.len()
    }

    /// Pads the signal with zeros to the transform's size.
    pub fn forward(&self, signal: impl IntoIterator<Item = f64>) -> Vec<Complex64> {
        let mut input = Vec::with_capacity(self.size());
        input.extend(signal);
        input.resize(self.size(), 0.0);
        let mut bins = self.forward.make_output_vec();
        self.forward
            .process(&mut input, &mut bins)
            .expect("the buffers have the plan's sizes");
        bins
    }

    /// Undoes `forward`, but for a gain of the transform's size.
    pub fn inverse(&self, mut bins: Vec<Complex64>) -> Vec<f64> {
        let nyquist = self.size() / 2;
        bins.resize(nyquist + 1, Complex64::ZERO);
        bins[0].im = 0.0;
        bins[nyquist].im = 0.0;
        let mut signal = self.inverse.make_output_vec();
        self.inverse
            .process(&mut bins, &mut signal)
            .expect("the sizes fit and the end bins are real");
        signal
    }
}
