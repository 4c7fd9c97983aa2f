//! What a simulation estimated.

use itertools::Itertools;

use super::tally::Tally;
use super::{Mix, Values};
use crate::algorithms::Player;
use crate::error::printable;
use crate::model::{Beta, Instance, Lengths};
use crate::traffic::{Log, Reading, Summary};

/// An interval rests on the runs in which the algorithm lost something, and needs about this many.
const ENOUGH_LOSING_RUNS: u64 = 30;

/// One algorithm at one load. Its floats are estimates, and no bounds, except for `guarantee`.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Row {
    /// The algorithm's name.
    pub algorithm: String,
    /// The work that arrives in a step, on average.
    pub load: f64,
    /// The total expected reward over the total `opt`.
    pub share: f64,
    /// The low end of a 95% interval for the share.
    pub low: f64,
    /// Its high end.
    pub high: f64,
    /// The least ratio in one run.
    pub worst: f64,
    /// The run that had it, counted from 0.
    pub worst_run: u64,
    /// The ratio that the algorithm keeps on every instance, if one is known.
    pub guarantee: Option<f64>,
    /// The runs in which it earned less than `opt`.
    pub losing_runs: u64,
    /// The runs in which `opt` was only enclosed. There `low` counts the enclosure's upper end,
    /// and the other figures its lower end, which is the best schedule found.
    pub enclosed_runs: u64,
    /// The runs in which its coins were drawn, as they had too many outcomes to follow. There
    /// `worst` is the ratio of one outcome, and may be below the guarantee.
    pub drawn_runs: u64,
}

impl Row {
    /// `None` if no run had a job.
    pub(super) fn new(player: &Player, load: f64, tally: &Tally) -> Option<Self> {
        let (worst, worst_run) = tally.worst?;
        let profile = player.profile();
        let guarantee = profile.guarantee.as_ref();
        let against_opt = guarantee.filter(|guarantee| guarantee.against.is_none());
        Some(Self {
            algorithm: profile.name.clone(),
            load,
            share: tally.share(),
            low: tally.low(),
            high: tally.high(),
            worst,
            worst_run,
            guarantee: against_opt.map(|guarantee| guarantee.ratio.approx()),
            losing_runs: tally.losing_runs,
            enclosed_runs: tally.enclosed_runs,
            drawn_runs: tally.drawn_runs,
        })
    }
}

/// The algorithms' shares of `opt`.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The lengths, each once.
    pub lengths: Lengths,
    /// The lengths with their repeats, which are weights.
    pub mix: Mix,
    /// The discount.
    pub beta: Beta,
    /// The law of the values.
    pub values: Values,
    /// The seed of the traffic.
    pub seed: u64,
    /// The runs that were made at each load.
    pub runs: u64,
    /// Jobs arrive at the steps before this one, by which the discount has fallen to 1e-6.
    pub steps: u64,
    /// Always true: the rows are estimates from a sample, and prove nothing.
    pub estimate: bool,
    /// Whether it was stopped before all its runs.
    pub interrupted: bool,
    /// By load and then by algorithm, both in the order given.
    pub rows: Vec<Row>,
    /// Reasons to trust the rows less, one sentence each.
    pub caveats: Vec<String>,
    /// Why each of the other default algorithms was left out.
    pub skipped: Vec<String>,
    /// The fit, if the traffic is a log's. Then `mix` only names the lengths.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub traffic: Option<Summary>,
    /// How that log was read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reading: Option<Reading>,
    #[serde(skip)]
    pub(super) log: Option<Log>,
}

impl Outcome {
    /// The row of this algorithm at this load, if it was run.
    pub fn row(&self, algorithm: &str, load: f64) -> Option<&Row> {
        let mut rows = self.rows.iter();
        rows.find(|row| row.algorithm == algorithm && row.load == load)
    }

    /// Draws the instance of one run again, such as a row's `worst_run`. It is `None` if nothing of
    /// any value arrived, or if this load was not simulated.
    pub fn instance(&self, load: f64, run: u64) -> Option<Instance> {
        self.rows.iter().find(|row| row.load == load)?;
        let traffic = super::Traffic {
            mix: &self.mix,
            values: &self.values,
            log: self.log.as_ref(),
            steps: self.steps,
            seed: self.seed,
        };
        traffic.instance(load, run).ok()?
    }
}

pub(super) fn caveats(rows: &[Row], values: &Values) -> Vec<String> {
    let mut caveats = Vec::new();
    if values.has_heavy_tail() {
        caveats.push(format!(
            "{values} has a heavy tail, so the intervals may hold less often than 95%."
        ));
    }
    let seldom_losing = rows
        .iter()
        .filter(|row| row.losing_runs < ENOUGH_LOSING_RUNS);
    let names = seldom_losing
        .map(|row| printable(&row.algorithm))
        .unique()
        .join(", ");
    if !names.is_empty() {
        caveats.push(format!(
            "An interval may be too narrow where fewer than {ENOUGH_LOSING_RUNS} runs lost \
             anything, as for {names}."
        ));
    }
    let drawn = rows.iter().filter(|row| row.drawn_runs > 0);
    let names = drawn
        .map(|row| printable(&row.algorithm))
        .unique()
        .join(", ");
    if !names.is_empty() {
        caveats.push(format!(
            "The coins of {names} fall in too many ways to follow, so they were drawn. The \
             interval allows for that, but the worst run includes bad luck."
        ));
    }
    let enclosed = rows.iter().filter(|row| row.enclosed_runs > 0);
    let loads = enclosed.map(|row| row.load).dedup().join(", ");
    if !loads.is_empty() {
        caveats.push(format!(
            "At load {loads}, opt was too costly in some runs and is only enclosed. The shares \
             are of the best schedules found, and the intervals allow for the whole enclosure."
        ));
    }
    caveats
}
