//! Tables for booktabs and longtable, which run over pages and are cut to the page's width.

use itertools::Itertools;

use super::text;
use crate::number::looks_numeric;

/// How many digits fit across the article class's 345 pt, at 4.25 pt each in footnote size.
const PAGE_WIDTH: usize = 81;
/// The 8 pt between two columns, in digits.
const COLUMN_GAP: usize = 2;
/// Longer text wraps at this width, so that two such columns and a few numbers fit a page.
const WRAP_WIDTH: usize = 26;
/// Text is cut after this many characters, since a row cannot run over pages.
const MAX_CHARACTERS: usize = 400;

pub(super) struct Cell {
    source: String,
    /// Roughly, in digits.
    width: usize,
    is_number: bool,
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
        let ems = WRAP_WIDTH / 2;
        Self {
            source: format!(r"\parbox[t]{{{ems}em}}{{\raggedright\strut {words}\strut}}"),
            width: WRAP_WIDTH,
            is_number: false,
        }
    }

    /// From digits such as `-0.25`, `49/76` or `1.5e-9`.
    pub fn number(digits: &str) -> Self {
        let digits = digits.replace(['−', '–'], "-");
        let (formula, width) = match digits.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (
                format!(r"{mantissa} \times 10^{{{exponent}}}"),
                digits.len() + "×10".chars().count(),
            ),
            None => (digits.clone(), digits.len()),
        };
        Self::formula(&formula, width)
    }

    /// From LaTeX of our own for math mode.
    pub fn formula(source: &str, width: usize) -> Self {
        Self {
            source: format!("${source}$"),
            width,
            is_number: true,
        }
    }

    /// A number if the text is one, and otherwise text.
    pub fn any(text: &str) -> Self {
        let is_fraction_with_exponent = text.contains('/') && text.contains(['e', 'E']);
        if looks_numeric(text) && text.len() <= WRAP_WIDTH && !is_fraction_with_exponent {
            Self::number(text)
        } else {
            Self::text(text)
        }
    }

    /// The number, marked as rounded.
    pub fn approximate(self) -> Self {
        Self {
            source: format!(r"${{\approx}}{}", &self.source[1..]),
            width: self.width + 2,
            ..self
        }
    }
}

pub(super) struct Table {
    pub header: Vec<Cell>,
    /// A short row ends in empty cells.
    pub rows: Vec<Vec<Cell>>,
    /// How many columns at the left say what a row is about, and so stand in every part.
    pub key_columns: usize,
}

impl Table {
    /// The file's text. `note` becomes a comment, one line for each of its lines.
    pub fn source(&self, note: &str) -> String {
        let mut source = String::from("% Needs \\usepackage{booktabs,longtable}.\n");
        for line in note.lines() {
            source += &format!("% {line}\n");
        }
        source += "\\begingroup\\footnotesize\\setlength{\\tabcolsep}{4pt}\n";
        for columns in self.parts() {
            source += &self.longtable(&columns);
        }
        source + "\\endgroup\n"
    }

    fn cells_in(&self, column: usize) -> impl Iterator<Item = &Cell> {
        self.rows.iter().filter_map(move |row| row.get(column))
    }

    fn width_of(&self, column: usize) -> usize {
        let widths = self.cells_in(column).map(|cell| cell.width);
        widths.fold(self.header[column].width, usize::max) + COLUMN_GAP
    }

    /// The columns of each part, where the table is too wide to be one.
    fn parts(&self) -> Vec<Vec<usize>> {
        let keys = (0..self.key_columns.min(self.header.len())).collect_vec();
        let keys_width: usize = keys.iter().map(|&column| self.width_of(column)).sum();
        let mut parts = Vec::new();
        let mut part = keys.clone();
        let mut used = keys_width;
        for column in keys.len()..self.header.len() {
            let width = self.width_of(column);
            if used + width > PAGE_WIDTH + COLUMN_GAP && part.len() > keys.len() {
                parts.push(std::mem::replace(&mut part, keys.clone()));
                used = keys_width;
            }
            part.push(column);
            used += width;
        }
        parts.push(part);
        parts
    }

    fn longtable(&self, columns: &[usize]) -> String {
        let alignment = |&column: &usize| {
            let mut filled = self.cells_in(column).filter(|cell| cell.width > 0);
            if filled.all(|cell| cell.is_number) {
                'r'
            } else {
                'l'
            }
        };
        let line = |cells: &[Cell]| {
            let source = |&column: &usize| cells.get(column).map_or("", |cell| &cell.source);
            format!("{} \\\\\n", columns.iter().map(source).join(" & "))
        };
        let alignments: String = columns.iter().map(alignment).collect();
        let header = line(&self.header);
        let body: String = self.rows.iter().map(|row| line(row)).collect();
        format!(
            "\\begin{{longtable}}{{@{{}}{alignments}@{{}}}}\n\
             \\toprule\n{header}\\midrule\n\\endhead\n\\bottomrule\n\\endfoot\n\
             {body}\\end{{longtable}}\n"
        )
    }
}
