//! The best online policy for a known traffic, and the price of a guarantee.
//!
//! The policy is Harrison's index rule: a fixed priority, with a reserve price for each length. It
//! has no guarantee, so a linear program mixes it with algorithms that have one.
//!
//! ```
//! use storybound::{Lengths, Rational, policy};
//! let (mix, beta) = (Lengths::short_and_long(5)?.into(), "0.9".parse()?);
//! let options = policy::Options::default().with_values("1,1,1,50".parse()?);
//! let outcome = policy::solve(&mix, &beta, &Rational::from(2), &options, &Default::default())?;
//! assert!(outcome.greedy.is_surely_below(&outcome.best));
//! assert!(outcome.reserves[1].value > 1.0); // A cheap long job is never started.
//! # Ok::<(), storybound::Error>(())
//! ```

mod estimate;
mod hedge;
mod menu;
mod options;
mod outcome;
mod prediction;

use self::estimate::Estimate;
pub use self::options::Options;
pub(crate) use self::outcome::WORTHWHILE;
pub use self::outcome::{Gain, Mixture, Outcome, Part, Point, Reserve};
pub(crate) use self::prediction::Predicted;
use crate::algorithms::Player;
pub use crate::algorithms::informed::Rank;
use crate::error::Result;
use crate::model::Beta;
use crate::monitor::Monitor;
use crate::number::{Rational, to_float};
use crate::simulate::Traffic;
pub use crate::traffic::{Column, Log, Reading, Summary};
use crate::traffic::{Mix, Model, Values};

/// The best policy for the traffic of [`simulate`](crate::simulate) at one load.
pub fn solve(
    mix: &Mix,
    beta: &Beta,
    load: &Rational,
    options: &Options,
    monitor: &Monitor,
) -> Result<Outcome> {
    let values = &options.values;
    let model = Model::poisson(mix, values, beta, load)?;
    let estimate = if values.is_finite() {
        Estimate::proved(&model, monitor)?
    } else {
        Estimate::from_cells(&model, &Model::coarse(mix, values, beta, load)?, monitor)?
    };
    let traffic = Traffic::new(mix, values, None, beta, options.seed);
    let summary = Summary::of_law(beta, to_float(load));
    conclude(&model, estimate, &traffic, beta, summary, options, monitor)
}

/// The best policy for the traffic that fits a log. The options' `values` are not used.
pub fn solve_log(log: &Log, options: &Options, monitor: &Monitor) -> Result<Outcome> {
    let model = log.model(None)?;
    let estimate = Estimate::from_log(&model, log, monitor)?;
    let (mix, values) = (log.lengths().clone().into(), Values::logged(log));
    let traffic = Traffic::new(&mix, &values, Some(log), log.beta(), options.seed);
    let summary = log.summary().clone();
    conclude(
        &model,
        estimate,
        &traffic,
        log.beta(),
        summary,
        options,
        monitor,
    )
}

fn conclude(
    model: &Model,
    estimate: Estimate,
    traffic: &Traffic,
    beta: &Beta,
    summary: Summary,
    options: &Options,
    monitor: &Monitor,
) -> Result<Outcome> {
    let informed = model.informed(monitor)?;
    let hedging = hedge::Problem {
        informed: &informed,
        traffic,
        beta,
        load: summary.load,
        gain: estimate.gain.value,
    };
    let hedge = |robustness| hedging.solve(robustness, options.runs, monitor);
    let (mixture, player) = match options.robustness.as_ref().map(hedge).transpose()? {
        Some((mixture, player)) => (Some(mixture), player),
        None => (None, Player::new(informed.clone())),
    };
    let lengths = informed.lengths().as_slice().iter();
    let reserves = lengths.zip(&informed.ranks()[0].values);
    Ok(Outcome {
        lengths: informed.lengths().clone(),
        mix: traffic.mix.clone(),
        beta: beta.clone(),
        values: traffic.values.clone(),
        traffic: summary,
        reading: traffic.log.map(|log| log.reading().clone()),
        grouping: traffic.log.map(Log::grouping),
        estimate: !estimate.is_proved,
        decision: outcome::decision(&estimate.gain, mixture.as_ref()),
        best: estimate.rewards.best,
        greedy: estimate.rewards.greedy,
        preemptive: estimate.rewards.preemptive,
        gain: estimate.gain,
        reserves: reserves
            .map(|(&length, &value)| Reserve { length, value })
            .collect(),
        mixture,
        ranks: informed.ranks().to_vec(),
        player,
    })
}
