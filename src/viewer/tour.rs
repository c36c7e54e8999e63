//! The place reached in a run of lessons, and the clock that moves a kiosk on.

use crate::lesson::{Lesson, Step};

pub struct Tour {
    lessons: Vec<Lesson>,
    lesson: usize,
    step: usize,
}

impl Tour {
    /// Starts at the first step of one of `lessons`.
    pub fn new(lessons: Vec<Lesson>, lesson: usize) -> Self {
        Self { lessons, lesson, step: 0 }
    }

    pub fn starting_at(self, step: usize) -> Self {
        Self { step, ..self }
    }

    pub fn lesson(&self) -> &Lesson {
        &self.lessons[self.lesson]
    }

    pub fn index(&self) -> usize {
        self.step
    }

    pub fn step(&self) -> &Step {
        &self.lesson().steps[self.step]
    }

    pub fn has_next(&self) -> bool {
        self.step + 1 < self.lesson().steps.len() || self.lesson + 1 < self.lessons.len()
    }

    pub fn has_previous(&self) -> bool {
        (self.lesson, self.step) != (0, 0)
    }

    /// Steps on, into the next lesson, and from the very end to the very start.
    pub fn next(&mut self) {
        self.step += 1;
        if self.step == self.lesson().steps.len() {
            (self.lesson, self.step) = ((self.lesson + 1) % self.lessons.len(), 0);
        }
    }

    pub fn previous(&mut self) {
        if self.step == 0 {
            self.lesson = (self.lesson + self.lessons.len() - 1) % self.lessons.len();
            self.step = self.lesson().steps.len();
        }
        self.step -= 1;
    }

    pub fn rewind(&mut self) {
        (self.lesson, self.step) = (0, 0);
    }

    /// Takes a new version of the lesson, and keeps the place in it.
    pub fn revise(&mut self, lesson: Lesson) {
        self.step = self.step.min(lesson.steps.len() - 1);
        self.lessons[self.lesson] = lesson;
    }
}

/// Times are in seconds.
pub struct Kiosk {
    patience: f64,
    step_began: Option<f64>,
    /// When a visitor last did something, until the kiosk has reset.
    touched: Option<f64>,
}

#[derive(Debug, PartialEq)]
pub enum Cue {
    Next,
    Reset,
    /// Nothing is due for so long.
    Wait(f64),
}

impl Kiosk {
    pub fn new(patience: f64) -> Self {
        Self { patience, step_began: None, touched: None }
    }

    pub fn touch(&mut self, now: f64) {
        self.touched = Some(now);
    }

    /// The tour runs by itself, but not while a visitor is using it.
    pub fn cue(&mut self, now: f64, step_seconds: f64) -> Cue {
        let (due, cue) = match self.touched {
            Some(touched) => (touched + self.patience, Cue::Reset),
            None => (*self.step_began.get_or_insert(now) + step_seconds, Cue::Next),
        };
        if now < due {
            return Cue::Wait(due - now);
        }
        (self.step_began, self.touched) = (Some(now), None);
        cue
    }
}
