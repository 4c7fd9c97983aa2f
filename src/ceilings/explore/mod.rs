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

// Each `worker` of the `team` repeats three things. It looks for a hard burst `pattern` by a
// `climb`, and makes a `continuation` of it. It changes its family, by `grow` and `vary`. And when
// the family has gained enough, `prune` makes a certificate of it for the `record`. The constants
// in these files are rules of thumb. They steer only what is found: whatever they are, the
// checker proves each ceiling.
mod budget;
mod climb;
mod continuation;
mod draw;
mod grow;
mod options;
mod outcome;
mod pattern;
mod prune;
mod record;
mod team;
mod vary;
mod worker;

use self::budget::Budget;
pub use self::options::{Options, Saver};
pub use self::outcome::{FamilySolution, Outcome};
use self::record::Record;
use self::team::Team;
use super::ceiling::Ceiling;
use super::family::{Family, Setting};
use super::known::{BestGuarantee, Question};
use crate::certificate::{Certificate, Claim};
use crate::effort::Effort;
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::monitor::Monitor;
use crate::number::Number;
use crate::offline::Benchmark;

/// The longest length for which families are searched. Each family begins as the ladder of c(k),
/// which has 326 instances for k = 6 and 1,957 for k = 7.
pub(crate) const MAX_SEARCHED_LENGTH: u64 = 6;

/// The design of an algorithm may take this share of a search's time. For lengths up to 3 it needs
/// only a second or two.
const DESIGN_SHARE: f64 = 1.0 / 3.0;

/// The solver's tolerance on a given family, whose duals may become the answer.
const GIVEN_FAMILY_TOLERANCE: f64 = 1e-11;
/// Its tolerance on the many families of a search, whose duals are shortened anyway.
const FAMILY_TOLERANCE: f64 = 1e-10;
/// A gain below this is within the solver's noise: a few times the search's coarsest tolerance.
const NOISE: f64 = 3e-9;
/// A weight below this is the solver's noise. Clarabel's duals can be off by about 1e-6.
const NEGLIGIBLE_WEIGHT: f64 = 2e-6;
/// The search makes no longer instance, so that its exact optimum and its check stay quick.
const MAX_JOBS_PER_INSTANCE: usize = 64;

/// Solves the game on a family. The ceiling is that game's own, even where it is above c(k).
/// The guarantee's design has just one mode.
pub fn solve(
    family: &Family,
    lengths: &Lengths,
    beta: &Beta,
    against: Benchmark,
) -> Result<Outcome> {
    let setting = Setting::new(lengths, beta, against);
    setting.check(family)?;
    let game = setting.solve(family.0.clone(), GIVEN_FAMILY_TOLERANCE)?;
    let exact = game.exact_solution();
    let weights = match &exact {
        Some(exact) => exact.weights.clone(),
        None => game.rounded_duals(),
    };
    let certificate = game.certify(weights.clone())?;
    if let Some(exact) = &exact
        && exact.value != *certificate.bound()
    {
        let problem = "the checker and the flow disagree on the best reply";
        return Err(Error::Refuted(problem.into()));
    }
    let question = Question::new(lengths, beta, against);
    let guarantee = BestGuarantee::within(Some(0.0), question, &[], &Monitor::default())?;
    let mut outcome = Outcome::new(setting, guarantee, certificate.into())?;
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
    let budget = Budget::new(&effort);
    let setting = Setting::new(lengths, beta, options.against);
    let question = Question::new(lengths, beta, options.against);
    let mut starts = Vec::from_iter(lowest_known(setting, &options.known));
    for start in &options.starts {
        starts.push(checked_again(setting, start).map_err(|error| error.within("`start`"))?);
    }
    let tight = Ceiling::tight(lengths, beta, options.against)?;
    let first = lowest(tight.certificate.as_ref(), &starts, &tight.value);
    let record = first
        .map(|first| Record::new(first.clone(), options))
        .transpose()?;

    let design_seconds = seconds.map(|seconds| DESIGN_SHARE * seconds);
    let guarantee = BestGuarantee::within(design_seconds, question, &options.known, monitor)?;

    let is_searched = !lengths.all_divide_longest() && lengths.longest() <= MAX_SEARCHED_LENGTH;
    if is_searched
        && let Some(ladder) = &tight.certificate
        && let Some(record) = &record
    {
        let team = Team {
            setting,
            ladder,
            starts: &starts,
            seed: options.seed,
            budget: &budget,
            record,
        };
        if effort.is_counted() {
            team.run_counted()?;
        } else {
            team.run_timed()?;
        }
    }
    let found = record.map(|record| Ceiling::from(record.best().clone()));
    let lower = found.filter(|found| found.value.is_surely_below(&tight.value));
    let mut outcome = Outcome::new(setting, guarantee, lower.unwrap_or(tight))?;
    outcome.known_ceiling = question.known_ceiling_below(&outcome.ceiling, &options.known);
    outcome.interrupted = monitor.is_stopped();
    Ok(outcome)
}

/// The best of the known lists of instances that hold in this setting.
fn lowest_known(setting: Setting, known: &[Claim]) -> Option<Certificate> {
    let question = Question::new(setting.lengths, setting.beta, setting.benchmark);
    let lists = known.iter().filter_map(|claim| match claim {
        Claim::Instances(list) => Some(list),
        _ => None,
    });
    let holding =
        lists.filter(|it| question.is_bounded_by(it.lengths(), it.beta(), it.benchmark()));
    checked_again(setting, holding.min_by_key(|list| list.bound())?).ok()
}

/// What a saved distribution proves in this setting, whatever its file claims.
fn checked_again(setting: Setting, saved: &Certificate) -> Result<Certificate> {
    let weighted = saved.instances().to_vec();
    let mut checked =
        Certificate::proving(setting.beta, setting.lengths, setting.benchmark, weighted)?;
    if checked.bound() == saved.bound() {
        checked.found_by = saved.found_by.clone();
    }
    Ok(checked)
}

/// The start with the lowest ceiling, if that is below c(k); and otherwise the ladder of c(k), if
/// there is one. A tie goes to the later start.
fn lowest<'a>(
    ladder: Option<&'a Certificate>,
    starts: &'a [Certificate],
    tight: &Number,
) -> Option<&'a Certificate> {
    let best_start = starts.iter().rev().min_by_key(|start| start.bound());
    let is_lower =
        |start: &&Certificate| Number::from(start.bound().clone()).is_surely_below(tight);
    best_start.filter(is_lower).or(ladder)
}
