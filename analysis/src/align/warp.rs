//! A straight-line map between two time bases.

/// Frame `n` of one signal is at `offset + stretch · n` in the other.
#[derive(Clone, Copy, Debug)]
pub struct Warp {
    pub offset: f64,
    pub stretch: f64,
}

impl Warp {
    pub fn at(self, frame: f64) -> f64 {
        self.offset + self.stretch * frame
    }

    pub fn inverse(self) -> Self {
        Self {
            offset: -self.offset / self.stretch,
            stretch: 1.0 / self.stretch,
        }
    }

    /// The same map for signals with `factor` times as many frames a second.
    pub fn magnified(self, factor: usize) -> Self {
        Self {
            offset: self.offset * factor as f64,
            ..self
        }
    }
}
