//! Reading what users bring, and writing without ever damaging a file.

pub mod cells;
mod document;
mod header;
mod layout;
mod output;
mod records;
mod rows;
mod sheet;
mod spelling;
mod text;

pub use document::{Document, Places, deserialize, is_within, known_keys, value_at};
pub use header::{Heading, Recognition};
pub use output::{AtomicFile, Stdout, folder_of};
pub use records::RowFormat;
pub use rows::Rows;
pub use sheet::{Column, Sheet};
pub use spelling::suggestion;
pub use text::Text;
