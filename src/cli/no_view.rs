//! What stands in for `tidelens view` in a build without the viewer.

use std::ffi::OsString;

use clap::Args;

use crate::error::{Error, Result};

/// The viewer, which this build leaves out
#[derive(Args, Debug)]
pub struct View {
    #[arg(hide = true, trailing_var_arg = true, allow_hyphen_values = true)]
    _ignored: Vec<OsString>,
}

impl View {
    /// A bare `tidelens`.
    pub fn run_bare() -> Result<()> {
        let remedy = "Use `tidelens render` or see `tidelens --help`, or build again without --no-default-features";
        Err(Error::failure(format!("this build has no viewer. {remedy}")))
    }

    pub fn run(self) -> Result<()> {
        Self::run_bare()
    }
}
