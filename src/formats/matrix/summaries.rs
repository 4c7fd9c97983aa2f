//! A last row or column whose numbers sum up the others, as in a textbook's search for a saddle.

use itertools::Itertools;

use super::doubts::TO_KEEP;
use super::layout::MatrixLayout;
use super::words::names_a_summary;
use crate::matrix_game::MatrixGame;
use crate::number::{Rational, sum};

/// A row or a column of payoffs.
type Line<'a> = Vec<&'a Rational>;

/// Warns of each such row or column, unless its name has already given it away.
pub(super) fn warn(layout: &MatrixLayout, game: &MatrixGame, warnings: &mut Vec<String>) {
    let payoffs = game.payoffs();
    if payoffs.iter().all_equal() {
        return;
    }
    let (height, width) = payoffs.shape();
    let row = |i: usize| (0..width).map(|j| &payoffs[(i, j)]).collect();
    let column = |j: usize| (0..height).map(|i| &payoffs[(i, j)]).collect();

    // Where a table has both, the cell in which they meet may hold anything.
    let mut of_rows = summary((0..height - 1).map(row));
    let mut of_columns = summary((0..width - 1).map(column));
    if of_rows.is_none() || of_columns.is_none() {
        of_rows = summary((0..height).map(row));
        of_columns = summary((0..width).map(column));
    }

    let is_named = |labels: Vec<&str>| labels.last().is_some_and(|label| names_a_summary(label));
    let advice = format!("and was read as a move; delete it if it is a summary, or, {TO_KEEP}");
    if let Some(summary) = of_rows
        && !is_named(layout.column_labels())
    {
        warnings.push(format!(
            "the last column holds the {summary} of each row, {advice}"
        ));
    }
    if let Some(summary) = of_columns
        && !is_named(layout.row_labels())
    {
        warnings.push(format!(
            "the last row holds the {summary} of each column, {advice}"
        ));
    }
}

/// What the last entry of every line is of the entries before it. One line proves nothing.
fn summary<'a>(lines: impl ExactSizeIterator<Item = Line<'a>>) -> Option<&'static str> {
    if lines.len() < 2 {
        return None;
    }
    let mut candidates = vec!["minimum", "maximum", "sum", "mean"];
    for line in lines {
        let matched = summaries_matched(&line);
        candidates.retain(|name| matched.contains(name));
        if candidates.is_empty() {
            return None;
        }
    }
    Some(candidates[0])
}

fn summaries_matched(line: &Line) -> Vec<&'static str> {
    let [others @ .., last] = &line[..] else {
        return Vec::new();
    };
    if others.len() < 2 {
        return Vec::new();
    }
    let total = sum(others.iter().copied());
    let tests = [
        ("minimum", others.iter().min() == Some(last)),
        ("maximum", others.iter().max() == Some(last)),
        ("sum", total == **last),
        ("mean", total == *last * Rational::from(others.len())),
    ];
    let passed = tests.into_iter().filter(|(_, holds)| *holds);
    passed.map(|(name, _)| name).collect()
}
