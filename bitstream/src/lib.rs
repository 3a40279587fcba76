//! Boards, resource fit and the iCE40 tool flow for icepedal.
