//! Reads icepedal patches and lowers them to integer plans.
