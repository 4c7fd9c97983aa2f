//! The one font. It ships inside the binary, so that figures need no system font.

use std::sync::LazyLock;

use ttf_parser::Face;
use unicode_width::UnicodeWidthChar;

pub(super) const FAMILY: &str = "DejaVu Sans";
/// The size of all text, in a sketch's units. It prints at 7.5 points, as a paper's footnotes do.
pub(super) const SIZE: f64 = 12.5;
/// From one line of text to the next.
pub(super) const LINE: f64 = 16.0;
/// What another font may take for each terminal cell of a character that ours lacks, in ems.
const FOREIGN_CELL: f64 = 0.6;

static FACE: LazyLock<Face> =
    LazyLock::new(|| Face::parse(file(), 0).expect("the built-in font is well formed"));

pub(super) fn file() -> &'static [u8] {
    dejavu::sans::regular()
}

/// Whether the font has every character of the text.
pub(super) fn covers(text: &str) -> bool {
    text.chars().all(|c| FACE.glyph_index(c).is_some())
}

fn advance(character: char) -> f64 {
    let glyph = FACE.glyph_index(character);
    let ems = match glyph.and_then(|glyph| FACE.glyph_hor_advance(glyph)) {
        Some(units) => f64::from(units) / f64::from(FACE.units_per_em()),
        None => FOREIGN_CELL * character.width().unwrap_or(0) as f64,
    };
    ems * SIZE
}

/// The text's width, before kerning and joining, which as a rule make it narrower.
pub(super) fn width(text: &str) -> f64 {
    text.chars().map(advance).sum()
}

/// The width of the widest text, or 0 if there is none.
pub(super) fn widest<T: AsRef<str>>(texts: impl IntoIterator<Item = T>) -> f64 {
    let widths = texts.into_iter().map(|text| width(text.as_ref()));
    widths.fold(0.0, f64::max)
}

/// Splits off a line that fits in `room`: at a space if there is one, and never empty.
fn first_line(text: &str, room: f64) -> (&str, &str) {
    let mut used = 0.0;
    let mut last_space = None;
    for (at, character) in text.char_indices() {
        if character == ' ' {
            last_space = Some(at);
        }
        used += advance(character);
        if used > room && at > 0 {
            return text.split_at(last_space.unwrap_or(at));
        }
    }
    (text, "")
}

/// The text in lines that fit in `room`. If it needs more than `most`, the last ends in `…`.
pub(super) fn wrapped(text: &str, room: f64, most: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut rest = text.trim();
    while !rest.is_empty() {
        let (line, after) = first_line(rest, room);
        if lines.len() + 1 == most && !after.is_empty() {
            let (line, _) = first_line(rest, room - advance('…'));
            lines.push(format!("{line}…"));
            break;
        }
        lines.push(line.to_string());
        rest = after.trim_start();
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_at_spaces_and_else_within_words() {
        let room = width("0000 0") + 0.1;
        assert_eq!(wrapped("1234 5 67", room, 9), ["1234 5", "67"]);
        assert_eq!(wrapped("1234567", room, 9), ["12345", "67"]);
        assert_eq!(wrapped("1234 56 7890 12", room, 2), ["1234", "56…"]);
        assert_eq!(wrapped("12", 0.0, 9), ["1", "2"]);
    }
}
