//! How far a film has come, and how long is left: a bar on a terminal, and plain lines in a log.

use std::fmt::Display;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::cli::console::note;

const BETWEEN_LINES: Duration = Duration::from_secs(5);

pub struct FrameProgress {
    label: &'static str,
    total: u64,
    /// It counts even where it is hidden.
    bar: ProgressBar,
    last_line: Mutex<Option<Instant>>,
}

impl FrameProgress {
    pub fn new(label: &'static str, total: usize) -> Self {
        let style = ProgressStyle::with_template("{prefix} {pos}/{len} {wide_bar} {msg}");
        let bar = ProgressBar::new(total as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let bar = bar.with_prefix(label).with_finish(ProgressFinish::AndClear);
        bar.tick();
        Self { label, total: total as u64, bar, last_line: Mutex::new(None) }
    }

    pub fn advance(&self) {
        self.bar.inc(1);
        let (done, spent) = (self.bar.position(), self.bar.elapsed());
        let left = spent.mul_f64(self.total.saturating_sub(done) as f64 / done as f64);
        let times = format!("{} spent, {} remaining", clock(spent), clock(left));
        let mut last_line = self.last_line.lock().unwrap_or_else(PoisonError::into_inner);
        if done == self.total || (self.bar.is_hidden() && last_line.is_none_or(|at| at.elapsed() >= BETWEEN_LINES)) {
            self.note(format_args!("{} {done}/{}, {times}", self.label, self.total));
            *last_line = Some(Instant::now());
        }
        self.bar.set_message(times);
    }

    /// A line that the bar does not write over.
    pub fn note(&self, text: impl Display) {
        self.bar.suspend(|| note(text));
    }
}

fn clock(time: Duration) -> String {
    let seconds = time.as_secs_f64().round() as u64;
    format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
