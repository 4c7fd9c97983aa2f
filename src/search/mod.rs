//! Searching for the instance that hurts one algorithm most.
//!
//! ```
//! use storybound::{Lengths, algorithms::BuiltIn, search};
//! let mut options = search::Options::default();
//! (options.jobs, options.horizon) = (Some(3), Some(4));
//! let (lengths, beta) = (Lengths::short_and_long(3)?, "1/2".parse()?);
//! let outcome = search::worst_case(&BuiltIn::Greedy.into(), &lengths, &beta, &options, &Default::default())?;
//! assert!(outcome.exhaustive);
//! assert_eq!(outcome.ratio.exact().unwrap().to_string(), "1/4");
//! # Ok::<(), storybound::Error>(())
//! ```

mod climb;
mod escalate;
mod exhaustive;
mod local;
mod objective;
mod options;
mod ordered;
mod score;
mod shrink;

pub use options::{Against, Method, Options, Shard};

use self::objective::{Denominator, Finding, Objective};
use crate::algorithms::{Contender, Guarantee};
use crate::error::{Error, Result};
use crate::model::{Beta, Instance, Lengths};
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
    /// Whether `ratio` is the infimum over all instances of this size and all values.
    pub exhaustive: bool,
    /// False if the search was stopped early.
    pub complete: bool,
    /// Whether the algorithm was seen to read values, and not only to compare jobs.
    pub reads_values: bool,
    /// An instance whose ratio is within a relative 1e-9 of `ratio`.
    pub witness: Instance,
    /// The witness's own ratio.
    pub witness_ratio: Number,
    /// The algorithm's guarantee against this rival, if it has one.
    pub guarantee: Option<Guarantee>,
    /// Whether `ratio` is below that guarantee.
    pub counterexample: bool,
    /// The schedules on the witness.
    #[serde(skip)]
    pub replay: run::Outcome,
}

impl Outcome {
    /// The command's exit code: 1 for a counterexample, 130 if it was stopped early, and otherwise 0.
    pub fn exit_code(&self) -> u8 {
        match self {
            Self {
                counterexample: true,
                ..
            } => 1,
            Self {
                complete: false, ..
            } => Error::Interrupted.exit_code(),
            _ => 0,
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
    let objective = Objective::new(algorithm, &options.against, lengths, beta)?;
    let (method, finding, reads_values) = match options.method {
        Method::Escalate => (
            Method::Escalate,
            escalate::search(&objective, monitor)?,
            false,
        ),
        Method::Local => (
            Method::Local,
            local::search(&objective, options, monitor)?,
            false,
        ),
        Method::Exhaustive => match exhaustive::search(&objective, options, monitor)? {
            Some(finding) => (Method::Exhaustive, finding, false),
            None => (
                Method::Local,
                local::search(&objective, options, monitor)?,
                true,
            ),
        },
    };
    let Finding {
        ratio,
        witness,
        size,
        instances,
        complete,
    } = finding;
    let witness_ratio = objective.ratio(&witness)?.ok_or_else(Objective::no_ratio)?;
    let rival = match &objective.denominator {
        Denominator::Optimum(_) => None,
        Denominator::Player(player) => Some(player),
    };
    let profile = objective.player.profile();
    let guarantee = profile
        .guarantee
        .clone()
        .filter(|claim| claim.against.as_ref() == rival.map(|rival| &rival.profile().name));
    let players = [&objective.player]
        .into_iter()
        .chain(rival)
        .map(|player| player.clone().into())
        .collect();
    let (ratio, shard) = (
        Number::from(ratio),
        options.shard.filter(|shard| shard.count > 1),
    );
    Ok(Outcome {
        algorithm: profile.name.clone(),
        against: objective.denominator.name(),
        lengths: lengths.clone(),
        beta: beta.clone(),
        method,
        jobs: size.map(|size| size.jobs),
        horizon: size.map(|size| size.horizon),
        shard,
        instances,
        exhaustive: method == Method::Exhaustive && complete && shard.is_none(),
        complete,
        reads_values: reads_values || objective.player.play(&witness, beta, None)?.read_values,
        counterexample: guarantee
            .as_ref()
            .is_some_and(|claim| ratio.is_surely_below(&claim.ratio)),
        guarantee,
        ratio,
        witness_ratio: witness_ratio.into(),
        replay: run::compare(
            &witness,
            beta,
            &run::Options {
                algorithms: players,
                ..Default::default()
            },
        )?,
        witness,
    })
}
