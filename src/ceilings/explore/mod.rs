//! The best competitive ratio for any set of lengths.
//!
//! [`search`] takes all that is known, and searches on each side that is open. Its answer is
//! [`Outcome::best`]. [`solve`] plays the game on a given family of instances.
//!
//! ```
//! use storybound::Monitor;
//! use storybound::ceilings::explore::{self, Options};
//! let lengths = "1,2,4".parse()?;
//! let beta = "1/2".parse()?;
//! let outcome = explore::search(&lengths, &beta, &Options::default(), &Monitor::default())?;
//! assert!(outcome.best.settled);
//! # Ok::<(), storybound::Error>(())
//! ```

mod best;
mod list;
mod options;
mod outcome;
mod prune;
mod search;
mod unroll;

pub use self::best::Best;
pub use self::options::{Options, Saver};
pub use self::outcome::{FamilySolution, Outcome};
pub use self::search::search;
use super::ceiling::Ceiling;
use super::family::{Family, FamilyGame};
use super::known::{BestGuarantee, Question};
use crate::certificate::Claim;
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::monitor::Monitor;
use crate::number::Number;
use crate::offline::Benchmark;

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
    solve_knowing(family, lengths, beta, against, &[])
}

/// The same, with certificates such as [`Claim::stored`] for the guarantee and [`Outcome::best`].
pub fn solve_knowing(
    family: &Family,
    lengths: &Lengths,
    beta: &Beta,
    against: Benchmark,
    known: &[Claim],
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
    let guarantee = BestGuarantee::known(question, known).or_designed(
        Some(0.0),
        question,
        &Monitor::default(),
    )?;
    let tight = Ceiling::tight(lengths, beta, against)?;
    let checked = [Claim::Instances(certificate.clone())]
        .into_iter()
        .chain(question.known_ceiling(known));
    let best = Best::new(question, &guarantee, &tight, checked)?;
    let mut outcome = Outcome::new(question, guarantee, certificate.into(), best)?;
    outcome.family = Some(FamilySolution {
        optimal: exact.is_some(),
        lp_estimate: game.solved.value,
        weights: weights.into_iter().map(Number::from).collect(),
        strategy: game.strategy(),
    });
    Ok(outcome)
}
