//! What effects are made of.

mod amplifier;
mod blend;
mod clip;
mod crossfade;
mod dc_blocker;
mod fir;
mod fir_lane;
mod half_band;
mod lfo;
mod low_pass;
mod mac;
mod mixer;
mod rate;
mod ring;
mod sequencer;
mod series;
mod table;
mod timer;
mod trails;

pub use amplifier::amplifier;
pub use blend::Blend;
pub use clip::Clip;
pub use crossfade::{bypass, crossfaded};
pub use dc_blocker::dc_blocker;
pub use fir::fir;
pub use lfo::lfo;
pub use low_pass::low_pass;
pub use mac::{MAC_CLOCKS, Mac, MultiplyAdd, WideMac};
pub use mixer::mixed;
pub use rate::{at_lower_rate, at_raised_rate};
pub use ring::Ring;
pub use sequencer::Sequencer;
pub use series::{series, wire};
pub use table::table;
pub use timer::Timer;
pub use trails::with_trails;
