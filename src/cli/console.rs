//! Notes, warnings and progress, on standard error.

use std::fmt::Display;
use std::io::Write;

use indicatif::{ProgressBar, ProgressStyle};

use crate::progress::Progress;

/// A line on standard error. Unlike `eprintln!`, this does not panic when nobody is listening.
pub fn note(text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    warnings.into_iter().for_each(|warning| note(format_args!("warning: {warning}")));
}

/// Shows a bar on standard error while `work` runs, if that is a terminal.
pub fn with_progress<T>(label: &'static str, work: impl FnOnce(Progress<'_>) -> T) -> T {
    const LENGTH: u64 = 1000;
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {eta:>4}");
    let bar =
        ProgressBar::new(LENGTH).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())).with_message(label);
    let result = work(Progress::new(&|fraction| {
        bar.set_position(bar.position().max((fraction * LENGTH as f64) as u64));
        true
    }));
    bar.finish_and_clear();
    result
}
