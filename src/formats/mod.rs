//! Reading and writing files. `docs/formats.md` describes each format.
//!
//! ```
//! let parsed = storybound::formats::parse_instance("Arrival;Length;Value\n0;3;2,5\n".as_bytes())?;
//! assert_eq!(parsed.value.jobs()[0].value().to_string(), "5/2");
//! # Ok::<(), storybound::Error>(())
//! ```

mod certificate;
mod decode;
mod files;
mod foreign;
mod instance;
mod json;
mod labels;
mod latex;
mod log;
mod markdown;
mod matrix;
mod spreadsheet;
mod table;

pub use certificate::saved_certificate;
pub(crate) use certificate::{STORED, files_within};
pub use files::{check_outputs, check_writable, read, write};
pub(crate) use files::{create_folder, ending};
pub use instance::{instance_text, parse_instance};
pub(crate) use latex::latex_text;
pub use latex::{bounds_latex, check_latex_path};
pub use log::{LogOptions, parse_log};
#[doc(hidden)]
pub use matrix::matrix_from_frame;
pub use matrix::{
    MatrixFile, MatrixOptions, check_matrix_path, matrix_text, parse_matrix, parse_matrix_with,
};
pub use spreadsheet::bounds_csv;
pub(crate) use spreadsheet::csv_text;

/// What a file held, and any doubts about how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed<T> {
    /// The contents.
    pub value: T,
    /// Readings that the user should know of, one sentence each.
    pub warnings: Vec<String>,
}

/// Reads one number exactly, written like `3`, `0.9`, `9/10` or `9e-1`.
pub fn parse_number(text: &str) -> crate::Result<crate::Rational> {
    crate::number::parse_rational(text)
}

/// Reads numbers that have commas between them, as [`parse_number`] reads each.
pub fn parse_numbers(text: &str) -> crate::Result<Vec<crate::Rational>> {
    text.split(',').map(parse_number).collect()
}
