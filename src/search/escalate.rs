//! The adversaries from the proofs, as procedures that beat any given algorithm.
//!
//! Both release a long job, look at what the algorithm does with it, and add a job worth vastly
//! more at the worst moment. Up to that moment the algorithm cannot tell the two instances apart,
//! so it does the same again.

use std::f64::consts::LOG10_2;

use super::objective::{Denominator, Finding, Objective};
use super::ordered::MAX_EXPONENT;
use super::shrink::drop_jobs;
use crate::algorithms::Play;
use crate::error::{Error, Result};
use crate::model::{Instance, Job};
use crate::monitor::Monitor;
use crate::number::{Enclosure, Rational, fraction, power_of_ten, sum};
use crate::offline::preemptive_schedule;

/// The most rounds against a randomized algorithm, each of which plays the whole instance again.
const MAX_RANDOMIZED_K: u64 = 200;
/// A new job outweighs all before it by this many digits: 10 for the promised ε of 1e-9, and the
/// rest because the earlier jobs add up.
const DOMINANT_DIGITS: f64 = 10.4;
/// The earlier jobs blur a ratio by less than this factor. A gain within it is not worth a job.
const BLUR: f64 = 1.0 + 3e-10;

pub(super) fn search(objective: &Objective, monitor: &Monitor) -> Result<Finding> {
    let k = objective.lengths.longest();
    let mut instance = Instance::new(vec![Job::new(0, k, 1)?])?;
    let mut play = objective.player.play(&instance, objective.beta, None)?;
    let is_randomized = play.tossed_coins;
    if is_randomized && k > MAX_RANDOMIZED_K {
        let problem = format!(
            "escalate reaches k = {MAX_RANDOMIZED_K} against a randomized algorithm; lower it"
        );
        return Err(Error::limit("`k`", problem));
    }

    let rounds = if is_randomized { k } else { 2 };
    let mut played = 1;
    let mut worst_ratio = estimate(objective, &instance, &play)?;
    let mut worst = instance.clone();
    while played < rounds && !monitor.is_stopped() {
        let next_job = if is_randomized {
            next_long_job(objective, &instance, &play)?
        } else if let Some(slot) = play.schedule.slots().first() {
            blocked_job(objective, slot.start)?
        } else {
            // It never starts the first job, and nothing is worse than that.
            break;
        };
        instance = Instance::new([instance.jobs(), &[next_job]].concat())?;
        play = objective.player.play(&instance, objective.beta, None)?;
        let ratio = estimate(objective, &instance, &play)?;
        if is_clearly_lower(ratio, worst_ratio) {
            worst_ratio = ratio;
            worst = instance.clone();
        }
        played += 1;
        monitor.report(played as f64 / rounds as f64, "");
    }

    let (ratio, witness) = drop_jobs(objective, worst, monitor)?;
    Ok(Finding {
        ratio,
        by_jobs: Vec::new(),
        witness,
        size: None,
        instances: played,
        complete: !monitor.is_stopped(),
    })
}

fn is_clearly_lower(new: Option<Enclosure>, old: Option<Enclosure>) -> bool {
    match (new, old) {
        (Some(new), Some(old)) => (new * Enclosure::of_weight(BLUR)).is_surely_below(old),
        (new, _) => new.is_some(),
    }
}

/// The ratio, with `opt*` standing in for `opt`: the last job dominates, and both start it at once.
fn estimate(objective: &Objective, instance: &Instance, play: &Play) -> Result<Option<Enclosure>> {
    if let Denominator::Player(_) = objective.denominator {
        return Ok(objective.ratio(instance)?.map(|ratio| ratio.enclosure()));
    }
    let ours = play.schedule.enclosed_reward(instance, objective.beta);
    let optimum = preemptive_schedule(instance).enclosed_reward(instance, objective.beta);
    Ok(Some(ours / optimum))
}

/// Theorem 2: a dominant job comes one step after the long one starts, and so waits `k − 1` steps.
fn blocked_job(objective: &Objective, long_start: u64) -> Result<Job> {
    let k = objective.lengths.longest();
    // The theorem's ε is absolute, so a value for one step is enough if that for k does not fit.
    let value = dominant_value(objective, &Rational::ONE, k)
        .or_else(|_| dominant_value(objective, &Rational::ONE, 1))?;
    Job::new(long_start + 1, objective.lengths.shortest(), value)
}

/// The proof that no algorithm passes c(k).
///
/// Let `F(g)` be the chance that the last job waits less than `g`. If `F(g) ≤ g/k` for every `g`,
/// the ratio is already at most c(k). Otherwise the algorithm starts long jobs faster over some gap
/// than the machine can run them. The next job comes after that gap, and within k rounds the
/// algorithm has to pay the excess back.
fn next_long_job(objective: &Objective, instance: &Instance, play: &Play) -> Result<Job> {
    let k = objective.lengths.longest();
    let position = instance.jobs().len() - 1;
    let last = &instance.jobs()[position];
    let excess = |gap: u64| {
        let slots = play.schedule.slots().iter();
        let early = slots.filter(|slot| slot.job == position && slot.start < last.arrival() + gap);
        sum(early.map(|slot| &slot.probability)) - fraction(gap, k)
    };
    // Of equal maxima the last is taken, so going backward takes the smallest gap.
    let gap = (1..k).rev().max_by_key(|&gap| excess(gap)).unwrap_or(1);
    let value = dominant_value(objective, last.value(), gap)?;
    Job::new(last.arrival() + gap, k, value)
}

/// A value that makes all earlier jobs worth under `1e-10 / k` of one that runs `delay` later.
fn dominant_value(objective: &Objective, previous: &Rational, delay: u64) -> Result<Rational> {
    let digits_per_step = -objective.beta.enclosure().log2().min(0.0) * LOG10_2;
    let digits_of_k = (objective.lengths.longest() as f64).log10();
    let more_digits = DOMINANT_DIGITS + digits_of_k + delay as f64 * digits_per_step;
    let more_digits = more_digits.ceil() as isize;
    let digits_so_far = (Enclosure::of(previous).log2() * LOG10_2) as isize;
    if digits_so_far + more_digits > MAX_EXPONENT {
        let problem = format!("the values would pass {MAX_EXPONENT} digits; lower it or raise β");
        return Err(Error::limit("`k`", problem));
    }
    Ok(previous * power_of_ten(more_digits))
}
