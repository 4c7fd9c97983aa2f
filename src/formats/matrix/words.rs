//! What a single cell of a table of payoffs may be, and what a line of such cells may be.

use crate::formats::table::is_number;

/// The corner cell of an export whose labels could be mistaken. It says that the first row and the
/// first column are labels, and that all else is payoffs.
pub(super) const DECLARING_CORNER: &str = "maximizer\\minimizer";

/// What spreadsheets and libraries write where a number has failed.
const FAILED_NUMBERS: [&str; 12] = [
    "nan", "inf", "infinity", "∞", "na", "n/a", "null", "#n/a", "#div/0!", "#value!", "#ref!",
    "#num!",
];
/// Corner cells which say that the first column is not payoffs.
const INDEX_NAMES: [&str; 5] = ["", "index", "id", "row", "unnamed: 0"];
/// Corner cells that suit a column of labels, but could name a move too.
const MOVE_NAMES: [&str; 8] = [
    "x", "strategy", "move", "action", "name", "no", "no.", "number",
];
/// Words in the name of a row or column that sums up the others.
const SUMMARY_WORDS: &str = "min max minimum maximum minima maxima minimums maximums rowmin colmax \
    minimax maximin minmax maxmin mean average avg total sum";

/// Whether the cell is anything but a number. A failed number is one too, so that it gets an error.
pub(super) fn is_text(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['-', '+', '\u{2212}']);
    !cell.is_empty() && !is_number(cell) && !is_among(&FAILED_NUMBERS, unsigned)
}

/// Whether the cell can name a row. An amount such as `$3` or `(3)` cannot.
pub(super) fn is_name(cell: &str) -> bool {
    is_text(cell) && (cell.contains(char::is_alphabetic) || !cell.contains(char::is_numeric))
}

/// Whether the cell is a name that could not be a slip of the hand in a number, as `1O` could.
pub(super) fn is_word(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['-', '+', '.']);
    let letters = cell.chars().filter(|c| c.is_alphabetic());
    is_name(cell) && (!unsigned.starts_with(char::is_numeric) || letters.count() > 1)
}

fn is_among(names: &[&str], cell: &str) -> bool {
    names.iter().any(|name| name.eq_ignore_ascii_case(cell))
}

pub(super) fn names_an_index(corner: &str) -> bool {
    is_among(&INDEX_NAMES, corner)
}

pub(super) fn names_the_moves(corner: &str) -> bool {
    is_among(&MOVE_NAMES, corner)
}

/// Whether the cell would be at home above a column of labels, as `move` or `Ann\Bob` would.
pub(super) fn suits_a_corner(cell: &str) -> bool {
    let names_both_players = is_word(cell) && cell.contains(['\\', '/']);
    names_an_index(cell) || names_the_moves(cell) || names_both_players
}

pub(super) fn names_a_summary(label: &str) -> bool {
    let label = label.to_lowercase();
    let mut words = label.split(|c: char| !c.is_alphabetic());
    words.any(|word| SUMMARY_WORDS.split(' ').any(|summary| summary == word))
}

/// The number, 0 or 1, from which the cells count up, if they do.
pub(super) fn counting_start<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<usize> {
    [0, 1].into_iter().find(|&start| {
        let mut numbered = cells.clone().zip(start..);
        numbered.all(|(cell, number)| cell == number.to_string())
    })
}

pub(super) fn counts<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    counting_start(cells).is_some()
}
