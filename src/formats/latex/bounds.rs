//! The table of `bounds`.

use super::cell::Cell;
use super::table::LatexTable;
use crate::ceilings::sweep::{self, Column};
use crate::error::Result;
use crate::number::Rounding;

/// Six places let all the columns fit across a page.
const PLACES: usize = 6;

const NOTE: &str = "\
    The arrows say which way a column is rounded: guarantees down, and ceilings up.
tight is c(k), as the guarantee of phase; tight_lp is the ceiling on it that an LP proves.";

/// The sweep as a LaTeX table to `\input`, which needs the package booktabs, and longtable if it
/// is longer than a page.
///
/// Guarantees are rounded down and ceilings up, so every entry is still a true bound.
pub fn bounds_latex(table: &sweep::Table) -> Result<String> {
    let mut header = vec![Cell::formula("k", 1.2), Cell::formula(r"\beta", 1.3)];
    let columns = table.columns();
    header.extend(columns.iter().copied().map(title));
    let mut note = NOTE.to_string();
    if let Some(spread) = &table.spread {
        note += &format!("\ngreedy_spread and ceiling_spread are for values from 1 to {spread}.");
    }
    let table = LatexTable {
        header,
        rows: table.rows.iter().map(|row| cells(row, &columns)).collect(),
        key_columns: 2,
    };
    Ok(table.source(&note))
}

fn title(column: &Column) -> Cell {
    let arrow = match column.rounding {
        Rounding::Down => '↓',
        _ => '↑',
    };
    Cell::text(&format!("{}{arrow}", column.name))
}

fn cells(row: &sweep::Row, columns: &[&Column]) -> Vec<Cell> {
    let mut texts = vec![row.k.to_string(), row.beta_text()];
    for column in columns {
        texts.push(column.digits(row, PLACES).unwrap_or_default());
    }
    texts.iter().map(|text| Cell::any(text)).collect()
}
