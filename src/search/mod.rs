//! Searching for the instance that hurts one algorithm most, or for [`lies`] that pay under it.
//!
//! ```
//! use storybound::{Lengths, Monitor, algorithms::BuiltIn, search};
//! let greedy = BuiltIn::Greedy.into();
//! let lengths = Lengths::short_and_long(3)?;
//! let beta = "1/2".parse()?;
//! let options = search::Options::default().with_jobs(3).with_horizon(4);
//! let outcome = search::worst_case(&greedy, &lengths, &beta, &options, &Monitor::default())?;
//! assert!(outcome.exhaustive);
//! assert_eq!(outcome.ratio.exact().unwrap().to_string(), "1/4");
//! # Ok::<(), storybound::Error>(())
//! ```

mod escalate;
mod exhaustive;
mod lies;
mod local;
mod objective;
mod options;
mod ordered;
mod shrink;

pub use lies::{LieWitness, Lies, Payoff, lies};
pub use options::{Against, Method, Options, Shard};

use self::objective::{Finding, Objective};
use crate::algorithms::{Contender, Guarantee};
use crate::error::{Error, Result};
use crate::model::{Beta, Instance, Lengths, Spread};
use crate::monitor::Monitor;
use crate::number::Number;
use crate::run;

/// The worst that a search found.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The algorithm's name.
    pub algorithm: String,
    /// What it was measured against.
    pub against: String,
    /// The lengths allowed.
    pub lengths: Lengths,
    /// The discount.
    pub beta: Beta,
    /// Values were from 1 to this, if they were bounded.
    pub spread: Option<Spread>,
    /// The method used. An algorithm that reads values gets `local` in place of `exhaustive`.
    pub method: Method,
    /// The most jobs in an instance, where the method has such a limit.
    pub jobs: Option<u64>,
    /// Jobs arrived before this time, where the method has such a limit.
    pub horizon: Option<u64>,
    /// The part of the search that was done, if it was split.
    pub shard: Option<Shard>,
    /// The number of instances covered.
    pub instances: u64,
    /// The lowest ratio.
    pub ratio: Number,
    /// If `exhaustive`, the lowest ratio with at most 1, 2, … jobs. An entry is `None` only if an
    /// algorithm in `against` earns nothing from so few.
    pub by_jobs: Option<Vec<Option<Number>>>,
    /// Whether `ratio` is the infimum over all instances of this size and all allowed values.
    pub exhaustive: bool,
    /// False if the search was stopped early.
    pub complete: bool,
    /// Whether the algorithm was seen to read values, and not only to compare jobs.
    pub reads_values: bool,
    /// An instance whose ratio is within a relative 1e-9 of `ratio`.
    pub witness: Instance,
    /// The witness's own ratio.
    pub witness_ratio: Number,
    /// The algorithm's guarantee against the same, if it has one.
    pub guarantee: Option<Guarantee>,
    /// Whether `ratio` is below that guarantee.
    pub counterexample: bool,
    /// The schedules on the witness.
    #[serde(skip)]
    pub replay: run::Outcome,
}

impl Outcome {
    /// The command's exit code: 1 for a counterexample, 130 if it was stopped early, else 0.
    pub fn exit_code(&self) -> u8 {
        if self.counterexample {
            1
        } else if !self.complete {
            Error::Interrupted.exit_code()
        } else {
            0
        }
    }
}

/// Searches for the instance on which the algorithm's ratio is lowest.
pub fn worst_case(
    algorithm: &Contender,
    lengths: &Lengths,
    beta: &Beta,
    options: &Options,
    monitor: &Monitor,
) -> Result<Outcome> {
    options.check()?;
    let objective = Objective::new(algorithm, lengths, beta, options)?;
    let (method, finding) = find(&objective, options, monitor)?;
    let witness = finding.witness;
    let witness_ratio = objective.ratio(&witness)?.ok_or_else(Objective::no_ratio)?;
    // The method changes only when an algorithm reads values.
    let reads_values =
        method != options.method || objective.player.play(&witness, beta, None)?.read_values;
    let ratio = Number::from(finding.ratio);
    let guarantee = objective.guarantee();
    let counterexample = guarantee
        .as_ref()
        .is_some_and(|claim| ratio.is_surely_below(&claim.ratio));
    let shard = options.shard.filter(|shard| shard.count > 1);
    let exhaustive = method == Method::Exhaustive && finding.complete && shard.is_none();
    let by_jobs = finding.by_jobs.into_iter();
    Ok(Outcome {
        algorithm: objective.player.profile().name.clone(),
        against: objective.denominator.name(),
        lengths: lengths.clone(),
        beta: beta.clone(),
        spread: options.spread.clone(),
        method,
        jobs: finding.size.map(|size| size.jobs),
        horizon: finding.size.map(|size| size.horizon),
        shard,
        instances: finding.instances,
        by_jobs: exhaustive.then(|| by_jobs.map(|ratio| ratio.map(Number::from)).collect()),
        exhaustive,
        complete: finding.complete,
        reads_values,
        counterexample,
        guarantee,
        ratio,
        witness_ratio: witness_ratio.into(),
        replay: objective.replay(&witness)?,
        witness,
    })
}

/// The method that was used, and what it found.
fn find(objective: &Objective, options: &Options, monitor: &Monitor) -> Result<(Method, Finding)> {
    if options.method == Method::Escalate {
        return Ok((Method::Escalate, escalate::search(objective, monitor)?));
    }
    if options.method == Method::Exhaustive
        && let Some(finding) = exhaustive::search(objective, options, monitor)?
    {
        return Ok((Method::Exhaustive, finding));
    }
    Ok((Method::Local, local::search(objective, options, monitor)?))
}
