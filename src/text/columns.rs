//! Aligned columns.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::number::Number;

/// The spaces between two columns.
const GAP: usize = 2;
/// Room for two numbers of ten digits and the stroke between them.
const MAX_FRACTION_LENGTH: usize = 21;

/// The text, with spaces after it up to `width` terminal cells.
pub(super) fn padded(text: &str, width: usize) -> String {
    let spaces = " ".repeat(width.saturating_sub(text.width()));
    format!("{text}{spaces}")
}

/// The width of each column's widest cell. Rows may differ in length.
fn column_widths(rows: &[Vec<String>]) -> Vec<usize> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut widths = vec![0; columns];
    for row in rows {
        for (column, cell) in row.iter().enumerate() {
            widths[column] = widths[column].max(cell.width());
        }
    }
    widths
}

/// Writes the rows, indented and with their cells aligned on the left.
pub(super) fn write_columns(
    f: &mut fmt::Formatter<'_>,
    rows: impl IntoIterator<Item = Vec<String>>,
) -> fmt::Result {
    let rows: Vec<Vec<String>> = rows.into_iter().collect();
    let widths = column_widths(&rows);
    for row in &rows {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(&widths) {
            line += &padded(cell, width + GAP);
        }
        writeln!(f, "  {}", line.trim_end())?;
    }
    Ok(())
}

/// A number for a table's cell: a short fraction, or else digits marked as rounded.
pub(super) fn brief(number: &Number) -> String {
    match number.short_fraction() {
        Some(fraction) if fraction.len() <= MAX_FRACTION_LENGTH => fraction,
        _ => format!("≈{}", number.rounded(9)),
    }
}

/// `1 job`, `2 jobs`.
pub(super) fn counted(count: u64, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

/// Builds a row of cells from anything that displays.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(super) use row;
