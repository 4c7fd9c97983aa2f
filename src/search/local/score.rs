//! Quick scores for a local search. They steer it, and are never reported.

use std::ops::Range;

use itertools::Itertools;

use crate::algorithms::Player;
use crate::error::Result;
use crate::model::{Instance, Schedule};
use crate::number::Enclosure;
use crate::offline::{Benchmark, preemptive_schedule};
use crate::search::objective::{Denominator, Objective};
use crate::search::ordered::Ordered;
use crate::work::Work;

#[derive(Clone)]
pub(super) struct Score {
    /// The ratio's logarithm, which tells tiny ratios apart. Infinite where there is no ratio.
    pub log_ratio: f64,
    /// If no algorithm read a value: the number of top jobs at the corner that has this ratio.
    pub top: Option<usize>,
    /// Otherwise, for each job, how fast the ratio rises with its value.
    pub slopes: Vec<f64>,
}

/// An instance, and what the algorithms did on it.
#[derive(Clone)]
pub(super) struct Trial {
    pub instance: Instance,
    /// With the starts of outcomes that were cut off, so that the ratio errs on the high side.
    ours: [Schedule; 2],
    /// Empty, unless the denominator is an algorithm.
    theirs: Schedule,
    read_values: bool,
}

impl Trial {
    pub fn play(objective: &Objective, instance: Instance) -> Result<Self> {
        let play = |player: &Player| player.play(&instance, objective.beta, None);
        let ours = play(&objective.player)?;
        let theirs = objective.denominator.player().map(play).transpose()?;
        Ok(Self {
            read_values: ours.read_values || theirs.as_ref().is_some_and(|play| play.read_values),
            ours: [ours.schedule, ours.unresolved],
            theirs: theirs.map(|play| play.schedule).unwrap_or_default(),
            instance,
        })
    }

    pub fn has_same_play(&self, other: &Self) -> bool {
        self.ours == other.ours && self.theirs == other.theirs
    }

    /// The instance's own ratio if values were read, and otherwise the worst that its order allows.
    /// A score above `bar` is only known to be above it, which saves most searches for `opt`.
    pub fn score(&self, objective: &Objective, bar: f64) -> Result<Score> {
        let ours = self.time_by_job(&self.ours, objective);
        if self.read_values {
            Ok(self.own_score(&ours, objective, bar))
        } else {
            self.worst_corner(&ours, objective, bar)
        }
    }

    fn own_score(&self, ours: &[Enclosure], objective: &Objective, bar: f64) -> Score {
        let ours = self.rewards(ours);
        let against = |schedule: &Schedule| {
            let theirs = self.time_by_job(std::slice::from_ref(schedule), objective);
            compare(&ours, &self.rewards(&theirs))
        };
        let Denominator::Optimum(benchmark) = objective.denominator else {
            return against(&self.theirs);
        };
        let relaxed = against(&preemptive_schedule(&self.instance));
        if benchmark == Benchmark::Preemptive || relaxed.log_ratio > bar {
            return relaxed;
        }
        let opt = benchmark.solve(&self.instance, objective.beta, &mut Work::for_a_glance());
        against(&opt.schedule)
    }

    fn worst_corner(&self, ours: &[Enclosure], objective: &Objective, bar: f64) -> Result<Score> {
        let theirs = match objective.denominator {
            Denominator::Optimum(_) => prefix_optima(&self.instance, objective.beta.enclosure()),
            Denominator::Player(_) => {
                self.prefix_sums(&self.time_by_job(std::slice::from_ref(&self.theirs), objective))
            }
        };
        let ours = at_corners(self.prefix_sums(ours), objective);
        let relaxed = ours.iter().zip(at_corners(theirs, objective));
        let relaxed = relaxed.map(|(&ours, theirs)| log_ratio(ours, theirs));

        let mut worst = (f64::INFINITY, 1);
        for (mut ratio, top) in relaxed.zip(1..).sorted_by(|a, b| a.0.total_cmp(&b.0)) {
            if objective.needs_opt() && ratio <= bar && ratio < worst.0 {
                let corner = Ordered::of(&self.instance, top).corner(objective)?;
                let opt = Benchmark::Opt.solve(&corner, objective.beta, &mut Work::for_a_glance());
                let unit = objective.beta.enclosure().pow(corner.origin());
                ratio = log_ratio(ours[top - 1], opt.reward.enclosure() * unit);
            }
            if ratio < worst.0 {
                worst = (ratio, top);
            }
        }
        Ok(Score {
            log_ratio: worst.0,
            top: Some(worst.1),
            slopes: Vec::new(),
        })
    }

    /// What each job earns in these schedules at value 1.
    fn time_by_job(&self, schedules: &[Schedule], objective: &Objective) -> Vec<Enclosure> {
        let beta = objective.beta.enclosure();
        let mut by_job = vec![Enclosure::ZERO; self.instance.jobs().len()];
        for slot in schedules.iter().flat_map(Schedule::slots) {
            let probability = Enclosure::of(&slot.probability);
            let reward = probability * beta.pow(slot.start) * beta.geometric_sum(slot.length);
            by_job[slot.job] = by_job[slot.job] + reward;
        }
        by_job
    }

    /// The same at each job's own value.
    fn rewards(&self, by_job: &[Enclosure]) -> Vec<Enclosure> {
        let values = self.instance.jobs().iter().map(|job| job.value());
        let rewards = values.zip(by_job);
        rewards
            .map(|(value, &time)| Enclosure::of(value) * time)
            .collect()
    }

    /// For each `m`, the sum over the `m` best jobs.
    fn prefix_sums(&self, by_job: &[Enclosure]) -> Vec<Enclosure> {
        let mut sum = Enclosure::ZERO;
        let add = |&job: &usize| {
            sum = sum + by_job[job];
            sum
        };
        self.instance.ranking().iter().map(add).collect()
    }
}

fn log_ratio(ours: Enclosure, theirs: Enclosure) -> f64 {
    if theirs.may_be_zero() {
        return f64::INFINITY;
    }
    (ours / theirs).log2()
}

/// A job's slope is its share of our reward, less its share of theirs.
fn compare(ours: &[Enclosure], theirs: &[Enclosure]) -> Score {
    let total = |rewards: &[Enclosure]| rewards.iter().fold(Enclosure::ZERO, |sum, &x| sum + x);
    let (our_total, their_total) = (total(ours), total(theirs));
    let share = |part, whole| log_ratio(part, whole).min(0.0).exp2();
    let slope = |(&ours, &theirs)| share(ours, our_total) - share(theirs, their_total);
    Score {
        log_ratio: log_ratio(our_total, their_total),
        top: None,
        slopes: ours.iter().zip(theirs).map(slope).collect(),
    }
}

/// From what the `m` best jobs earn at value 1, what all jobs earn at the corner with `m` top jobs.
fn at_corners(mut prefixes: Vec<Enclosure>, objective: &Objective) -> Vec<Enclosure> {
    if let Some(spread) = objective.spread {
        let all = prefixes[prefixes.len() - 1];
        let (excess, greatest) = (
            Enclosure::of(&spread.excess()),
            Enclosure::of(spread.exact()),
        );
        for prefix in &mut prefixes {
            *prefix = (all + excess * *prefix) / greatest;
        }
    }
    prefixes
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
