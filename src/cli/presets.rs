//! `tidelens presets` and `tidelens new`: scenes to look at, and to start from.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::console::note;
use crate::error::{Error, Result};
use crate::platform::{AtomicFile, Stdout};
use crate::scene::{PRESETS, Preset, STARTER};

/// List the built-in scenes, or print one
#[derive(Args, Debug)]
#[command(after_help = "Examples:\n  tidelens presets\n  tidelens presets flyby")]
pub struct Presets {
    /// The preset to print
    name: Option<String>,
}

impl Presets {
    pub fn run(self) -> Result<()> {
        if let Some(name) = self.name {
            return Stdout::line(Preset::find(&name)?.text.trim_end());
        }
        let width = PRESETS.iter().map(|preset| preset.name.len()).max().unwrap_or(0);
        PRESETS
            .iter()
            .try_for_each(|preset| Stdout::line(format_args!("{:width$}  {}", preset.name, preset.description())))
    }
}

/// Write a commented scene to start from
#[derive(Args, Debug)]
#[command(after_help = "Examples:\n  tidelens new\n  tidelens new encounter.toml --from flyby")]
pub struct New {
    /// The file to write, which must not exist yet
    #[arg(default_value = "scene.toml")]
    file: PathBuf,
    /// Copy this preset instead
    #[arg(long, value_name = "PRESET")]
    from: Option<String>,
}

impl New {
    pub fn run(self) -> Result<()> {
        let text = self.from.map_or(Ok(STARTER), |name| Preset::find(&name).map(|preset| preset.text))?;
        let mut file = AtomicFile::create(&self.file)?;
        file.write_with(|file| file.write_all(text.as_bytes()))?;
        let name = self.file.display();
        if !file.commit_if_new()? {
            return Err(Error::input("exists already, and is left as it is; give another name").at(name));
        }
        note(format_args!("Wrote {name}. Edit it, then run: tidelens render {name}"));
        Ok(())
    }
}
