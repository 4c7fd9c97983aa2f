//! The text of `bounds`.

use std::fmt;

use super::columns::{row, write_columns};
use crate::ceilings::sweep::Table;

const PLACES: usize = 9;

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns = self.columns();
        let mut header = row!["k", "beta"];
        header.extend(columns.iter().map(|column| column.name.into()));
        let mut rows = vec![header];
        for point in &self.rows {
            let mut cells = row![point.k, point.beta_text()];
            for column in &columns {
                cells.push(column.digits(point, PLACES).unwrap_or("-".into()));
            }
            rows.push(cells);
        }
        write_columns(f, rows)?;
        writeln!(
            f,
            "\nGuarantees (greedy, a2, tight) are rounded down and ceilings up, \
             so each entry is a true bound."
        )?;
        if let Some(spread) = &self.spread {
            writeln!(
                f,
                "With values from 1 to {spread}, the best ratio is at least tight and \
                 greedy_spread, and at most ceiling_spread, which the checker proved."
            )?;
        }
        match self.worst_gap() {
            Some(gap) if self.agrees() => writeln!(
                f,
                "The LPs agree with the closed forms wherever they ran; \
                 Theorem 4's to within {gap}."
            ),
            Some(_) => writeln!(f, "An LP CONTRADICTS its closed form; --json says where."),
            None => writeln!(f, "No k here is small enough for the LPs."),
        }
    }
}
