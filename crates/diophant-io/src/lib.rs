//! Readers of the files that users give to diophant, in whatever way they were saved, and
//! the pictures and tables that it writes.
//!
//! ```
//! use diophant_io::{Source, read_numbers};
//! let source = Source::from_bytes("constants.txt", b"a = 0.69314 71805\r\nb = log(3)\r\n")?;
//! let list = read_numbers(&source)?;
//! assert_eq!(list.entries[1].name.as_deref(), Some("b"));
//! # Ok::<(), diophant_io::Error>(())
//! ```

mod events;
mod fields;
mod matrix;
mod numbers;
pub mod plot;
mod source;
mod units;
mod write;

pub use events::{EventFile, Selection, date_text, read_events};
pub use fields::split_list;
pub use matrix::{Matrix, read_matrix};
pub use numbers::{Entry, NumberList, read_number, read_numbers};
pub use source::{Error, Source, read_bytes};
pub use units::{Time, Times, unit_in_seconds};
pub use write::write_file;
