//! The charts of a pair's spacetime, and how tensors pass from one to another.

use glam::{DMat4, DVec4};

/// A hole's chart is the paper's (v, x, y, z), in units of that hole's mass. A single hole has only the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Chart {
    #[default]
    Hole,
    Companion,
    /// (t, x, y, z), at rest with the sky, about the centre of mass.
    Centre,
}

impl Chart {
    pub const ALL: [Self; 3] = [Self::Hole, Self::Companion, Self::Centre];

    /// The number of the hole whose chart this is.
    pub fn hole(self) -> Option<usize> {
        (self != Self::Centre).then_some(self as usize)
    }

    /// As a scene's `camera.frame`.
    pub fn name(self) -> &'static str {
        ["hole", "companion", "centre"][self as usize]
    }
}

/// An event as another chart has it. Components of vectors do not depend on a chart's unit of length.
#[derive(Clone, Copy, Debug)]
pub struct Transition {
    pub chart: Chart,
    pub event: DVec4,
    pub(super) jacobian: DMat4,
}

impl Transition {
    pub fn vector(&self, vector: DVec4) -> DVec4 {
        self.jacobian * vector
    }

    pub fn covector(&self, covector: DVec4) -> DVec4 {
        self.jacobian.inverse().transpose() * covector
    }
}
