//! Which of a film's frames one command makes.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use crate::error::{Error, Result};

/// `A..B`, where B is excluded and either may be left out, or the lone frame `N`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FrameRange {
    start: u32,
    end: Option<u32>,
}

impl FrameRange {
    /// The frames, in a film that has `count`.
    pub fn within(self, count: u32) -> Result<Range<u32>> {
        let end = self.end.unwrap_or(count);
        if self.start >= count || end > count {
            let message =
                format!("the film has only the {count} frames 0..{count}; animation.duration sets its length");
            return Err(Error::input(message).at(format_args!("--frames {self}")));
        }
        Ok(self.start..end)
    }
}

impl FromStr for FrameRange {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number =
            |text: &str| text.trim().parse::<u32>().map_err(|_| "expected A..B, such as 0..100, or one number");
        let bound = |text: &str| (!text.is_empty()).then(|| number(text)).transpose();
        let (start, end) = match text.split_once("..") {
            Some((start, end)) => (bound(start)?.unwrap_or(0), bound(end)?),
            None => (number(text)?, Some(number(text)?.saturating_add(1))),
        };
        if end.is_some_and(|end| end <= start) {
            return Err("that holds no frame: in A..B, B is excluded");
        }
        Ok(Self { start, end })
    }
}

impl fmt::Display for FrameRange {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}..{}", self.start, self.end.map(|end| end.to_string()).unwrap_or_default())
    }
}

/// `I/N`: every Nth frame, from frame I. Dealing them out in turn shares a film's costly stretches fairly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    pub fn holds(self, frame: u32) -> bool {
        frame % self.count == self.index
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('/').map(|(index, count)| (index.trim().parse(), count.trim().parse())) {
            Some((Ok(index), Ok(count))) if index < count => Ok(Self { index, count }),
            _ => Err("expected I/N, such as 0/4, where I counts from 0 and is less than N"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_and_shards_are_read_strictly() {
        let range = |text: &str| text.parse::<FrameRange>().ok().and_then(|range| range.within(10).ok());
        assert_eq!(["2..5", "..5", "7..", "9"].map(range), [2..5, 0..5, 7..10, 9..10].map(Some));
        for text in ["5..5", "5..2", "0..11", "10..", "-1..3", "1-3", "1..=3", "", "4294967295"] {
            assert_eq!(range(text), None, "{text}");
        }
        assert!(["4/4", "0/0", "1", "-1/2"].iter().all(|text| text.parse::<Shard>().is_err()));
        let shard: Shard = "1/3".parse().unwrap();
        assert_eq!((0..8).filter(|&frame| shard.holds(frame)).collect::<Vec<_>>(), [1, 4, 7]);
    }
}
