//! The text of `simulate`.

use std::fmt;

use super::columns::{counted, row, write_columns};
use super::log::{estimated, write_log};
use crate::error::printable;
use crate::simulate::{Outcome, Row};

/// The table has four decimals.
const SCALE: f64 = 1e4;
/// Keeps a guarantee such as 1/5 from showing as 0.1999 because its float is a little less.
const LAST_BIT: f64 = 1.0 + f64::EPSILON;

fn rounded(number: f64, round: fn(f64) -> f64) -> String {
    format!("{:.4}", round(number * SCALE) / SCALE)
}

/// An interval is rounded outwards, and a guarantee down.
fn cells(row: &Row, is_fitted: bool) -> Vec<String> {
    let (low, high) = (rounded(row.low, f64::floor), rounded(row.high, f64::ceil));
    let guarantee = row
        .guarantee
        .map(|ratio| rounded(ratio * LAST_BIT, f64::floor));
    row![
        if is_fitted {
            estimated(row.load)
        } else {
            row.load.to_string()
        },
        printable(&row.algorithm),
        rounded(row.share, f64::round),
        format!("{low} to {high}"),
        rounded(row.worst, f64::round),
        guarantee.as_deref().unwrap_or("none"),
    ]
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            mix,
            beta,
            values,
            seed,
            ..
        } = self;
        match self.reading.as_ref().zip(self.traffic.as_ref()) {
            Some((reading, fit)) => write_log(f, reading, fit, &self.lengths)?,
            None => writeln!(
                f,
                "Random traffic with lengths {mix} and values {values}, β = {beta}"
            )?,
        }
        let runs = counted(self.runs, "run");
        let steps = counted(self.steps, "step");
        writeln!(
            f,
            "Estimates from {runs} of {steps} at each load, with seed {seed}"
        )?;
        let header = row![
            "load",
            "algorithm",
            "share of opt",
            "95% interval",
            "worst run",
            "guarantee"
        ];
        let rows = self
            .rows
            .iter()
            .map(|row| cells(row, self.traffic.is_some()));
        write_columns(f, [header].into_iter().chain(rows))?;
        writeln!(f, "Only a guarantee holds on every instance.")?;
        for caveat in &self.caveats {
            writeln!(f, "{caveat}")?;
        }
        for reason in &self.skipped {
            writeln!(f, "Left out: {reason}")?;
        }
        if self.interrupted {
            writeln!(f, "INCOMPLETE: the simulation was stopped early.")?;
        }
        Ok(())
    }
}
