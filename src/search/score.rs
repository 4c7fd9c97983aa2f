//! Quick scores for a local search. They steer it, and are never reported.

use super::objective::{Denominator, Objective};
use crate::algorithms::Player;
use crate::error::{Error, Result};
use crate::model::Instance;
use crate::number::Enclosure;
use crate::offline::Work;

#[derive(Clone, Copy)]
pub(super) struct Score {
    /// The ratio's logarithm, which tells tiny ratios apart. Infinite where there is no ratio.
    pub log_ratio: f64,
    /// If no algorithm read a value: the number of best jobs that should count, to get this ratio.
    pub top: Option<usize>,
}

pub(super) fn score(objective: &Objective, instance: &Instance) -> Result<Score> {
    let (beta, mut read_values) = (objective.beta.enclosure(), false);
    let mut prefix_rewards = |player: &Player| {
        let play = player.play(instance, objective.beta, None)?;
        read_values |= play.read_values;
        let mut by_job = vec![Enclosure::ZERO; instance.jobs().len()];
        for slot in play.schedule.slots() {
            by_job[slot.job] = by_job[slot.job]
                + Enclosure::of(&slot.probability)
                    * beta.pow(slot.start)
                    * beta.geometric_sum(slot.length);
        }
        let running = instance
            .ranking()
            .iter()
            .scan(Enclosure::ZERO, |sum, &job| {
                *sum = *sum + by_job[job];
                Some(*sum)
            });
        Ok::<Vec<_>, Error>(running.collect())
    };
    let ours = prefix_rewards(&objective.player)?;
    let theirs = match &objective.denominator {
        Denominator::Player(rival) => prefix_rewards(rival)?,
        Denominator::Optimum(_) => prefix_optima(instance, beta),
    };
    if read_values {
        let ratio = objective.ratio_within(instance, Work::for_a_glance())?;
        return Ok(Score {
            log_ratio: ratio.map_or(f64::INFINITY, |ratio| ratio.enclosure().log2()),
            top: None,
        });
    }
    let log_ratios = ours.into_iter().zip(theirs).map(|(ours, theirs)| {
        if theirs.may_be_zero() {
            f64::INFINITY
        } else {
            (ours / theirs).log2()
        }
    });
    let (log_ratio, top) = log_ratios
        .zip(1..)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap_or((f64::INFINITY, 1));
    Ok(Score {
        log_ratio,
        top: Some(top),
    })
}

/// For each `m`, the optimum of the `m` best jobs at value 1: any schedule that never idles.
fn prefix_optima(instance: &Instance, beta: Enclosure) -> Vec<Enclosure> {
    let mut busy: Vec<(u64, u64)> = Vec::new();
    let add = |&position: &usize| {
        let job = &instance.jobs()[position];
        busy.insert(
            busy.partition_point(|period| period.0 <= job.arrival()),
            (job.arrival(), job.length()),
        );
        busy.dedup_by(|next, period| {
            (next.0 <= period.0 + period.1)
                .then(|| period.1 += next.1)
                .is_some()
        });
        busy.iter().fold(Enclosure::ZERO, |sum, &(start, length)| {
            sum + beta.pow(start) * beta.geometric_sum(length)
        })
    };
    instance.ranking().iter().map(add).collect()
}
