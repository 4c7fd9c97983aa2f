//! A table of the page, and how bounds are rounded for it.

use std::fmt::Display;

use serde::Serialize;

use crate::formats::{csv_text, latex_text};
use crate::number::{Rational, Rounding, decimal};

/// Enough to tell each stored ceiling from c(k).
const DIGITS: usize = 6;

#[derive(Serialize)]
pub(super) struct ReportTable {
    pub name: &'static str,
    header: &'static [&'static str],
    rows: Vec<Vec<Cell>>,
    has_failure: bool,
}

#[derive(Clone, Serialize)]
pub(super) struct Cell {
    text: String,
    link: Option<String>,
    is_failure: bool,
}

/// Builds a row of cells.
macro_rules! cells {
    ($($cell:expr),* $(,)?) => { vec![$($crate::report::table::Cell::from($cell)),*] };
}
pub(super) use cells;

impl ReportTable {
    pub fn new(name: &'static str, header: &'static [&'static str]) -> Self {
        Self {
            name,
            header,
            rows: Vec::new(),
            has_failure: false,
        }
    }

    pub fn push(&mut self, row: Vec<Cell>) {
        self.has_failure |= row.iter().any(|cell| cell.is_failure);
        self.rows.push(row);
    }

    pub fn csv(&self) -> String {
        // A spreadsheet has no links, so it gets the name of a linked certificate's file.
        let text = |cell: &Cell| match &cell.link {
            Some(path) if path.starts_with("certificates/") => path.clone(),
            _ => cell.text.clone(),
        };
        let rows = self.rows.iter().map(|row| row.iter().map(text).collect());
        csv_text(self.header.iter().copied(), rows)
    }

    pub fn latex(&self) -> String {
        latex_text(self.header.iter().copied(), self.texts())
    }

    fn texts(&self) -> impl Iterator<Item = Vec<String>> {
        let text = |cell: &Cell| cell.text.clone();
        self.rows
            .iter()
            .map(move |row| row.iter().map(text).collect())
    }
}

impl<T: Display> From<T> for Cell {
    fn from(text: T) -> Self {
        Self {
            text: text.to_string(),
            link: None,
            is_failure: false,
        }
    }
}

impl Cell {
    pub fn failure(text: &str) -> Self {
        Self {
            is_failure: true,
            ..Self::from(text)
        }
    }

    /// The same cell, as a link to a file of the report or to an anchor.
    pub fn linked(self, target: String) -> Self {
        Self {
            link: Some(target),
            ..self
        }
    }
}

/// A guarantee's digits, which are still a guarantee.
pub(super) fn rounded_down(ratio: &Rational) -> String {
    padded(decimal(ratio, DIGITS, Rounding::Down))
}

/// A ceiling's digits, which are still a ceiling.
pub(super) fn rounded_up(ratio: &Rational) -> String {
    padded(decimal(ratio, DIGITS, Rounding::Up))
}

/// Puts back a ratio's final zeros, so that a column lines up.
fn padded(digits: String) -> String {
    match digits.strip_prefix("0.") {
        Some(places) => format!("0.{places:0<DIGITS$}"),
        None => digits,
    }
}
