//! Splitting text into rows and cells at a given separator.

use std::borrow::Cow;

use super::cells::{is_entry, split_pair};
use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    Semicolon,
    Tab,
    Comma,
    Bar,
    Space,
    /// Two or more spaces, so that a cell may hold single ones.
    Gap,
}

impl Separator {
    /// Whether the cells are lined up with spaces, so that an empty one leaves no trace.
    pub fn is_spaced(self) -> bool {
        matches!(self, Self::Space | Self::Gap)
    }

    /// Spreadsheets save with semicolons where the comma is the decimal mark.
    pub fn usual_decimal_mark(self) -> char {
        if self == Self::Semicolon { ',' } else { '.' }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Semicolon => "semicolons",
            Self::Tab => "tabs",
            Self::Comma => "commas",
            Self::Bar => "bars",
            Self::Space => "spaces",
            Self::Gap => "wide spaces",
        }
    }

    fn delimiter(self) -> u8 {
        match self {
            Self::Semicolon => b';',
            Self::Tab | Self::Gap => b'\t',
            Self::Comma => b',',
            Self::Bar => b'|',
            Self::Space => b' ',
        }
    }

    /// The text with the one-byte delimiter between its cells.
    fn delimited(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::Comma if text.contains(", \"") => without_spaces_before_quotes(text).into(),
            Self::Space => text.replace('\t', " ").into(),
            Self::Gap => text.replace("  ", "\t").into(),
            _ => text.into(),
        }
    }
}

/// A space between a comma and an opening quote would make the quote part of the cell.
fn without_spaces_before_quotes(text: &str) -> String {
    let mut tight = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        // Every second piece is inside quotes, and is the user's own text.
        for (at, piece) in line.split_inclusive('"').enumerate() {
            match piece.strip_suffix(", \"") {
                Some(before) if at % 2 == 0 => tight.extend([before, ",\""]),
                _ => tight.push_str(piece),
            }
        }
    }
    tight
}

pub struct Row {
    /// From 1, as an editor counts.
    pub line: usize,
    /// Trimmed, and without empty cells at the end.
    pub cells: Vec<Box<str>>,
    /// Whether the line begins with `#`.
    pub is_marked: bool,
    /// Whether a rule is drawn under it, as under a header in Markdown.
    pub is_underlined: bool,
}

impl Row {
    /// The cell, or nothing if the row is shorter.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &**cell)
    }

    /// How many of the cells are numbers or pairs of them.
    pub fn numbers(&self) -> usize {
        self.texts().filter(|cell| is_entry(cell)).count()
    }
}

/// Visits each row that is neither empty nor a rule.
pub fn for_each_row(
    text: &str,
    separator: Separator,
    mut visit: impl FnMut(Row) -> Result<()>,
) -> Result<()> {
    let text = separator.delimited(text);
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator.delimiter())
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    let mut line = 1;
    let mut start = 0;
    let fault = |line: usize, problem: &str| Error::invalid(format!("line {line}"), problem);
    while reader
        .read_record(&mut record)
        .map_err(|cause| fault(line, &cause.to_string()))?
    {
        // The reader passes over empty lines, which count all the same.
        let end = reader.position().byte() as usize;
        let source = text[start..end].trim_start_matches('\n');
        line += end - start - source.len();
        if has_open_quote(source) {
            return Err(fault(line, "a quote opens here and never closes"));
        }
        let cells = cells_of(&record, separator);
        if !cells.is_empty() && !is_rule(source) {
            let next_line = text[end..].lines().next().unwrap_or("");
            visit(Row {
                line,
                cells,
                is_marked: source.trim_start().starts_with('#'),
                is_underlined: is_rule(next_line),
            })?;
        }
        line += source.matches('\n').count();
        start = end;
    }
    Ok(())
}

/// Whether the line is only drawn, as `|:--|--:|` or `+====+` is. A header may name moves such as
/// `--` and `++-`, and is no rule.
pub fn is_rule(line: &str) -> bool {
    let is_only = |signs: &str| line.trim().chars().all(|c| signs.contains(c));
    let is_markdown = is_only("|:- ") && line.contains('|') && line.contains('-');
    let has_stroke = || ["---", "===", "~~~"].iter().any(|run| line.contains(run));
    is_markdown || (is_only("|:-=~+ ") && has_stroke() && !line.contains("++"))
}

/// Whether the record ran on over several lines for want of a closing quote.
fn has_open_quote(source: &str) -> bool {
    source.trim_end().contains('\n') && source.matches('"').count() % 2 == 1
}

fn cells_of(record: &csv::StringRecord, separator: Separator) -> Vec<Box<str>> {
    let mut cells: Vec<Box<str>> = Vec::new();
    for cell in record.iter().map(str::trim) {
        if let Some(last) = cells.last_mut()
            && let Some(pair) = rejoined_pair(last, cell)
        {
            *last = pair.into();
        } else if !(cell.is_empty() && separator.is_spaced()) {
            cells.push(cell.into());
        }
    }
    while cells.last().is_some_and(|cell| cell.is_empty()) {
        cells.pop();
    }
    cells
}

/// The pair, if the separator has cut one such as `(7, 3)` into these two cells.
fn rejoined_pair(left: &str, right: &str) -> Option<String> {
    if !left.starts_with('(') {
        return None;
    }
    let joined = format!("{}, {right}", left.trim_end_matches(','));
    split_pair(&joined).is_some().then_some(joined)
}
