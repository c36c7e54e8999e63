//! The command line: one file for each command.

mod arguments;
mod check;
mod horizon;
mod lessons;
mod options;
mod presets;
mod probe;
mod render;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::{ErrorKind, Result};

#[derive(Parser)]
#[command(version, about)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    Render(render::Render),
    Probe(probe::Probe),
    Check(check::Check),
    Adapters(check::Adapters),
    Horizon(horizon::Horizon),
    Presets(presets::Presets),
    Lessons(lessons::Lessons),
    New(presets::New),
}

fn dispatch(cli: Cli) -> Result<()> {
    match cli.command {
        Some(Command::Render(command)) => command.run(),
        Some(Command::Probe(command)) => command.run(),
        Some(Command::Check(command)) => command.run(),
        Some(Command::Adapters(command)) => command.run(),
        Some(Command::Horizon(command)) => command.run(),
        Some(Command::Presets(command)) => command.run(),
        Some(Command::Lessons(command)) => command.run(),
        Some(Command::New(command)) => command.run(),
        None => Ok(()),
    }
}

/// Runs the `tidelens` command with this process's arguments.
pub fn main() -> ExitCode {
    let Err(error) = dispatch(Cli::parse()) else { return ExitCode::SUCCESS };
    if crate::files::Stdout::reader_left() {
        return ExitCode::SUCCESS;
    }
    arguments::note(format_args!("error: {error}"));
    ExitCode::from(if error.kind() == ErrorKind::Input { 2 } else { 1 })
}
