//! What it is worth to know the traffic, and the exact price of trusting one prediction.

use itertools::Itertools;
use minijinja::context;

use super::contents::Contents;
use super::table::{ReportTable, cells};
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::monitor::Monitor;
use crate::number::{Number, Rational, parse_rational};
use crate::policy::{self, Outcome, Predicted};

/// The template names these too.
const K: u64 = 5;
const BETA: &str = "0.9";
const PREDICTED_K: u64 = 3;
const PREDICTED_BETA: &str = "1/2";
/// From c(k) down to greedy's guarantee.
const ROBUSTNESS: [&str; 5] = ["7/12", "11/20", "1/2", "5/12", "1/4"];

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    contents.begin("known-traffic", "When the traffic is known");
    let (light, heavy) = (solved("0.5", "lognormal:1")?, solved("2", "lognormal:3")?);
    let is_in_order = |it: &Outcome| {
        it.greedy.approx() <= it.best.approx() && it.best.approx() <= it.preemptive.approx()
    };
    contents.check(
        "the best policy earns between greedy and opt*",
        is_in_order(&light) && is_in_order(&heavy),
    );
    let share = |reward: &Number| format!("{:.2}", reward.approx() / heavy.preemptive.approx());
    let known = context! {
        light_gain => format!("{:.2}%", 100.0 * light.gain.value),
        heavy_best => share(&heavy.best),
        heavy_greedy => share(&heavy.greedy),
    };
    contents.value("known_traffic", known);
    add_frontier(contents)
}

fn solved(load: &str, values: &str) -> Result<Outcome> {
    let options = policy::Options::default().with_values(values.parse()?);
    let (mix, load) = (Lengths::short_and_long(K)?.into(), parse_rational(load)?);
    policy::solve(&mix, &BETA.parse()?, &load, &options, &Monitor::default())
}

fn add_frontier(contents: &mut Contents) -> Result<()> {
    let beta: Beta = PREDICTED_BETA.parse()?;
    let tight = beta.span(PREDICTED_K) / Rational::from(PREDICTED_K);
    let greedy = beta.pow(PREDICTED_K - 1);
    let header = &[
        "r",
        "best consistency",
        "one coin",
        "law of the lag",
        "attained",
    ];
    let mut table = ReportTable::new("frontier", header);
    for robustness in ROBUSTNESS {
        let robustness = parse_rational(robustness)?;
        let point = Predicted::new(PREDICTED_K, &beta, &robustness);
        let is_attained = point.is_attained(&beta, &robustness)?;
        let check = contents.check("a law for eager's lag attains the frontier", is_attained);
        // Greedy keeps all of the prediction, and `phase` keeps c(k) of it.
        let of_phase = (&robustness - &greedy) / (&tight - &greedy);
        let one_coin = Rational::ONE - of_phase * (Rational::ONE - &tight);
        let lags = point.lags.iter().join(", ");
        table.push(cells![robustness, point.consistency, one_coin, lags, check]);
    }
    contents.table(table);
    Ok(())
}
