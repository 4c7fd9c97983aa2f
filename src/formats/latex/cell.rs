//! A cell of a table, with the room that it takes. Widths are in digits.

use itertools::Itertools;

use super::text;
use crate::number::looks_numeric;

/// Longer text wraps at this width, so that two such columns and a few numbers fit a page.
const WRAP_WIDTH: f64 = 26.0;
/// Text is cut after this many characters, since a row cannot run over pages.
const MAX_CHARACTERS: usize = 400;

pub(super) struct Cell {
    pub source: String,
    pub width: f64,
    /// At most this many.
    pub lines: usize,
    pub is_number: bool,
}

impl Cell {
    pub fn text(text: &str) -> Self {
        let mut shown: String = text.chars().take(MAX_CHARACTERS).collect();
        if shown.len() < text.len() {
            shown.push('…');
        }
        let width = text::width(&shown);
        if width > WRAP_WIDTH {
            return Self::wrapped(&shown);
        }
        Self {
            source: text::escaped(&shown),
            width,
            lines: 1,
            is_number: false,
        }
    }

    fn wrapped(text: &str) -> Self {
        let breakable = |word: &str| {
            if text::width(word) <= WRAP_WIDTH {
                return text::escaped(word);
            }
            let mut characters = word.chars().map(|c| text::escaped(&c.to_string()));
            characters.join(r"\allowbreak{}")
        };
        let words = text.split_whitespace().map(breakable).join(" ");
        // A digit is half an em wide.
        let ems = WRAP_WIDTH / 2.0;
        Self {
            source: format!(r"\parbox[t]{{{ems}em}}{{\raggedright\strut {words}\strut}}"),
            width: WRAP_WIDTH,
            // Any two lines in a row hold more than one would.
            lines: (2.0 * text::width(text) / WRAP_WIDTH).ceil() as usize,
            is_number: false,
        }
    }

    /// From digits such as `-0.25`, `49/76` or `1.5e-9`.
    pub fn number(digits: &str) -> Self {
        let digits = digits.replace(['−', '–'], "-");
        let width = text::width(&digits.replace('-', "−").replace(['e', 'E'], " × 10"));
        let formula = match digits.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => format!(r"{mantissa} \times 10^{{{exponent}}}"),
            None => digits,
        };
        Self::formula(&formula, width)
    }

    /// From LaTeX of our own for math mode.
    pub fn formula(source: &str, width: f64) -> Self {
        Self {
            source: format!("${source}$"),
            width,
            lines: 1,
            is_number: true,
        }
    }

    /// A number if the text is one, and otherwise text.
    pub fn any(text: &str) -> Self {
        let is_fraction_with_exponent = text.contains('/') && text.contains(['e', 'E']);
        if looks_numeric(text) && text::width(text) <= WRAP_WIDTH && !is_fraction_with_exponent {
            Self::number(text)
        } else {
            Self::text(text)
        }
    }

    /// The number, marked as rounded.
    pub fn approximate(self) -> Self {
        Self {
            source: format!(r"${{\approx}}{}", &self.source[1..]),
            width: self.width + text::width("≈"),
            ..self
        }
    }
}
