//! The bit-exact model of an icepedal patch.
