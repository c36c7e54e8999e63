//! The command line: one file for each command.

mod adapters;
mod arguments;
mod bench;
mod check;
mod completions;
mod console;
mod films;
mod horizon;
mod lessons;
mod options;
mod presets;
mod probe;
mod render;
#[cfg_attr(not(feature = "viewer"), path = "no_view.rs")]
mod view;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::{ErrorKind, Result};

#[derive(Parser)]
#[command(version, about)]
#[command(after_help = "Examples:
  tidelens                       open the viewer
  tidelens render disk           render a preset, from `tidelens presets`
  tidelens new mine.toml         write a commented scene to start from
  tidelens animate -o film.mp4   render a film

Exit codes: 0 done, 2 bad input, 1 any other failure.")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    View(view::View),
    Render(render::Render),
    Animate(films::Animate),
    Encode(films::Encode),
    Slurm(films::Slurm),
    Probe(probe::Probe),
    Check(check::Check),
    Bench(bench::Bench),
    Adapters(adapters::Adapters),
    Horizon(horizon::Horizon),
    Presets(presets::Presets),
    Lessons(lessons::Lessons),
    New(presets::New),
    Completions(completions::Completions),
}

fn dispatch(cli: Cli, program: Option<&Path>) -> Result<()> {
    match cli.command {
        Some(Command::Render(command)) => command.run(),
        Some(Command::Animate(command)) => command.run(),
        Some(Command::Encode(command)) => command.run(),
        Some(Command::Slurm(command)) => command.run(program),
        Some(Command::Probe(command)) => command.run(),
        Some(Command::Check(command)) => command.run(),
        Some(Command::Bench(command)) => command.run(),
        Some(Command::Adapters(command)) => command.run(),
        Some(Command::Horizon(command)) => command.run(),
        Some(Command::Presets(command)) => command.run(),
        Some(Command::Lessons(command)) => command.run(),
        Some(Command::Completions(command)) => command.run(Cli::command()),
        Some(Command::New(command)) => command.run(),
        Some(Command::View(command)) => command.run(),
        None => view::View::run_bare(),
    }
}

/// Runs the `tidelens` command with this process's arguments.
pub fn main() -> ExitCode {
    exit_code(dispatch(Cli::parse(), None)).into()
}

/// Runs the command for a launcher, such as Python's, and returns its exit code. `program` is the launcher's path, which
/// a cluster's jobs run. `--help` and a misused flag end the process, as a film's interruption does.
pub fn run_command(program: &Path, arguments: impl IntoIterator<Item = OsString>) -> u8 {
    exit_code(dispatch(Cli::parse_from(std::iter::once("tidelens".into()).chain(arguments)), Some(program)))
}

fn exit_code(outcome: Result<()>) -> u8 {
    let Some(error) = outcome.err().filter(|_| !crate::platform::Stdout::reader_left()) else { return 0 };
    console::note(format_args!("error: {error}"));
    if error.kind() == ErrorKind::Input { 2 } else { 1 }
}
