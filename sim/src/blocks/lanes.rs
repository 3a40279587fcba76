//! Runs of samples that the compiler works as one vector.

pub(crate) const LANES: usize = 16;

pub(crate) type Lanes = [i32; LANES];

/// Like `std::array::from_fn`, but always compiled for its caller's instruction set.
#[inline(always)]
pub(crate) fn lanes(value: impl Fn(usize) -> i32) -> Lanes {
    let mut values = [0; LANES];
    for (at, one) in values.iter_mut().enumerate() {
        *one = value(at);
    }
    values
}

/// Whether the values differ only in their low `bits`.
#[inline(always)]
pub(crate) fn agree_above(bits: u32, values: &Lanes) -> bool {
    values.iter().fold(0, |all, one| all | (one ^ values[0])) >> bits == 0
}
