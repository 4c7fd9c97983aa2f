//! Quick scores for a local search. They steer it, and are never reported.

use std::ops::Range;

use crate::algorithms::Play;
use crate::error::Result;
use crate::model::Instance;
use crate::number::Enclosure;
use crate::offline::Work;
use crate::search::objective::{Denominator, Objective};

#[derive(Clone, Copy)]
pub(super) struct Score {
    /// The ratio's logarithm, which tells tiny ratios apart. Infinite where there is no ratio.
    pub log_ratio: f64,
    /// If no algorithm read a value: the number of best jobs that should count, to get this ratio.
    pub top: Option<usize>,
}

/// The instance's own ratio if values were read, and otherwise the worst that its order allows.
pub(super) fn score(objective: &Objective, instance: &Instance) -> Result<Score> {
    let beta = objective.beta.enclosure();
    let play = objective.player.play(instance, objective.beta, None)?;
    let mut read_values = play.read_values;
    let ours = prefix_rewards(&play, instance, beta);
    let theirs = match &objective.denominator {
        Denominator::Optimum(_) => prefix_optima(instance, beta),
        Denominator::Player(player) => {
            let play = player.play(instance, objective.beta, None)?;
            read_values |= play.read_values;
            prefix_rewards(&play, instance, beta)
        }
    };
    if !read_values {
        return Ok(worst_prefix(&ours, &theirs));
    }
    let ratio = objective.ratio_within(instance, Work::for_a_glance())?;
    Ok(Score {
        log_ratio: ratio.map_or(f64::INFINITY, |ratio| ratio.enclosure().log2()),
        top: None,
    })
}

fn worst_prefix(ours: &[Enclosure], theirs: &[Enclosure]) -> Score {
    let mut worst = Score {
        log_ratio: f64::INFINITY,
        top: Some(1),
    };
    for (rank, (&ours, &theirs)) in ours.iter().zip(theirs).enumerate() {
        if theirs.may_be_zero() {
            continue;
        }
        let log_ratio = (ours / theirs).log2();
        if log_ratio < worst.log_ratio {
            worst.log_ratio = log_ratio;
            worst.top = Some(rank + 1);
        }
    }
    worst
}

/// For each `m`, what the play earns from the `m` best jobs at value 1.
fn prefix_rewards(play: &Play, instance: &Instance, beta: Enclosure) -> Vec<Enclosure> {
    let mut by_job = vec![Enclosure::ZERO; instance.jobs().len()];
    for slot in play.schedule.slots() {
        let probability = Enclosure::of(&slot.probability);
        let reward = probability * beta.pow(slot.start) * beta.geometric_sum(slot.length);
        by_job[slot.job] = by_job[slot.job] + reward;
    }
    let mut rewards = Vec::new();
    let mut sum = Enclosure::ZERO;
    for &job in instance.ranking() {
        sum = sum + by_job[job];
        rewards.push(sum);
    }
    rewards
}

/// For each `m`, the optimum of the `m` best jobs at value 1: any schedule that never idles.
fn prefix_optima(instance: &Instance, beta: Enclosure) -> Vec<Enclosure> {
    let mut busy_periods = Vec::new();
    let mut optima = Vec::new();
    for &position in instance.ranking() {
        let job = &instance.jobs()[position];
        add_work(&mut busy_periods, job.arrival(), job.length());
        let mut optimum = Enclosure::ZERO;
        for period in &busy_periods {
            let length = period.end - period.start;
            optimum = optimum + beta.pow(period.start) * beta.geometric_sum(length);
        }
        optima.push(optimum);
    }
    optima
}

/// Adds a job to the periods in which the machine is busy.
fn add_work(periods: &mut Vec<Range<u64>>, arrival: u64, length: u64) {
    let at = periods.partition_point(|period| period.start <= arrival);
    periods.insert(at, arrival..arrival + length);
    // Work that arrives before a period ends makes that period longer.
    periods.dedup_by(|next, period| {
        let joins = next.start <= period.end;
        if joins {
            period.end += next.end - next.start;
        }
        joins
    });
}
