//! Reading what users bring, and writing without ever damaging a file.

mod output;
mod rows;

pub use output::{AtomicFile, Stdout};
pub use rows::{Column, Rows};
