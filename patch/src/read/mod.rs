//! From TOML text to checked values.

mod controls;
mod stages;
mod syntax;
mod table;
mod value;

pub(crate) use controls::{CC, FOOTSWITCH, find_target};
pub(crate) use syntax::parse_toml;
pub(crate) use table::Table;
pub(crate) use value::read_value;

use crate::controls::{Control, Scene};
use crate::parameter::{Kind, Parameter, Range, number, word};
use crate::settings::{Stage, Values};
use crate::{Error, Responses};

/// The keys at the top of a patch, beside `format` and `name`.
pub const PATCH_PARAMETERS: &[Parameter] = &[
    Parameter::fixed(
        "input",
        word(&["left", "right", "sum", "tone"]),
        "What the pedal hears: a codec channel, both added, or its own 440 Hz tone.",
    ),
    Parameter::live(
        "input_db",
        number(-60.0, 24.0, 0.0, "dB"),
        "Gain before the first stage.",
    ),
    Parameter::live(
        "output_db",
        number(-60.0, 24.0, 0.0, "dB"),
        "Gain after the last stage.",
    ),
    Parameter::live(
        "bypass",
        Kind::Switch { default: false },
        "Plays the input unchanged.",
    ),
    Parameter::fixed(
        "midi_channel",
        Kind::Number(Range::new(1.0, 16.0, "").whole()),
        "The MIDI channel to obey. Absent: all.",
    ),
    Parameter::fixed(
        "link",
        Kind::Switch { default: true },
        "Builds the USB serial link, which `send` and `verify --on board` need.",
    ),
];

/// A patch with every value checked against its declaration.
#[derive(Debug, Clone)]
pub(crate) struct Contents {
    pub name: Option<String>,
    pub top: Values,
    pub stages: Vec<Stage>,
    pub controls: Vec<Control>,
    pub scenes: Vec<Scene>,
}

pub(crate) fn read_patch(text: &str, responses: &Responses) -> Result<Contents, Error> {
    let document = parse_toml(text)?;
    let table = Table::root(&document);
    table.check_format()?;
    let others = ["format", "name", "stage", "control", "scene"];
    let top = table.values(PATCH_PARAMETERS, &others)?;
    let stages = stages::read_stages(&table, responses)?;
    let scenes = controls::read_scenes(&table, &stages)?;
    Ok(Contents {
        name: table.text("name")?.map(str::to_owned),
        controls: controls::read_controls(&table, &stages, !scenes.is_empty())?,
        top,
        stages,
        scenes,
    })
}
