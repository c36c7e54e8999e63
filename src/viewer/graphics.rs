//! The back end that the viewer has chosen, and how it has fared.

use std::time::Duration;

use super::render_thread::{BackendChoice, Connection};

/// The window's frames wait behind the renderer's submissions, so those are shorter than a command's.
const SLICE: Duration = Duration::from_millis(16);

pub struct Graphics {
    pub choice: BackendChoice,
    pub connection: Option<Connection>,
    /// Set when the window should replace its device.
    pub restarts: bool,
    pub losses: u32,
    pub slice: Duration,
}

impl Graphics {
    pub fn new(choice: BackendChoice) -> Self {
        Self { choice, connection: None, restarts: false, losses: 0, slice: SLICE }
    }

    pub fn switch_to(&mut self, choice: BackendChoice) {
        *self = Self { connection: self.connection.take(), restarts: true, ..Self::new(choice) };
    }
}
