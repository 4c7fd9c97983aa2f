//! Ceilings from forests, for any lengths and for bounded values, by column generation on a
//! sequence-form LP. `docs/ceiling.md` has more.
//!
//! The algorithm's strategy `x` is a flow through the states of each forest, with a variable for
//! each move. With `h_r` the potential of forest `r`, the LP is
//!
//! ```text
//! maximise c, subject to
//!     E_x[reward at e]     ≥ c · benchmark(e)              for each end e
//!     E_x[h_r(busy at n)]  ≤ E_x[h_r(busy as r begins)]    for each node n and forest r
//! ```
//!
//! Its duals are the adversary's weights, as in Yao's principle. A new branch adds rows here, and so
//! columns for the adversary.
//!
//! ```
//! use storybound::ceilings::forest::{self, Options};
//! let options = Options::default().with_rounds(0);
//! let outcome = forest::search(&"3,4".parse()?, &"0.9".parse()?, &options, &Default::default())?;
//! assert!(outcome.separates);
//! assert!(outcome.certificate.unwrap().verify()?.valid);
//! # Ok::<(), storybound::Error>(())
//! ```

// `seeds` has the first forests, and `program` the LP. Each `round` draws `branches`, and `price`
// picks those to add. The constants in these files are rules of thumb. They steer only what is
// found: whatever they are, the checker proves each ceiling.
mod branches;
mod climb;
mod draft;
mod export;
mod layer;
mod options;
mod outcome;
mod price;
mod problem;
mod program;
mod round;
mod seeds;
mod solved;
mod tune;

use std::time::Instant;

use self::climb::{Climb, FINEST_TOLERANCE};
pub use self::export::Start;
use self::export::{Found, certify};
pub use self::options::Options;
pub use self::outcome::Outcome;
use self::problem::Problem;
use self::solved::Solved;
use super::Basis;
use super::ceiling::{meets, unless_too_large};
use super::known::{BestGuarantee, Question};
use crate::bounds::Forms;
use crate::certificate::ForestCertificate;
use crate::certificate::forest::Node;
use crate::effort::Effort;
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths, Spread};
use crate::monitor::Monitor;
use crate::number::{Number, Rational, Rounding, decimal};
use crate::offline::Benchmark;

/// Up to this length a whole design takes a second or two. A longer one gets only one mode.
const LONGEST_DESIGNED: u64 = 3;
/// The design may take this share of a timed search.
const DESIGN_SHARE: f64 = 0.25;
/// A unit of work takes two or three nanoseconds on two cores.
const DEFAULT_WORK: u64 = 2_800_000_000;
/// Bounded values gain less from a long search.
const DEFAULT_WORK_WITHIN_A_SPREAD: u64 = 2_000_000_000;
/// A timed search leaves this many times its last round for the next one and for the pruning.
const ROUNDS_IN_RESERVE: f64 = 2.5;
/// The digits of the ceiling in the line of status.
const STATUS_DIGITS: usize = 7;

/// Searches for the lowest ceiling, on every core. It returns at once where c(k) is the answer.
pub fn search(
    lengths: &Lengths,
    beta: &Beta,
    options: &Options,
    monitor: &Monitor,
) -> Result<Outcome> {
    let effort = effort(options, monitor)?;
    let question = Question {
        lengths,
        beta,
        benchmark: options.against,
        spread: options.spread.as_ref(),
    };
    let problem = Problem::new(question);
    let mut proved: Vec<Found> = Vec::new();
    if problem.question.spread.is_none() {
        proved.extend(unless_too_large(seeds::renewal(&problem))?.map(Found::from));
    }
    if let Some(start) = &options.start {
        let checked = checked_again(start, &problem).map_err(|error| error.within("`start`"))?;
        proved.extend(checked.map(Found::from));
    }
    let design_seconds = if lengths.longest() > LONGEST_DESIGNED {
        Some(0.0)
    } else {
        options.seconds.map(|seconds| DESIGN_SHARE * seconds)
    };
    let guarantee = BestGuarantee::known(question, &options.known).or_designed(
        design_seconds,
        question,
        monitor,
    )?;

    let is_tight = problem.question.spread.is_none() && lengths.all_divide_longest();
    let mut rounds = 0;
    let mut shortfall = None;
    if !is_tight {
        match climb(&problem, options, &guarantee.value, &effort) {
            Ok((found, played)) => {
                proved.push(found);
                rounds = played;
            }
            // Bounded values have no c(k) to fall back on.
            Err(error) if problem.question.spread.is_some() && proved.is_empty() => {
                return Err(error);
            }
            Err(error) => shortfall = Some(error.to_string()),
        }
    }
    let tight = Number::from(Forms::exact(beta).tight(lengths.longest()));
    let bound = |found: &Found| Number::from(found.certificate.bound().clone());
    proved
        .retain(|found| problem.question.spread.is_some() || !tight.is_surely_below(&bound(found)));
    let best = proved
        .into_iter()
        .min_by(|a, b| a.certificate.bound().cmp(b.certificate.bound()));
    let ceiling = best.as_ref().map_or(tight.clone(), bound);
    let (certificate, strategy) = best.map(|it| (it.certificate, it.strategy)).unzip();
    let known = question.known_ceiling(&options.known);
    let known = known.map(|claim| Number::from(claim.bound().clone()));
    Ok(Outcome {
        lengths: lengths.clone(),
        beta: beta.clone(),
        against: options.against,
        spread: options.spread.clone(),
        basis: Basis::of(certificate.is_some()),
        settled: meets(&ceiling, &guarantee.value)? || is_tight,
        separates: ceiling.is_surely_below(&tight),
        known_ceiling: known.filter(|known| known.is_surely_below(&ceiling)),
        ceiling,
        guarantee: guarantee.value,
        algorithm: guarantee.algorithm,
        guarantee_basis: guarantee.basis,
        tight,
        rounds,
        interrupted: monitor.is_stopped(),
        shortfall,
        strategy: strategy.unwrap_or_default(),
        certificate,
        guarantee_certificate: guarantee.certificate,
    })
}

