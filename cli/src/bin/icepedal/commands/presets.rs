use clap::Args;
use clap::builder::PossibleValuesParser;
use icepedal_patch::{PRESETS, Preset};
use miette::Result;

use crate::console::Console;
use crate::table;

/// List the presets, or print one as a patch to start from
#[derive(Args)]
#[command(after_help = "\
Example:
  icepedal presets slapback > my-patch.toml")]
pub struct Presets {
    /// The preset to print
    #[arg(ignore_case = true, value_parser = PossibleValuesParser::new(PRESETS.iter().map(|preset| preset.name)))]
    name: Option<String>,
}

impl Presets {
    pub fn run(self, console: &Console) -> Result<()> {
        match self.name.as_deref().and_then(Preset::find) {
            Some(preset) => console.print(preset.text),
            None => console.print(table::list(
                PRESETS.iter().map(|preset| (preset.name, preset.about())),
            )),
        }
    }
}
