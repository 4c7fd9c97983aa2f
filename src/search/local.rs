//! A seeded local search: independent climbs, each a fixed number of small changes.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use itertools::Itertools;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::objective::{Finding, Objective, Size};
use super::ordered::Ordered;
use super::score::{Score, score};
use super::{Options, shrink};
use crate::error::{Error, Result};
use crate::model::{Instance, Job, MAX_ARRIVAL};
use crate::monitor::{Deadline, Monitor};
use crate::number::{Rational, checked_count, power_of_ten};

const DEFAULT_JOBS: u64 = 12;
const MAX_LOCAL_JOBS: u64 = 200;
const MAX_CLIMBS: u64 = 1 << 60;
const STEPS_PER_JOB: u64 = 100;
/// Values range from 1 to 10 to this power.
const MAX_MAGNITUDE: f64 = 60.0;
/// Scores closer than this are equal; their rounding differs with the instance.
const TIE: f64 = 1e-12;

#[derive(Clone, Copy)]
struct Draft {
    arrival: u64,
    length: u64,
    /// The value's base-10 logarithm.
    magnitude: f64,
}

struct Climber<'a> {
    objective: &'a Objective<'a>,
    size: Size,
    random: ChaCha8Rng,
}

fn instance(drafts: &[Draft]) -> Result<Instance> {
    let job = |draft: &Draft| {
        let digits = (10f64.powf(draft.magnitude.fract()) * 1e6).round() as u64;
        Job::new(
            draft.arrival,
            draft.length,
            Rational::from(digits) * power_of_ten(draft.magnitude as isize - 6),
        )
    };
    Instance::new(
        drafts
            .iter()
            .sorted_by_key(|draft| draft.arrival)
            .map(job)
            .try_collect()?,
    )
}

impl Climber<'_> {
    /// A job near `model` in time, since jobs far apart do not interact.
    fn near(&mut self, model: Draft) -> Draft {
        let lengths = self.objective.lengths.as_slice();
        let reach = if self.random.random_bool(0.5) {
            1
        } else {
            self.objective.lengths.longest() + 1
        };
        let arrival = self.random.random_range(
            model.arrival.saturating_sub(reach)
                ..=(model.arrival + reach).min(self.size.horizon - 1),
        );
        let spread = [1e-5, 0.02, 0.3, 2.0, 12.0][self.random.random_range(0..5)];
        let magnitude =
            (model.magnitude + self.random.random_range(-spread..spread)).clamp(0.0, MAX_MAGNITUDE);
        Draft {
            arrival,
            length: lengths[self.random.random_range(0..lengths.len())],
            magnitude,
        }
    }

    fn change(&mut self, drafts: &mut Vec<Draft>) {
        let (at, other) = (
            self.random.random_range(0..drafts.len()),
            self.random.random_range(0..drafts.len()),
        );
        let (beside, elsewhere) = (self.near(drafts[at]), self.near(drafts[other]));
        match self.random.random_range(0..9) {
            0 | 1 if (drafts.len() as u64) < self.size.jobs => drafts.push(elsewhere),
            0 | 2 if drafts.len() > 1 => _ = drafts.swap_remove(at),
            3 => drafts[at].arrival = beside.arrival,
            4 => drafts[at].length = beside.length,
            5 => drafts[at].magnitude = elsewhere.magnitude,
            6 => drafts[at] = elsewhere,
            _ => drafts[at].magnitude = beside.magnitude,
        }
    }

    fn climb(&mut self, deadline: Deadline, played: &AtomicU64) -> Result<(Score, Instance)> {
        let arrival = if self.random.random_bool(0.5) {
            0
        } else {
            self.random.random_range(0..self.size.horizon)
        };
        let mut drafts = vec![Draft {
            arrival,
            length: self.objective.lengths.longest(),
            magnitude: 1.0,
        }];
        for _ in 1..self.random.random_range(1..=self.size.jobs.min(8)) {
            drafts.push(self.near(drafts[drafts.len() - 1]));
        }
        let mut best = score(self.objective, &instance(&drafts)?)?;
        for _ in (0..STEPS_PER_JOB * self.size.jobs).take_while(|_| !deadline.is_over()) {
            let mut changed = drafts.clone();
            (0..self.random.random_range(1..=2)).for_each(|_| self.change(&mut changed));
            let rated = score(self.objective, &instance(&changed)?)?;
            played.fetch_add(1, Relaxed);
            // Equal scores are accepted, to walk across the plateaus that ordinal algorithms have.
            if rated.log_ratio <= best.log_ratio + TIE {
                (drafts, best) = (
                    changed,
                    Score {
                        log_ratio: rated.log_ratio.min(best.log_ratio),
                        ..rated
                    },
                );
            }
        }
        Ok((best, instance(&drafts)?))
    }
}

