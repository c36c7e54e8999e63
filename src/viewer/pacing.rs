//! When a window or a page draws its next frame, and for how long it tries again after frames that fail.

use std::time::Duration;

use crate::error::Result;
use crate::platform::Instant;

/// A driver that has been reset may take some seconds to come back.
pub const RETRY: Duration = Duration::from_millis(500);
const MOST_FAILURES: u32 = 30;

#[derive(Default)]
pub struct Pacing {
    wanted: Option<Instant>,
    earliest: Option<Instant>,
    /// How many frames in a row have failed.
    pub failures: u32,
}

impl Pacing {
    pub fn want_frame(&mut self, when: Instant) {
        self.wanted = Some(self.wanted.map_or(when, |wanted| wanted.min(when)));
    }

    pub fn due(&self) -> Option<Instant> {
        self.wanted.and(self.wanted.max(self.earliest))
    }

    /// Whether a frame is due by now. It is then no longer wanted.
    pub fn take_due(&mut self) -> bool {
        self.due().is_some_and(|due| due <= Instant::now()) && self.wanted.take().is_some()
    }

    /// Takes the outcome of a frame: whether it should be drawn again. The next may follow `gap` after `since`.
    /// Fails if it is time to give up.
    pub fn record(&mut self, drawn: Result<bool>, since: Instant, gap: Duration) -> Result<()> {
        self.failures = if drawn.is_ok() { 0 } else { self.failures + 1 };
        self.earliest = Some(since + if self.failures > 1 { RETRY } else { gap });
        match drawn {
            Ok(false) => {}
            Err(error) if self.failures > MOST_FAILURES => return Err(error),
            _ => self.want_frame(since),
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    #[test]
    fn a_failed_frame_is_tried_again_at_once_then_slowly_and_not_for_ever() {
        let (mut pacing, now, gap) = (Pacing::default(), Instant::now(), Duration::from_millis(30));
        let mut record = |drawn| pacing.record(drawn, now, gap).map(|()| pacing.due());
        let lost = || Err(Error::failure("lost"));
        assert_eq!(record(Ok(false)), Ok(None));
        assert_eq!(record(lost()), Ok(Some(now + gap)));
        assert_eq!(record(lost()), Ok(Some(now + RETRY)));
        assert_eq!(record(Ok(true)), Ok(Some(now + gap)));
        assert_eq!((0..).position(|_| record(lost()).is_err()), Some(MOST_FAILURES as usize));
    }
}
