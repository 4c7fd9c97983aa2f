//! Aligned columns.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::number::Number;

/// The text, with spaces after it up to `width` terminal cells.
pub(super) fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

pub(super) fn write_columns(
    f: &mut fmt::Formatter<'_>,
    rows: impl IntoIterator<Item = Vec<String>>,
) -> fmt::Result {
    let rows: Vec<Vec<String>> = rows.into_iter().collect();
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.width())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0))
        .map(width)
        .collect();
    rows.iter().try_for_each(|row| {
        let line: String = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| padded(cell, width + 2))
            .collect();
        writeln!(f, "  {}", line.trim_end())
    })
}

/// A number for a table's cell: a short fraction, or else digits marked as rounded.
pub(super) fn brief(number: &Number) -> String {
    number
        .short_fraction()
        .filter(|fraction| fraction.len() <= 21)
        .unwrap_or_else(|| format!("≈{}", number.rounded(9)))
}

/// `1 job`, `2 jobs`.
pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Builds a row of cells from anything that displays.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(super) use row;
