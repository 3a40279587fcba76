//! The rust-hdl circuit of an icepedal patch.
