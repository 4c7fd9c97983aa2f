//! The adversaries from the proofs, as procedures that beat any given algorithm.

use super::objective::{Denominator, Finding, Objective};
use super::ordered::MAX_EXPONENT;
use crate::algorithms::Play;
use crate::error::{Error, Result};
use crate::model::{Instance, Job};
use crate::monitor::Monitor;
use crate::number::{Enclosure, Rational, fraction, power_of_ten};
use crate::offline::preemptive_schedule;

/// The most rounds against a randomized algorithm, each of which plays the whole instance again.
const MAX_RANDOMIZED_K: u64 = 200;

pub(super) fn search(objective: &Objective, monitor: &Monitor) -> Result<Finding> {
    let k = objective.lengths.longest();
    let mut instance = Instance::new(vec![Job::new(0, k, 1)?])?;
    let mut play = objective.player.play(&instance, objective.beta, None)?;
    let is_randomized = play.tossed_coins;
    if is_randomized && k > MAX_RANDOMIZED_K {
        return Err(Error::limit(
            "`k`",
            format!(
                "escalate reaches k = {MAX_RANDOMIZED_K} against a randomized algorithm; lower it"
            ),
        ));
    }
    let rounds = if is_randomized { k } else { 2 };
    let (mut worst, mut played) = (
        (estimate(objective, &instance, &play)?, instance.clone()),
        1,
    );
    while played < rounds && !monitor.is_stopped() {
        let last = &instance.jobs()[instance.jobs().len() - 1];
        let (gap, length) = match play.schedule.slots().first() {
            _ if is_randomized => (most_overloaded_gap(&instance, &play, k), k),
            // Theorem 2: the dominant job comes one step after the long one starts.
            Some(start) => (start.start + 1, objective.lengths.shortest()),
            None => break,
        };
        let value =
            last.value() * dominance(objective, if is_randomized { gap } else { k }, last.value())?;
        instance = Instance::new(
            [
                instance.jobs(),
                &[Job::new(last.arrival() + gap, length, value)?],
            ]
            .concat(),
        )?;
        play = objective.player.play(&instance, objective.beta, None)?;
        let ratio = estimate(objective, &instance, &play)?;
        // More jobs are worth showing only if they hurt by more than the earlier ones blur.
        if ratio.is_some_and(|new| {
            worst
                .0
                .is_none_or(|old| (new * Enclosure::of_weight(1.0 + 3e-10)).is_surely_below(old))
        }) {
            worst = (ratio, instance.clone());
        }
        played += 1;
        monitor.report(played as f64 / rounds as f64, "");
    }
    let ratio = objective.ratio(&worst.1)?.ok_or_else(Objective::no_ratio)?;
    let (ratio, witness) = super::shrink::instance(objective, ratio, worst.1, monitor)?;
    Ok(Finding {
        ratio,
        witness,
        size: None,
        instances: played,
        complete: !monitor.is_stopped(),
    })
}

/// The ratio, with `opt*` standing in for `opt`: the last job dominates, and both start it at once.
fn estimate(objective: &Objective, instance: &Instance, play: &Play) -> Result<Option<Enclosure>> {
    if let Denominator::Player(_) = objective.denominator {
        return Ok(objective.ratio(instance)?.map(|ratio| ratio.enclosure()));
    }
    let [ours, optimum] = [&play.schedule, &preemptive_schedule(instance)]
        .map(|schedule| schedule.enclosed_reward(instance, objective.beta));
    Ok(Some(ours / optimum))
}

/// The `g` with the largest `F(g) − g/k`, where `F(g)` is the chance that the last job waits less than `g`.
fn most_overloaded_gap(instance: &Instance, play: &Play, k: u64) -> u64 {
    let last = instance.jobs().len() - 1;
    let starts = || play.schedule.slots().iter().filter(|slot| slot.job == last);
    let excess = |gap: u64| {
        let early = starts().filter(|slot| slot.start < instance.jobs()[last].arrival() + gap);
        crate::number::sum(early.map(|slot| &slot.probability)) - fraction(gap, k)
    };
    // Of equal maxima the last is taken, so going backward takes the smallest gap.
    (1..k).rev().max_by_key(|&gap| excess(gap)).unwrap_or(1)
}

/// A power of ten that makes all earlier jobs worth under `1e-10 / k` of one that runs `delay` later.
fn dominance(objective: &Objective, delay: u64, previous: &Rational) -> Result<Rational> {
    let digits_per_step = -objective.beta.enclosure().log2().min(0.0) * std::f64::consts::LOG10_2;
    let exponent = |delay: u64| {
        (10.4 + (objective.lengths.longest() as f64).log10() + delay as f64 * digits_per_step)
            .ceil() as isize
    };
    let room = MAX_EXPONENT - (Enclosure::of(previous).log2() * std::f64::consts::LOG10_2) as isize;
    // Theorem 2's ε is absolute, so one step is enough there if the whole delay does not fit.
    let fitting = [delay]
        .into_iter()
        .chain((previous.is_one() && delay == objective.lengths.longest()).then_some(1))
        .map(exponent)
        .find(|e| *e <= room);
    fitting.map(power_of_ten).ok_or_else(|| {
        Error::limit(
            "`k`",
            format!("the values would pass {MAX_EXPONENT} digits; lower it or raise β"),
        )
    })
}
