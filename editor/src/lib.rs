//! The patch editor: one page, served on the loopback address.
