use std::net::SocketAddr;
use std::path::PathBuf;

use clap::Args;
use icepedal_editor::Editor;
use miette::{IntoDiagnostic, Result};

use crate::console::Console;

/// Edit a patch by ear, in the browser
#[derive(Args)]
#[command(after_help = "\
Example:
  icepedal edit my-patch.toml")]
pub struct Edit {
    /// A patch file, which saving creates if need be, or the name of a preset
    patch: Option<PathBuf>,
    /// The loopback address to serve on; port 0 takes any free one
    #[arg(long, value_name = "127.0.0.1:PORT", default_value = "127.0.0.1:0")]
    listen: SocketAddr,
    /// Print the address without opening a browser
    #[arg(long)]
    no_open: bool,
}

impl Edit {
    pub fn run(self, console: &Console) -> Result<()> {
        let editor = Editor::bind(self.listen, self.patch.as_deref()).into_diagnostic()?;
        console.print(editor.url())?;
        console.note("the editor is at this address until you press Ctrl-C");
        if !self.no_open && open::that_detached(editor.url()).is_err() {
            console.note("no browser could be started; open the address yourself");
        }
        editor.serve().into_diagnostic()
    }
}
