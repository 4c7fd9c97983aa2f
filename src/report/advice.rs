//! When to run greedy and when to hedge: the bounds at bounded values, beside random traffic.

use itertools::Itertools;
use minijinja::context;

use super::contents::Contents;
use super::table::{ReportTable, cells, rounded_down, rounded_up};
use crate::algorithms::BuiltIn;
use crate::ceilings::spreads::{AtSpread, Spreads};
use crate::error::Result;
use crate::model::{Beta, Lengths, Spread};
use crate::monitor::Monitor;
use crate::number::{Rounding, decimal};
use crate::plot::Figure;
use crate::simulate::{self, Outcome, Row};

const K: u64 = 5;
const BETA: &str = "0.9";
/// The spread that the prose quotes.
const QUOTED_SPREAD: u64 = 10;
const LOADS: &str = "0.25:2:0.25";
const ALGORITHMS: [BuiltIn; 3] = [BuiltIn::Greedy, BuiltIn::Eager, BuiltIn::Phase];
/// A run's ratio is a float, so it may lie this far below a guarantee that it meets.
const ROUNDING: f64 = 1e-9;

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    contents.begin("advice", "Real prices and real traffic");
    let (lengths, beta) = (Lengths::short_and_long(K)?, BETA.parse()?);
    contents.value("advice", context! { k => K, beta => BETA });
    add_prices(contents, &lengths, &beta)?;
    add_traffic(contents, &lengths, &beta)
}

fn add_prices(contents: &mut Contents, lengths: &Lengths, beta: &Beta) -> Result<()> {
    let spreads = Spreads::new(lengths, beta)?;
    let Spreads {
        tight,
        crossing,
        points,
    } = &spreads;
    let is_consistent = |point: &AtSpread| point.ceiling >= *(&point.greedy).max(tight);
    contents.check(
        "no ceiling for bounded values is below a guarantee",
        points.iter().all(is_consistent),
    );
    let is_on_its_side = |point: &AtSpread| point.greedy.cmp(tight) == crossing.cmp(&point.spread);
    contents.check(
        "greedy's guarantee crosses c(k) at the spread named",
        points.iter().all(is_on_its_side),
    );

    let mut table = ReportTable::new("spread", &["R", "greedy's guarantee", "c(k)", "ceiling"]);
    for point in points.iter().filter(|point| point.spread != *crossing) {
        let (greedy, ceiling) = (rounded_down(&point.greedy), rounded_up(&point.ceiling));
        table.push(cells![&point.spread, greedy, rounded_down(tight), ceiling]);
    }
    contents.table(table);
    let figure = Figure::spreads(lengths, beta, &spreads);
    let arguments = format!("ceiling --lengths {lengths} -b {beta} --across-spread");
    contents.figure("spread", &figure, &arguments)?;

    let quoted = AtSpread::new(Spread::new(QUOTED_SPREAD.into())?, lengths, beta)?;
    let digits = |number, rounding| decimal(number, 3, rounding);
    let prices = context! {
        crossing => digits(crossing.exact(), Rounding::Down),
        tight => digits(tight, Rounding::Down),
        spread => QUOTED_SPREAD,
        greedy => digits(&quoted.greedy, Rounding::Down),
        ceiling => digits(&quoted.ceiling, Rounding::Up),
    };
    contents.value("prices", prices);
    Ok(())
}

fn add_traffic(contents: &mut Contents, lengths: &Lengths, beta: &Beta) -> Result<()> {
    let options = simulate::Options::default().with_algorithms(ALGORITHMS);
    let outcome = simulate::compare(
        lengths,
        beta,
        &LOADS.parse()?,
        &options,
        &Monitor::default(),
    )?;
    let names = ALGORITHMS.iter().join(",");
    let arguments = format!("simulate -k {K} -b {BETA} --load {LOADS} -a {names}");
    contents.figure("traffic", &Figure::shares(&outcome)?, &arguments)?;

    let [greedy, eager, phase] = ALGORITHMS.map(|algorithm| rows_of(&outcome, algorithm));
    let is_ahead = |(greedy, eager): (&&Row, &&Row)| greedy.low > eager.high;
    contents.check(
        "on random traffic greedy is ahead of eager at each load",
        greedy.iter().zip(&eager).all(is_ahead),
    );
    let keeps_guarantee = |row: &Row| Some(row.worst + ROUNDING) >= row.guarantee;
    contents.check(
        "no run on random traffic is below a guarantee",
        outcome.rows.iter().all(keeps_guarantee),
    );

    let greedy_worst = greedy.iter().map(|row| row.worst).fold(1.0, f64::min);
    let traffic = context! {
        greedy => share_range(&greedy),
        eager => share_range(&eager),
        phase => share_range(&phase),
        greedy_worst => format!("{greedy_worst:.2}"),
        runs => outcome.runs,
    };
    contents.value("traffic", traffic);
    Ok(())
}

fn rows_of(outcome: &Outcome, algorithm: BuiltIn) -> Vec<&Row> {
    let name = algorithm.to_string();
    outcome
        .rows
        .iter()
        .filter(|row| row.algorithm == name)
        .collect()
}

/// The least and the greatest share over the loads, to the digits that the runs support.
fn share_range(rows: &[&Row]) -> String {
    let shares = rows.iter().map(|row| row.share);
    let (least, greatest) = shares.minmax().into_option().unwrap_or_default();
    format!("{least:.2} to {greatest:.2}")
}
