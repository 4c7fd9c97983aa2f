//! A lag algorithm for a person to read: its modes, which follows which, and its rule.

use std::fmt;

use itertools::Itertools;

use super::columns::{row, write_columns};
use crate::certificate::GuaranteeCertificate;
use crate::certificate::guarantee::{Mixture, Mode, Plan, Route};
use crate::number::{Rational, to_float};

/// Each of the three tables stops after this many rows, which is about two screens.
const LISTED_ROWS: usize = 100;
/// The characters of the longest bar.
const BAR_WIDTH: f64 = 30.0;
/// A choice less likely than this would print as 0%. Such choices are left over from rounding.
const LEAST_SHOWN: f64 = 0.0005;

impl fmt::Display for GuaranteeCertificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "The modes. The algorithm trails opt* by a lag, first drawn from mode 0."
        )?;
        write_table(f, row!["mode", "lag", "probability"], bar_rows(&self.modes))?;

        writeln!(
            f,
            "\nThe mode of a job that interrupts another. Any other job has mode 0."
        )?;
        let header = row!["in mode", "length", "after units", "the new job's mode"];
        write_table(f, header, plans(&self.modes).flat_map(successor_rows))?;

        writeln!(
            f,
            "\nThe rule, when opt* begins a job. Each route shows the lag at each unit,"
        )?;
        writeln!(
            f,
            "and the job starts that many steps after the unit in brackets."
        )?;
        let header = row!["mode", "length", "lag", "route"];
        write_table(f, header, plans(&self.modes).flat_map(rule_rows))?;
        writeln!(f, "Shares are rounded, and those below 0.05% are left out.")
    }
}

fn write_table(
    f: &mut fmt::Formatter<'_>,
    header: Vec<String>,
    mut rows: impl Iterator<Item = Vec<String>>,
) -> fmt::Result {
    write_columns(
        f,
        std::iter::once(header).chain(rows.by_ref().take(LISTED_ROWS)),
    )?;
    if rows.next().is_some() {
        writeln!(f, "  and more; the guarantee file has them all")?;
    }
    Ok(())
}

/// Each plan, after its mode's number.
fn plans(modes: &[Mode]) -> impl Iterator<Item = (usize, &Plan)> {
    let numbered = modes.iter().enumerate();
    numbered.flat_map(|(index, mode)| mode.plans.iter().map(move |plan| (index, plan)))
}

fn bar_rows(modes: &[Mode]) -> impl Iterator<Item = Vec<String>> {
    let tallest = modes
        .iter()
        .flat_map(|mode| &mode.lags)
        .max()
        .map_or(1.0, to_float);
    modes.iter().enumerate().flat_map(move |(index, mode)| {
        mode.lags
            .iter()
            .map(to_float)
            .enumerate()
            .map(move |(lag, probability)| {
                let name = if lag == 0 {
                    index.to_string()
                } else {
                    String::new()
                };
                let bar = "█".repeat((BAR_WIDTH * probability / tallest).round() as usize);
                row![name, lag, format!("{probability:.4} {bar}")]
            })
    })
}

fn successor_rows((mode, plan): (usize, &Plan)) -> impl Iterator<Item = Vec<String>> {
    plan.then
        .iter()
        .zip(1..)
        .map(move |(mixture, done): (&Mixture, u64)| {
            let choices = mixture
                .iter()
                .map(|(weight, mode)| (weight, mode.to_string()));
            row![mode, plan.length, done, alternatives(choices.collect())]
        })
}

fn rule_rows((mode, plan): (usize, &Plan)) -> impl Iterator<Item = Vec<String>> {
    let length = plan.length;
    let possible = plan.routes.iter().filter(|(weight, _)| !weight.is_zero());
    let by_lag = possible.into_group_map_by(|(_, route)| route.lag_at(0, length));
    by_lag
        .into_iter()
        .sorted_by_key(|(lag, _)| *lag)
        .map(move |(lag, routes)| {
            let choices = routes
                .iter()
                .map(|(weight, route)| (weight, describe(route, length)));
            row![mode, length, lag, alternatives(choices.collect())]
        })
}

/// Such as `2 1 [0]` or `drop 3 3 2`. A long route keeps only what the rest follows from.
fn describe(route: &Route, length: u64) -> String {
    const LISTED_UNITS: u64 = 12;
    let lag = |unit: u64| match route.lag_at(unit, length) {
        lag if route.booking_unit() == Some(unit) => format!("[{lag}]"),
        lag => lag.to_string(),
    };
    match route.booking_unit() {
        Some(unit) if length > LISTED_UNITS => format!("{} at unit {unit}", lag(unit)),
        None if length > LISTED_UNITS => "drop".into(),
        Some(_) => (0..length).map(lag).join(" "),
        None => format!("drop {}", (0..length).map(lag).join(" ")),
    }
}

/// Such as `0 (25.0%) or 2 (75.0%)`, with each weight as its share of their sum.
fn alternatives(choices: Vec<(&Rational, String)>) -> String {
    let total = crate::number::sum(choices.iter().map(|(weight, _)| *weight));
    let shares = choices
        .into_iter()
        .map(|(weight, text)| (to_float(&(weight / &total)), text));
    let shown = shares
        .filter(|(share, _)| *share >= LEAST_SHOWN)
        .collect_vec();
    if let [(_, only)] = &shown[..] {
        return only.clone();
    }
    shown
        .iter()
        .map(|(share, text)| format!("{text} ({:.1}%)", 100.0 * share))
        .join(" or ")
}
