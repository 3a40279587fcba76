//! The effects: each declares its keys once, and lowers them to its part of the plan.

pub(crate) mod common;
mod lfo;
mod noise;
pub(crate) mod response;

pub mod chorus;
pub mod convolution;
pub mod drive;
pub mod echo;
pub mod eq;
pub mod flanger;
pub mod gate;
pub mod reverb;
pub mod ring;
pub mod room;
pub mod tremolo;

use serde::Serialize;

use crate::Error;
use crate::lower::Settings;
use crate::parameter::{Kind, Parameter};
pub use crate::read::PATCH_PARAMETERS;

macro_rules! effects {
    ($($module:ident => $plan:ident,)*) => {
        /// Every effect.
        pub const EFFECTS: &[&Effect] = &[$(&$module::EFFECT),*];

        /// The plan of any effect.
        #[derive(Debug, Clone, PartialEq, Serialize)]
        pub enum EffectPlan {
            $(#[doc = concat!("`", stringify!($module), "`")] $plan(Box<$module::$plan>),)*
        }

        impl EffectPlan {
            /// The effect's name in a patch.
            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$plan(_) => $module::EFFECT.name,)*
                }
            }
        }

        $(impl From<$module::$plan> for EffectPlan {
            fn from(plan: $module::$plan) -> Self {
                Self::$plan(Box::new(plan))
            }
        })*
    };
}

effects! {
    gate => Gate,
    drive => Drive,
    eq => Equaliser,
    chorus => Chorus,
    flanger => Flanger,
    tremolo => Tremolo,
    ring => Ring,
    echo => Echo,
    reverb => Reverb,
    room => Room,
    convolution => Convolution,
}

/// The declaration of an effect.
#[derive(Debug)]
pub struct Effect {
    /// Its name in a patch.
    pub name: &'static str,
    /// What it sounds like, in a sentence.
    pub about: &'static str,
    /// What it computes, in Markdown.
    pub equation: &'static str,
    keys: &'static [Parameter],
    pub(crate) lower: fn(&Settings) -> Result<EffectPlan, Error>,
}

const ON: Parameter = Parameter::live(
    "on",
    Kind::Switch { default: true },
    "Off, the stage passes its input unchanged.",
);

impl Effect {
    /// Its keys, beside `effect` and `name`.
    pub fn parameters(&self) -> Vec<Parameter> {
        self.keys.iter().copied().chain([ON]).collect()
    }
}

/// The effect of a name, in any case.
pub fn find(name: &str) -> Option<&'static Effect> {
    let named = |effect: &&Effect| effect.name.eq_ignore_ascii_case(name.trim());
    EFFECTS.iter().copied().find(named)
}
