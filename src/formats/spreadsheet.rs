//! Writing CSV that is safe to open in a spreadsheet.

use crate::ceilings::sweep::Table;
use crate::error::printable;
use crate::number::looks_numeric;

/// Whether a spreadsheet would run the cell, as it would `=1+1`.
pub(super) fn is_formula(cell: &str) -> bool {
    cell.trim_start().starts_with(['=', '+', '-', '@']) && !looks_numeric(cell)
}

/// An apostrophe in front makes a formula text.
fn as_text(cell: &str) -> String {
    let cell = printable(cell);
    if is_formula(&cell) {
        format!("'{cell}")
    } else {
        cell
    }
}

pub(crate) fn csv_text<'a>(
    header: impl IntoIterator<Item = &'a str>,
    rows: impl IntoIterator<Item = Vec<String>>,
) -> String {
    let mut writer = csv::WriterBuilder::new()
        .flexible(true)
        .from_writer(Vec::new());
    let header = header.into_iter().map(String::from).collect();
    for row in std::iter::once(header).chain(rows) {
        writer
            .write_record(row.iter().map(|cell| as_text(cell)))
            .expect("writing to memory does not fail");
    }
    let bytes = writer.into_inner().unwrap_or_default();
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The sweep as CSV. A column from an LP is empty where that LP was not solved.
pub fn bounds_csv(table: &Table) -> String {
    let float = |value: f64| format!("{value:?}");
    let rows = table.rows.iter().map(|row| {
        let mut cells = vec![
            row.k.to_string(),
            float(row.beta),
            float(row.greedy),
            float(row.a2),
            float(row.theorem4),
            row.theorem4_lp.map(float).unwrap_or_default(),
            float(row.tight),
            row.tight_lp.map(float).unwrap_or_default(),
        ];
        if let Some(within) = &row.within_spread {
            cells.push(float(within.greedy_spread));
            cells.push(within.ceiling_spread.map(float).unwrap_or_default());
        }
        cells
    });
    let bounds = table.columns().into_iter().map(|column| column.name);
    csv_text(["k", "beta"].into_iter().chain(bounds), rows)
}
