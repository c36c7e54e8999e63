//! Reading users' files: text in any encoding, TOML documents and tables.

pub mod cells;
mod document;
mod header;
mod layout;
mod records;
mod rows;
mod sheet;
mod spelling;
mod text;

pub use document::{Document, Places, deserialize, is_within, known_keys, value_at};
pub use header::{Heading, Recognition};
pub use records::RowFormat;
pub use rows::Rows;
pub use sheet::{Column, Sheet};
pub use spelling::suggestion;
pub use text::Text;
