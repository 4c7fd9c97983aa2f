//! How much work a simulation is, so that too much is refused before it begins.
//!
//! Work is counted in nanoseconds of one core, roughly, as measured on the built-in algorithms.

use super::Loads;
use super::traffic::Traffic;
use crate::algorithms::{Player, Profile};
use crate::error::{Error, Result};

/// β = 0.99998 needs about this many.
const MAX_STEPS: u64 = 700_000;
/// One instance cannot be interrupted, and is held in memory: about ten seconds.
const MAX_INSTANCE_WORK: f64 = 1e10;
/// About an hour on two cores.
const MAX_WORK: f64 = 7e12;
/// The runs between two reports of progress take about this, and are at least and at most so many.
const BATCH_WORK: f64 = 1e8;
const MIN_BATCH: u64 = 2;
const MAX_BATCH: u64 = 2_048;

/// Seeding an instance, and drawing one job.
const PER_INSTANCE: f64 = 1_000.0;
const PER_JOB: f64 = 1_000.0;
/// For each step and length, what `opt` spends on a job that is pending.
const PER_PENDING_JOB: f64 = 30.0;
/// The sweep keeps another schedule for about this many steps and lengths, until its budget ends.
const CHOICES_PER_SCHEDULE: f64 = 300.0;
const SWEEP_BUDGET: f64 = 2e8;
/// For each unit of work that arrives, what an algorithm spends on an outcome of its coins.
const PER_OUTCOME: f64 = 30.0;
const PER_INTERPRETED_JOB: f64 = 10_000.0;

/// How many runs to take at a time, or why there are too many.
pub(super) fn batch_size(
    traffic: &Traffic,
    loads: &Loads,
    players: &[Player],
    runs: u64,
) -> Result<u64> {
    if runs == 0 {
        return Err(Error::invalid("`runs`", "give 1 or more, such as 1000"));
    }
    if traffic.steps > MAX_STEPS {
        let problem = format!(
            "the discount takes more than {MAX_STEPS} steps to fade, which is the limit; \
             lower it to 0.99998 or less"
        );
        return Err(Error::limit("`beta`", problem));
    }
    let mut run_work = 0.0;
    for &load in &loads.0 {
        let work = instance_work(traffic, load, players);
        if work > MAX_INSTANCE_WORK {
            let problem = "one run would be past the limit of about ten seconds; \
                           lower either, or name fewer algorithms";
            return Err(Error::limit("`load` and `beta`", problem));
        }
        run_work += work;
    }
    let most_runs = (MAX_WORK / run_work).max(1.0) as u64;
    if runs > most_runs {
        let problem = format!(
            "the work would be past the limit of about an hour; lower it to {most_runs}, \
             or use fewer loads or algorithms, or a lower `load` or `beta`"
        );
        return Err(Error::limit("`runs`", problem));
    }
    let threads = rayon::current_num_threads() as u64;
    let for_each_thread = ((BATCH_WORK / run_work) as u64).max(MIN_BATCH);
    Ok((threads * for_each_thread).min(MAX_BATCH))
}

/// How many runs should take at most about this many seconds of one core. Close values keep more
/// schedules in the sweep, and each is compared with all others, so the width counts twice here.
pub(crate) fn runs_within(seconds: f64, traffic: &Traffic, load: f64, players: &[Player]) -> u64 {
    (seconds * 1e9 / (instance_work(traffic, load, players) * sweep_width(traffic))) as u64
}

/// About how many schedules the sweep for `opt` keeps at a step.
fn sweep_width(traffic: &Traffic) -> f64 {
    let lengths = traffic.mix.lengths().as_slice().len() as f64;
    (traffic.steps as f64 * lengths / CHOICES_PER_SCHEDULE).max(1.0)
}

fn instance_work(traffic: &Traffic, load: f64, players: &[Player]) -> f64 {
    let steps = traffic.steps as f64;
    let jobs = traffic.rate(load) * steps;
    // A queue wanders by about a square root, and grows by what the machine cannot keep up with.
    let pending = jobs.sqrt() * load.min(1.0) + jobs * (1.0 - 1.0 / load).max(0.0) / 2.0;
    let lengths = traffic.mix.lengths().as_slice().len() as f64;
    let narrow_sweep = steps * lengths * pending * PER_PENDING_JOB;
    let opt = (narrow_sweep * sweep_width(traffic)).min(narrow_sweep + SWEEP_BUDGET);
    let play = |player: &Player| play_work(player.profile(), jobs, load * steps);
    PER_INSTANCE + jobs * PER_JOB + opt + players.iter().map(play).sum::<f64>()
}

fn play_work(profile: &Profile, jobs: f64, units: f64) -> f64 {
    if !profile.parallel {
        jobs * PER_INTERPRETED_JOB
    } else if profile.randomized {
        units * profile.draws as f64 * PER_OUTCOME
    } else {
        jobs * PER_OUTCOME
    }
}
