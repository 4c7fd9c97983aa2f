//! How large a search is, what fits in a second, and what is refused.
//!
//! Work is an estimate: ordered instances times [`Profile::cost`](crate::algorithms::Profile). It
//! errs on the high side for an algorithm that compares few jobs.

use super::positions::MAX_EXHAUSTIVE_JOBS;
use crate::algorithms::Player;
use crate::error::{Error, Result};
use crate::model::{Beta, Instance, Job};
use crate::number::{EXACT_BITS, checked_count};
use crate::search::Options;
use crate::search::objective::{Denominator, Objective, Size};

/// The screen keeps a discount for each step, and even two jobs then have 10^10 instances.
const MAX_HORIZON: u64 = 100_000;
/// At most about a second on two cores.
const DEFAULT_WORK: f64 = 3e7;
/// At most a few hours on two cores, for each shard.
const MAX_WORK: f64 = 2e11;
/// Every shard counts through all the layouts, so more shards than this allow no more work.
const MAX_USEFUL_SHARDS: u64 = 10_000;

/// One job that blocks and one that waits: no default size has fewer jobs or times.
const LEAST_DEFAULT: u64 = 2;
/// No default has more jobs, since with so little room to arrive in they add nothing.
const MOST_DEFAULT_JOBS: u64 = 8;
/// A default horizon is this much longer than k, so that jobs also arrive after a long one ends.
const HORIZON_PAST_K: u64 = 3;

/// About how many orders give one schedule, when each turn starts the best job.
const ORDERS_PER_SCHEDULE: f64 = 6.0;
/// About how much slower a search is when most instances have to be settled in fractions.
const EXACT_SLOWDOWN: f64 = 30.0;
/// Each further this many bits in `β^k` then add as much time again.
const BITS_PER_SLOWDOWN: f64 = 40.0;
/// A play's time grows with this power of the number of starts that a job may have.
const STARTS_EXPONENT: f64 = 1.5;
/// The screen takes discounts below about 2^−465 for 0. This is where that begins to matter.
const UNDERFLOW_LOG2: f64 = -400.0;
/// Within this of β = 1, many ratios differ by less than the screen's margin.
const NEAR_ONE: f64 = 1e-8;

/// Whether instances in which nothing arrives at time 0 can be left out.
pub(super) fn starts_at_zero(objective: &Objective) -> bool {
    objective
        .players()
        .all(|player| player.profile().ignores_clock)
}

/// The number of ordered instances that are covered.
pub(super) fn instances(objective: &Objective, size: Size) -> f64 {
    let lengths = objective.lengths.as_slice().len() as f64;
    // With equal values only the arrivals in rising order remain.
    let arrivals = |times: u64, job: u64| match objective.is_tied() {
        true => (times + job - 1) as f64 / job as f64,
        false => times as f64,
    };
    let sequences = |times: u64, jobs: u64| -> f64 {
        (1..=jobs)
            .map(|job| arrivals(times, job) * lengths)
            .product()
    };
    let mut total = 0.0;
    for jobs in 1..=size.jobs {
        let mut count = sequences(size.horizon, jobs);
        if starts_at_zero(objective) {
            count -= sequences(size.horizon - 1, jobs);
        }
        total += count;
    }
    total
}

/// The size that was asked for, with defaults for what was left out. It refuses one too large.
pub(super) fn choose(objective: &Objective, options: &Options) -> Result<Size> {
    let jobs = checked_count("`jobs`", options.jobs, 1, MAX_EXHAUSTIVE_JOBS as u64)?;
    let horizon = checked_count("`horizon`", options.horizon, 1, MAX_HORIZON)?;
    let size = match (jobs, horizon) {
        (Some(jobs), Some(horizon)) => Size { jobs, horizon },
        _ => with_defaults(objective, jobs, horizon),
    };
    check_work(
        objective,
        size,
        options.shard.map_or(1, |shard| shard.count),
    )?;

    let k = objective.lengths.longest();
    let steps = size.horizon + (size.jobs + 1) * k;
    if steps * objective.beta.bits() > EXACT_BITS / 2 {
        let problem =
            "exact ratios would be past the limit; lower k, shorten β or use `method` local";
        return Err(Error::limit("`k` and `beta`", problem));
    }
    for player in objective.players() {
        player.admit_total_length(size.jobs * k)?;
    }
    Ok(size)
}

