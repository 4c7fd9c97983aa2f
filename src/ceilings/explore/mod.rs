//! The open problem: the best ratio when jobs may have any set of lengths.
//!
//! [`solve`] plays the game on a given family of instances, and [`search`] looks for a hard family.
//! `docs/open-lengths.md` describes both.
//!
//! ```
//! use storybound::Monitor;
//! use storybound::ceilings::explore::{self, Options};
//! let lengths = "1,2,4".parse()?;
//! let beta = "1/2".parse()?;
//! let outcome = explore::search(&lengths, &beta, &Options::default(), &Monitor::default())?;
//! assert!(outcome.settled);
//! # Ok::<(), storybound::Error>(())
//! ```

mod list;
mod options;
mod outcome;
mod prune;
mod unroll;

use self::list::BestList;
pub(crate) use self::list::LONGEST_UNROLLED;
pub use self::options::{Options, Saver};
pub use self::outcome::{FamilySolution, Outcome};
use super::family::{Family, FamilyGame};
use super::forest;
use super::known::{BestGuarantee, Question};
use crate::effort::Effort;
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::monitor::Monitor;
use crate::number::Number;
use crate::offline::Benchmark;

/// The design of an algorithm may take this share of a search's time. For lengths up to 3 it needs
/// only a second or two.
const DESIGN_SHARE: f64 = 1.0 / 3.0;

/// The solver's tolerance on a given family, whose duals may become the answer.
const GIVEN_FAMILY_TOLERANCE: f64 = 1e-11;

/// Solves the game on a family. The ceiling is that game's own, even where it is above c(k).
/// The guarantee's design has just one mode.
pub fn solve(
    family: &Family,
    lengths: &Lengths,
    beta: &Beta,
    against: Benchmark,
) -> Result<Outcome> {
    let question = Question::new(lengths, beta, against);
    family.check(lengths)?;
    let game = FamilyGame::solve(question, family.0.clone(), GIVEN_FAMILY_TOLERANCE)?;
    let exact = game.exact_solution();
    let weights = match &exact {
        Some(exact) => exact.columns.clone(),
        None => game.rounded_duals(),
    };
    let certificate = game.certify(weights.clone())?;
    if let Some(exact) = &exact
        && exact.value != *certificate.bound()
    {
        let problem = "the checker and the flow disagree on the best reply";
        return Err(Error::Refuted(problem.into()));
    }
    let guarantee = BestGuarantee::within(Some(0.0), question, &[], &Monitor::default())?;
    let mut outcome = Outcome::new(question, guarantee, certificate.into())?;
    outcome.family = Some(FamilySolution {
        optimal: exact.is_some(),
        lp_estimate: game.solved.value,
        weights: weights.into_iter().map(Number::from).collect(),
        strategy: game.strategy(),
    });
    Ok(outcome)
}

/// Designs an algorithm, and then searches for a ceiling below c(k), on every core. It returns at
/// once where that is settled.
pub fn search(
    lengths: &Lengths,
    beta: &Beta,
    options: &Options,
    monitor: &Monitor,
) -> Result<Outcome> {
    let seconds = options.rounds.is_none().then_some(options.seconds);
    let effort = Effort::new(seconds, options.rounds, monitor)?;
    let question = Question::new(lengths, beta, options.against);
    let mut list = BestList::new(question, options)?;
    if list.can_improve()
        && !effort.must_stop()
        && let Ok(forests) = forest::first_forests(question, &effort)
    {
        list.improve(&forests, &effort)?;
    }
    let design_seconds = seconds.map(|seconds| DESIGN_SHARE * seconds);
    let guarantee = BestGuarantee::within(design_seconds, question, &options.known, monitor)?;
    let mut outcome = Outcome::new(question, guarantee, list.best)?;
    outcome.known_ceiling = question.known_ceiling_below(&outcome.ceiling, &options.known);
    outcome.interrupted = monitor.is_stopped();
    Ok(outcome)
}
