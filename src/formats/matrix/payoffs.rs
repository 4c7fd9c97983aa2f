//! The numbers in a table's cells, once its layout is known.

use itertools::Itertools;

use super::MatrixOptions;
use super::layout::MatrixLayout;
use super::pair::{ConstantSum, Pair};
use crate::error::{Error, Result, quoted};
use crate::formats::table::{Notation, Separator, is_number, split_pair};
use crate::number::{Rational, parse_rational};

/// The row player's payoffs.
pub(super) fn read(
    layout: &MatrixLayout,
    options: MatrixOptions,
    warnings: &mut Vec<String>,
) -> Result<Vec<Vec<Rational>>> {
    if !options.pairs {
        check_for_pairs(layout, warnings)?;
    }
    let usual_mark = layout.table.separator.usual_decimal_mark();
    let notation = Notation::of(usual_mark, layout.payoff_cells());
    let mut constant_sum = ConstantSum::default();
    let mut payoffs = Vec::new();
    for (at, row) in layout.body.iter().enumerate() {
        check_width(layout, at, options)?;
        let mut numbers = Vec::new();
        for column in layout.label_columns..layout.width() {
            let cell = row.cell(column);
            let payoff = if options.pairs {
                read_pair(cell).and_then(|pair| {
                    let payoff = constant_sum.payoff(pair, at, numbers.len());
                    payoff.map_err(|problem| Error::invalid("", problem))
                })
            } else {
                notation.number(cell)
            };
            numbers.push(payoff.map_err(|error| advised(error, layout, at, column, options))?);
        }
        payoffs.push(numbers);
    }
    Ok(payoffs)
}

fn read_pair(cell: &str) -> Result<Pair> {
    let Some([own, other]) = split_pair(cell) else {
        let problem = format!(
            "{} is not a pair; write it like (7, 3), or drop `pairs`",
            quoted(cell)
        );
        return Err(Error::invalid("", problem));
    };
    Ok(Pair {
        own: parse_rational(own)?,
        other: parse_rational(other)?,
    })
}

/// If every cell is like `7,3`, its comma may be a decimal mark or may part two players' payoffs.
fn check_for_pairs(layout: &MatrixLayout, warnings: &mut Vec<String>) -> Result<()> {
    let pairs = layout.payoff_cells().map(read_pair);
    let sums = pairs.map_ok(|pair| pair.own + pair.other);
    let Ok(distinct_sums) = sums.process_results(|sums| sums.dedup().count()) else {
        return Ok(());
    };
    let place = layout.table.place(&layout.body[0]);
    let separator = layout.table.separator;
    if separator == Separator::Comma || !layout.payoff_cells().all(is_number) {
        let problem = "every cell holds two numbers; use `pairs` if they are both players' \
            payoffs, or give one player's alone, with a point for decimals";
        return Err(Error::invalid(place, problem));
    }
    let doubt = "the commas were read as decimal marks";
    let advice = "use `pairs` if they are both players' payoffs, or else write points";
    if distinct_sums == 1 {
        warnings.push(format!(
            "{place}: {doubt}, but as pairs all cells have the same sum; {advice}"
        ));
    } else if separator.usual_decimal_mark() != ',' {
        warnings.push(format!(
            "{place}: {doubt}, but every cell has one; {advice}"
        ));
    }
    Ok(())
}

fn check_width(layout: &MatrixLayout, at: usize, options: MatrixOptions) -> Result<()> {
    let row = &layout.body[at];
    let width = layout.width();
    if row.cells.len() == width {
        return Ok(());
    }
    let first = layout.table.place(&layout.body[0]);
    let mut problem = format!("it has {} cells, and {first} has {width}", row.cells.len());
    if at == 1 && row.cells.len() == width + 1 && may_lack_header(layout, options) {
        problem += "; use `header` yes if that is a header";
    } else if at + 1 == layout.body.len() && row.cells.len() + 1 == width {
        problem += "; if the last row and column are maxima, minima or totals, delete them";
    }
    Err(Error::invalid(layout.table.place(row), problem))
}

fn may_lack_header(layout: &MatrixLayout, options: MatrixOptions) -> bool {
    layout.header.is_none() && options.header.is_none()
}

/// The error for a cell, with its place and with the options that would make sense of the cell.
fn advised(
    mut error: Error,
    layout: &MatrixLayout,
    at: usize,
    column: usize,
    options: MatrixOptions,
) -> Error {
    let row = &layout.body[at];
    let cell = row.cell(column);
    if let Error::Invalid { problem, .. } = &mut error {
        if !options.pairs && !is_number(cell) && split_pair(cell).is_some() {
            *problem += ", or use `pairs` if each cell has both players' payoffs";
        }
        if at == 0 && may_lack_header(layout, options) {
            *problem += ", or use `header` yes if this row is a header";
        }
        if column == 0 && options.labels.is_none() {
            *problem += ", or use `labels` yes if this column holds labels";
        }
    }
    let place = layout.table.place(row);
    error.within(format!("{place}, column {}", column + 1))
}
