//! `tidelens completions`: a script that teaches a shell our commands and flags.

use clap::Args;

use crate::error::Result;
use crate::platform::Stdout;

/// Print a completion script for a shell
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tidelens completions bash > ~/.local/share/bash-completion/completions/tidelens
  tidelens completions fish | source")]
pub struct Completions {
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self, mut commands: clap::Command) -> Result<()> {
        // The generator panics if its output is closed, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut commands, "tidelens", &mut script);
        Stdout::line(String::from_utf8_lossy(&script).trim_end())
    }
}