/// The longest horizon that fits in the default work, and then the most jobs that do.
fn with_defaults(objective: &Objective, jobs: Option<u64>, horizon: Option<u64>) -> Size {
    let cost = cost_of_an_instance(objective);
    let budget = default_work(objective);
    let fits = |jobs, horizon| instances(objective, Size { jobs, horizon }) * cost <= budget;
    let horizon = horizon.unwrap_or_else(|| {
        let most = (objective.lengths.longest() + HORIZON_PAST_K).min(MAX_HORIZON);
        greatest(most, |horizon| fits(jobs.unwrap_or(LEAST_DEFAULT), horizon))
    });
    let jobs = jobs.unwrap_or_else(|| greatest(MOST_DEFAULT_JOBS, |jobs| fits(jobs, horizon)));
    Size { jobs, horizon }
}

fn greatest(most: u64, fits: impl Fn(u64) -> bool) -> u64 {
    let fitting = (LEAST_DEFAULT..=most).rfind(|&count| fits(count));
    fitting.unwrap_or(LEAST_DEFAULT)
}

fn check_work(objective: &Objective, size: Size, shards: u64) -> Result<()> {
    let count = instances(objective, size);
    let cost = cost_of_an_instance(objective);
    if count * cost / shards.min(MAX_USEFUL_SHARDS) as f64 <= MAX_WORK {
        return Ok(());
    }
    let most = MAX_WORK / cost;
    let problem = format!(
        "{count:.1e} ordered instances are past the limit of {most:.1e}; \
         lower one, or use `shard` or `method` local"
    );
    Err(Error::limit("`jobs` and `horizon`", problem))
}

fn cost_of_an_instance(objective: &Objective) -> f64 {
    let profiles = objective.players().map(Player::profile);
    let mut cost: f64 = profiles.map(|profile| profile.cost()).sum();
    if floats_tell_little(objective) {
        cost *= EXACT_SLOWDOWN;
    }
    let is_against_optimum = matches!(objective.denominator, Denominator::Optimum(_));
    if is_against_optimum && objective.player.profile().only_starts_the_best {
        cost /= ORDERS_PER_SCHEDULE;
    }
    cost
}

/// The default work, less where each play is slower than its cost says.
fn default_work(objective: &Objective) -> f64 {
    let mut work = DEFAULT_WORK;
    if floats_tell_little(objective) {
        let bits = objective.lengths.longest() * objective.beta.bits();
        work /= 1.0 + bits as f64 / BITS_PER_SLOWDOWN;
    }
    // The cost of a built-in algorithm, which always ends, allows for its coins already.
    let most_starts = objective
        .players()
        .filter(|player| !player.profile().always_ends)
        .filter_map(|player| starts_of_one_long_job(player, objective).ok())
        .fold(1, usize::max);
    work / (most_starts as f64).powf(STARTS_EXPONENT)
}

/// At how many different times the algorithm may start a long job that comes alone.
fn starts_of_one_long_job(player: &Player, objective: &Objective) -> Result<usize> {
    let alone = Instance::new(vec![Job::new(0, objective.lengths.longest(), 1)?])?;
    let play = player.play(&alone, objective.beta, None)?;
    Ok(play.schedule.slots().len())
}

fn floats_tell_little(objective: &Objective) -> bool {
    let beta = objective.beta;
    discounts_underflow(beta, objective.lengths.longest()) || discounts_look_alike(beta)
}

/// Whether a job that waits for two long ones earns next to nothing that floats can hold.
fn discounts_underflow(beta: &Beta, k: u64) -> bool {
    beta.enclosure().pow(2 * k).log2() < UNDERFLOW_LOG2
}

fn discounts_look_alike(beta: &Beta) -> bool {
    beta.approx() > 1.0 - NEAR_ONE
}
