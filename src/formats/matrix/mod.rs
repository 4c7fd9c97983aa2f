//! Matrix games: the choice among their formats.

mod brackets;
mod doubts;
mod export;
mod frame;
mod grid;
mod layout;
mod nfg;
mod pair;
mod payoffs;
mod summaries;
mod words;

pub use export::{check_matrix_path, matrix_text};
pub use frame::matrix_from_frame;
use itertools::Itertools;

use super::decode::decode;
use super::table::is_number;
use super::{Parsed, markdown};
use crate::error::{Error, Result};
use crate::matrix_game::MatrixGame;

/// What the caller knows about a table of payoffs. Whatever is left open is inferred.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct MatrixOptions {
    /// Whether the first row below any titles names the columns.
    pub header: Option<bool>,
    /// Whether the first column names the rows.
    pub labels: Option<bool>,
    /// Whether each cell holds both players' payoffs, as `7,3` or `(7, 3)`.
    pub pairs: bool,
}

/// A game from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MatrixFile {
    /// The game.
    pub game: MatrixGame,
    /// How the file was read, in one line: the size, the header, the labels and what was skipped.
    pub reading: String,
}

/// Reads a game from a table, a nested list or Gambit's `.nfg`, whichever the bytes hold.
pub fn parse_matrix(bytes: &[u8]) -> Result<Parsed<MatrixGame>> {
    let parsed = parse_matrix_with(bytes, &MatrixOptions::default())?;
    Ok(Parsed {
        value: parsed.value.game,
        warnings: parsed.warnings,
    })
}

/// Reads a game as [`parse_matrix`] does, with options, and says how it was read.
///
/// ```
/// use storybound::formats::{MatrixOptions, parse_matrix_with};
/// let mut options = MatrixOptions::default();
/// options.header = Some(true);
/// let file = parse_matrix_with(b"1,2,3\n3,-1,2\n-2,4,1\n", &options)?.value;
/// assert_eq!(file.game.column_labels(), ["1", "2", "3"]);
/// assert!(file.reading.starts_with("Read 2 × 3 payoffs"));
/// # Ok::<(), storybound::Error>(())
/// ```
pub fn parse_matrix_with(bytes: &[u8], options: &MatrixOptions) -> Result<Parsed<MatrixFile>> {
    let decoded = decode(bytes)?;
    let mut warnings = decoded.warnings;
    let mut text = decoded.value;
    // A Gambit file's comment may hold a code block of its own.
    if gambit_kind(&text).is_none() {
        text = markdown::unfenced(text, &mut warnings)?;
    }
    let value = match gambit_kind(&text) {
        Some("NFG") => read_nfg(&text)?,
        Some(_) => {
            let problem = "this is a game tree; export it from Gambit in strategic form (.nfg)";
            return Err(Error::invalid("line 1", problem));
        }
        None => grid::read(&text, *options, &mut warnings)?,
    };
    Ok(Parsed { value, warnings })
}

/// `NFG` or `EFG`, if the text begins as one of Gambit's files.
fn gambit_kind(text: &str) -> Option<&str> {
    let (kind, version) = text.split_whitespace().next_tuple()?;
    (matches!(kind, "NFG" | "EFG") && is_number(version)).then_some(kind)
}

fn read_nfg(text: &str) -> Result<MatrixFile> {
    let game = nfg::parse(text)?;
    let height = game.row_labels().len();
    let width = game.column_labels().len();
    let reading = format!("Read {height} × {width} payoffs of the first player in a Gambit file.");
    Ok(MatrixFile { game, reading })
}
