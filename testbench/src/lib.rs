//! Holds icepedal's hardware against its model, sample by sample.
