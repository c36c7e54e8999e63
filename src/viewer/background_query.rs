//! A function that runs in the background, for answers that the window must not wait for.

use std::time::Duration;

use flume::{Receiver, Sender, unbounded};

use crate::platform::{Instant, background};

/// Asks for one more frame, from any thread. With no delay at all, egui would draw two.
pub fn wake(context: &egui::Context) {
    context.request_repaint_after(Duration::from_micros(1));
}

/// Only the newest question is answered, and each only once.
pub struct BackgroundQuery<Q, A> {
    asked: Option<Q>,
    answered: Option<(Q, A)>,
    questions: Sender<Q>,
    answers: Receiver<(Q, A)>,
}

impl<Q: Clone + PartialEq + Send + 'static, A: Send + 'static> BackgroundQuery<Q, A> {
    /// It rests for `pause` after each answer, which leaves the processor to the picture.
    pub fn new(context: &egui::Context, pause: Duration, mut work: impl FnMut(&Q) -> A + Send + 'static) -> Self {
        let ((questions, inbox), (outbox, answers)) = (unbounded(), unbounded());
        let context = context.clone();
        background::spawn(async move || {
            while let Ok(first) = background::receive(&inbox, None).await {
                let question = inbox.try_iter().last().unwrap_or(first);
                let (started, answer) = (Instant::now(), work(&question));
                if outbox.send((question, answer)).is_ok() {
                    wake(&context);
                    background::rest(pause, started.elapsed()).await;
                }
            }
        });
        Self { asked: None, answered: None, questions, answers }
    }

    /// The newest answer, which may be to an earlier question.
    pub fn latest(&mut self, question: &Q) -> Option<&A> {
        if self.asked.as_ref() != Some(question) && self.questions.send(question.clone()).is_ok() {
            self.asked = Some(question.clone());
        }
        self.answered = self.answers.try_iter().last().or(self.answered.take());
        self.answered.as_ref().map(|(_, answer)| answer)
    }

    /// The answer to this very question, once it is there.
    pub fn exact(&mut self, question: &Q) -> Option<&A> {
        self.latest(question);
        self.answered.as_ref().filter(|(answered, _)| answered == question).map(|(_, answer)| answer)
    }
}