pub(super) fn search(
    objective: &Objective,
    options: &Options,
    monitor: &Monitor,
) -> Result<Finding> {
    let jobs = checked_count("`jobs`", options.jobs, 1, MAX_LOCAL_JOBS)?.unwrap_or(DEFAULT_JOBS);
    let horizon = checked_count("`horizon`", options.horizon, 1, MAX_ARRIVAL)?
        .unwrap_or(jobs * objective.lengths.longest());
    let (size, climbs) = (
        Size { jobs, horizon },
        options.climbs.unwrap_or(MAX_CLIMBS).min(MAX_CLIMBS),
    );
    let deadline = Deadline::after(
        options
            .seconds
            .unwrap_or(if options.climbs.is_some() { 1e7 } else { 1.0 }),
        monitor,
    )?;
    let (next, played) = (AtomicU64::new(0), AtomicU64::new(0));
    // Rounding the scores makes "lowest, then earliest" an order that no thread's timing affects.
    let rank = |(index, (score, _)): &(u64, (Score, Instance))| {
        ((score.log_ratio * 1e10).round() as i64, *index)
    };
    let work = || {
        let mut best = None;
        while let Some(index) = Some(next.fetch_add(1, Relaxed))
            .filter(|index| *index == 0 || (*index < climbs && !deadline.is_over()))
        {
            let mut random = ChaCha8Rng::seed_from_u64(options.seed);
            random.set_stream(index);
            let found = Climber {
                objective,
                size,
                random,
            }
            .climb(deadline, &played)
            .inspect_err(|_| next.store(MAX_CLIMBS, Relaxed))?;
            best = best.into_iter().chain([(index, found)]).min_by_key(rank);
            let status = format!("{} instances", played.load(Relaxed));
            if options.seconds.is_none() && options.climbs.is_some() {
                monitor.report(index as f64 / climbs as f64, &status)
            } else {
                deadline.report(&status)
            }
        }
        Ok(best)
    };
    let found: Vec<_> = objective
        .on_every_thread(work)
        .into_iter()
        .collect::<Result<_>>()?;
    let (_, (score, instance)) = found
        .into_iter()
        .flatten()
        .min_by_key(rank)
        .ok_or(Error::Interrupted)?;
    let (ratio, witness) = settle(objective, score, instance, monitor)?;
    Ok(Finding {
        ratio,
        witness,
        size: Some(size),
        instances: played.into_inner() + 1,
        complete: !monitor.is_stopped(),
    })
}

/// The exact ratio of what a climb found, and its shrunk witness.
fn settle(
    objective: &Objective,
    score: Score,
    instance: Instance,
    monitor: &Monitor,
) -> Result<(crate::number::Real, Instance)> {
    let Some(top) = score.top else {
        let ratio = objective
            .ratio(&instance)?
            .ok_or_else(Objective::no_ratio)?;
        return shrink::instance(objective, ratio, instance, monitor);
    };
    let jobs = instance
        .ranking()
        .iter()
        .map(|&position| &instance.jobs()[position]);
    let ordered = Ordered {
        jobs: jobs.map(|job| (job.arrival(), job.length())).collect(),
        top,
    };
    let ratio = ordered.ratio(objective)?.ok_or_else(Objective::no_ratio)?;
    let (ratio, ordered) = shrink::ordered(objective, ratio, ordered, monitor)?;
    let witness = ordered.witness(objective, &ratio)?;
    Ok((ratio, witness))
}