/// A checked ceiling against `opt` for values from 1 to `spread`, from one LP and no search.
pub(crate) fn quick_ceiling(lengths: &Lengths, beta: &Beta, spread: &Spread) -> Result<Rational> {
    let problem = Problem::new(Question {
        lengths,
        beta,
        benchmark: Benchmark::Opt,
        spread: Some(spread),
    });
    let solved = Solved::new(seeds::backlog(&problem)?, &problem, FINEST_TOLERANCE)?;
    let proved = certify(&solved, &problem)?.certificate.bound;
    Ok(proved.min(Rational::ONE))
}

/// The search alone, which ends early if it reaches the guarantee. Its forests may be above c(k).
pub(super) fn find(
    question: Question,
    options: &Options,
    guarantee: &Number,
    monitor: &Monitor,
) -> Result<ForestCertificate> {
    let effort = effort(options, monitor)?;
    let (found, _) = climb(&Problem::new(question), options, guarantee, &effort)?;
    Ok(found.certificate)
}

fn effort<'a>(options: &Options, monitor: &'a Monitor) -> Result<Effort<'a>> {
    let work = match (options.rounds, options.seconds, &options.spread) {
        (None, None, None) => Some(DEFAULT_WORK),
        (None, None, Some(_)) => Some(DEFAULT_WORK_WITHIN_A_SPREAD),
        (rounds, ..) => rounds,
    };
    Effort::new(options.seconds, work, monitor)
}

/// The best of the forests that a search begins with. They are small.
pub(super) fn first_forests(question: Question, effort: &Effort) -> Result<ForestCertificate> {
    let problem = Problem::new(question);
    let (climb, _) = Climb::new(seeds::all(&problem, None)?, &problem, effort)?;
    Ok(climb.pruned(effort).certificate)
}

/// The best forests, and the number of rounds that were played for them.
fn climb(
    problem: &Problem,
    options: &Options,
    guarantee: &Number,
    effort: &Effort,
) -> Result<(Found, u64)> {
    let counts_rounds = options.rounds.is_some();
    let seeds = seeds::all(problem, options.start.as_ref())?;
    let (mut climb, work) = Climb::new(seeds, problem, effort)?;
    effort.count(if counts_rounds { 0 } else { work });
    let mut rounds = 0;
    let mut reserve = 0.0;
    while effort.allows_a_round()
        && effort.has_time_for(reserve)
        && guarantee.exact() != Some(climb.ceiling())
    {
        let began = Instant::now();
        let work = climb.play_round(rounds, options.seed);
        rounds += 1;
        reserve = ROUNDS_IN_RESERVE * began.elapsed().as_secs_f64();
        effort.count(if counts_rounds { 1 } else { work });
        let ceiling = decimal(climb.ceiling(), STATUS_DIGITS, Rounding::Up);
        effort.report(&format!("ceiling {ceiling}"));
    }
    let mut found = climb.pruned(effort);
    found.certificate.found_by = Some(command(problem, options, rounds));
    Ok((found, rounds))
}

/// The command that plays the same rounds again, whatever ended them.
fn command(problem: &Problem, options: &Options, rounds: u64) -> String {
    let mut command = format!(
        "storybound ceiling --lengths {} -b {} --against {} --rounds {rounds} --seed {}",
        problem.question.lengths, problem.question.beta, problem.question.benchmark, options.seed
    );
    if let Some(spread) = problem.question.spread {
        command += &format!(" --spread {spread}");
    }
    match options.start.as_ref().map(|start| &start.found_by) {
        Some(Some(earlier)) => {
            format!("{earlier} --certificate start.json && {command} --start start.json")
        }
        Some(None) => format!("{command} --start start.json"),
        None => command,
    }
}

/// What a start proves for this problem, whatever its file claims. `None` if its potentials or its
/// values do not suit the problem.
fn checked_again(
    start: &ForestCertificate,
    problem: &Problem,
) -> Result<Option<ForestCertificate>> {
    start.verify()?;
    let mut jobs = start.nodes().flat_map(|node| &node.jobs);
    if let Some(job) = jobs.find(|job| !problem.question.lengths.contains(job.length)) {
        let lengths = problem.question.lengths;
        let fault = format!(
            "it has a job of length {}, which is not among {lengths}",
            job.length
        );
        return Err(Error::invalid("", fault));
    }
    let is_within = |spread: &Spread| {
        let mut values = start.nodes().flat_map(Node::values);
        start.spread().is_some() && values.all(|it| Rational::ONE <= *it && it <= spread.exact())
    };
    if start.lengths.longest() != problem.question.lengths.longest()
        || !problem.question.spread.is_none_or(is_within)
    {
        return Ok(None);
    }
    let mut claim = problem.claim(start.forests.clone());
    if (&start.beta, start.benchmark) == (problem.question.beta, problem.question.benchmark) {
        claim.found_by = start.found_by.clone();
    }
    unless_too_large(claim.proving())
}
