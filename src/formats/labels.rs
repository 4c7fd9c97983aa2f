//! Writing users' names into files so that they read back unchanged.
//!
//! A character that a format cannot hold is written as its code, such as `\u{20}` for a space.

use super::spreadsheet::is_formula;
use super::table::is_total;
use crate::error::printable;

/// How every code begins.
const OPENING: &str = "\\u{";

/// The label, with a code for each character that `is_allowed` rejects. It is told what stands
/// before the character, the character, and what stands after it.
pub(super) fn encoded(label: &str, is_allowed: impl Fn(&str, char, &str) -> bool) -> String {
    let mut text = String::new();
    for (at, c) in label.char_indices() {
        let before = &label[..at];
        let after = &label[at + c.len_utf8()..];
        let passes_for_code = label[at..].starts_with(OPENING);
        if is_allowed(before, c, after) && !passes_for_code {
            text.push(c);
        } else {
            text.extend(c.escape_unicode());
        }
    }
    text
}

/// The character whose code begins the text, and the text after that code.
pub(super) fn leading_code(text: &str) -> Option<(char, &str)> {
    let inside = text.strip_prefix(OPENING)?;
    let (digits, rest) = inside.split_at(inside.find(|c: char| !c.is_ascii_hexdigit())?);
    let number = u32::from_str_radix(digits, 16).ok()?;
    Some((char::from_u32(number)?, rest.strip_prefix('}')?))
}

fn decoded(mut text: &str) -> String {
    let mut label = String::new();
    while let Some(first) = text.chars().next() {
        let (c, rest) = leading_code(text).unwrap_or((first, &text[first.len_utf8()..]));
        label.push(c);
        text = rest;
    }
    label
}

/// The rest of the cell, if it begins with an apostrophe that only says that it is text.
fn without_guard(cell: &str) -> Option<&str> {
    let rest = cell.strip_prefix('\'')?;
    (is_formula(rest) || is_total(rest)).then_some(rest)
}

/// The label for a table's cell. Readers trim cells, so spaces at the ends become codes.
pub(super) fn to_cell(label: &str) -> String {
    let cell = encoded(label, |before, c, after| {
        let is_outer_space = c.is_whitespace() && (before.is_empty() || after.is_empty());
        // The reader would join it to a next label such as `2)`.
        let opens_pair = c == '(' && before.is_empty() && !after.contains(')');
        let alone = c.to_string();
        !is_outer_space && !opens_pair && printable(&alone) == alone
    });
    match without_guard(&cell) {
        // This apostrophe is the label's own, and must not be taken off.
        Some(rest) => format!("{}{rest}", '\''.escape_unicode()),
        None => cell,
    }
}

/// The label that a table's cell holds.
pub(super) fn from_cell(cell: &str) -> String {
    decoded(without_guard(cell).unwrap_or(cell))
}
