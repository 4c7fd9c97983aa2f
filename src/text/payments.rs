//! The text of `run --payments`.

use std::fmt;

use super::columns::{brief, row, write_columns};
use crate::error::printable;
use crate::incentives::{Lie, Pricing};
use crate::number::Number;

pub(super) fn write_payments(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    pricing: &Pricing,
) -> fmt::Result {
    let name = printable(name);
    writeln!(f, "\nPayments under {name}; revenue {}", pricing.revenue)?;
    let mut rows = vec![row!["job", "time", "payment"]];
    for job in &pricing.payments {
        rows.push(row![job.label, amount(&job.time), amount(&job.payment)]);
    }
    write_columns(f, rows)?;
    writeln!(f, "  {}", standing(pricing))
}

/// A payment is a difference, so its enclosure may be too wide for rounded digits.
pub(super) fn amount(number: &Number) -> String {
    match number.exact() {
        Some(_) => brief(number),
        None => number.to_string(),
    }
}

/// How far the payments make the algorithm truthful.
fn standing(pricing: &Pricing) -> &'static str {
    if pricing.ruled_out == Lie::ALL {
        return "No lie pays, on any instance: docs/incentives.md proves it.";
    }
    if pricing.ruled_out.contains(&Lie::Value) {
        return "No false bid pays, by docs/incentives.md. Other lies may: try search --lies.";
    }
    match pricing.monotone {
        Some(true) => "No false bid pays on this instance. Other lies may: try search --lies.",
        Some(false) => "NOT TRUTHFUL: a job here gets more time from a lower bid.",
        None => "The times are enclosures, which do not tell whether a false bid pays.",
    }
}
