//! Instances that have an order of values and no values.
//!
//! Against an ordinal algorithm the worst ratio is approached at a *corner*, where some of the best
//! jobs are worth as much as is allowed, and the rest as little. `docs/algorithms.md` has the
//! argument.

use itertools::Itertools;

use super::objective::{Denominator, Objective};
use crate::algorithms::Player;
use crate::algorithms::engine::Lineup;
use crate::error::{Error, Result};
use crate::model::{Instance, Job, Spread};
use crate::number::{Rational, Real, fraction, power_of_ten};
use crate::offline::Benchmark;
use crate::work::Work;

/// The largest power of ten in a witness, so that files can hold it.
pub(super) const MAX_EXPONENT: isize = 49_000;
/// A witness's ratio is within one part in this many of the limit: half of the promised 1e-9.
const WITNESS_PRECISION: u64 = 2_000_000_000;
/// Top jobs must outweigh the others by at least that precision, so this is tried first.
const FIRST_EXPONENT: isize = 10;
/// Within a spread, values that would tie differ by 10 to this power. Over 200 jobs, that keeps to
/// the witness's precision.
const NUDGE_EXPONENT: isize = -12;

/// A job without a value.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub arrival: u64,
    pub length: u64,
}

impl Shape {
    fn of(job: &Job) -> Self {
        Self {
            arrival: job.arrival(),
            length: job.length(),
        }
    }

    fn with_value(self, value: impl Into<Rational>) -> Result<Job> {
        Job::new(self.arrival, self.length, value)
    }
}

/// These jobs for the engine, with the first as the best.
pub(super) fn lineup(jobs: &[Shape]) -> Lineup<'static> {
    Lineup::ordered(jobs.iter().map(|job| (job.arrival, job.length)))
}

#[derive(Clone)]
pub(super) struct Ordered {
    /// Best first.
    pub jobs: Vec<Shape>,
    /// How many of them are *top* jobs, with the high value.
    pub top: usize,
}

impl Ordered {
    pub fn of(instance: &Instance, top: usize) -> Self {
        let shape = |&position: &usize| Shape::of(&instance.jobs()[position]);
        let jobs = instance.ranking().iter().map(shape).collect();
        Self { jobs, top }
    }

    /// The ratio at the corner; `None` if the denominator may be 0, or if values matter after all.
    pub fn ratio(&self, objective: &Objective) -> Result<Option<Real>> {
        if objective.needs_opt() {
            self.ratio_to(Benchmark::Opt, objective)
        } else {
            self.relaxed_ratio(objective)
        }
    }

    /// The same with `opt*` in place of `opt`, which is quicker and no higher.
    pub fn relaxed_ratio(&self, objective: &Objective) -> Result<Option<Real>> {
        self.ratio_to(Benchmark::Preemptive, objective)
    }

    /// `benchmark` counts only if the denominator is an optimum.
    fn ratio_to(&self, benchmark: Benchmark, objective: &Objective) -> Result<Option<Real>> {
        let beta = objective.beta;
        let corner = self.corner(objective)?;
        // The corner's values are tied, so the order has to come from the lineup.
        let lineup = lineup(&self.jobs);
        let earned = |player: &Player| -> Result<Real> {
            let play = player.play_lineup(&lineup, beta, None, |rank| rank)?;
            Ok(play.reward(&corner, beta))
        };
        let theirs = match &objective.denominator {
            Denominator::Optimum(_) => benchmark.solve(&corner, beta, &mut Work::for_one()).reward,
            Denominator::Player(player) => earned(player)?,
        };
        if theirs.may_be_zero() && !theirs.upper().is_zero() {
            let problem = "it was still waiting when it was cut off, so a ratio is \
                           unknown; make it start or stop";
            return Err(Error::limit("`against`", problem));
        }
        let ours = earned(&objective.player)?;
        if theirs.may_be_zero() || lineup.values_read.get() {
            return Ok(None);
        }
        Ok(Some(ours / &theirs))
    }

    /// The instance in which the top jobs are worth 1, and the others as little as they may be.
    pub fn corner(&self, objective: &Objective) -> Result<Instance> {
        let mut values = vec![Rational::ONE; self.top];
        values.resize(self.jobs.len(), objective.low_value());
        let valued = self.jobs.iter().zip(values);
        Instance::new(
            valued
                .map(|(job, value)| job.with_value(value))
                .try_collect()?,
        )
    }

    /// Values in this order. They rise from 1 among the low jobs and from `high` among the top
    /// ones, by `nudge` wherever the rule for ties would give another order.
    fn with_values(&self, high: Rational, nudge: &Rational) -> Result<Instance> {
        let mut values = vec![Rational::ONE; self.jobs.len()];
        for rank in (0..self.jobs.len()).rev() {
            if rank + 1 == self.top {
                values[rank] = high.clone();
            } else if rank + 1 < self.jobs.len() {
                let would_lose_a_tie = u8::from(self.would_lose_a_tie(rank));
                values[rank] = &values[rank + 1] + nudge * Rational::from(would_lose_a_tie);
            }
        }
        let valued = self.jobs.iter().zip(values);
        let jobs = valued
            .sorted_by_key(|(job, _)| job.arrival)
            .map(|(job, value)| job.with_value(value));
        Instance::new(jobs.try_collect()?)
    }

    /// Whether this job arrives later than the next best.
    fn would_lose_a_tie(&self, rank: usize) -> bool {
        self.jobs[rank].arrival > self.jobs[rank + 1].arrival
    }

    /// An instance whose ratio is within a relative 1e-9 of `limit`, or an absolute 1e-9 of 0.
    pub fn witness(&self, objective: &Objective, limit: &Real) -> Result<Instance> {
        match objective.spread {
            Some(spread) => self.witness_within(spread),
            None => self.witness_in_whole_numbers(objective, limit),
        }
    }

    /// No value is nudged by more than a tiny share of itself, and so neither is a reward.
    fn witness_within(&self, spread: &Spread) -> Result<Instance> {
        let excess = spread.excess();
        if excess.is_zero() {
            return self.with_values(Rational::ONE, &Rational::ZERO);
        }
        let mut nudge = power_of_ten(NUDGE_EXPONENT);
        while &nudge * Rational::from(self.jobs.len()) >= excess {
            nudge *= fraction(1, 10);
        }
        let nudges = (0..self.top - 1).filter(|&rank| self.would_lose_a_tie(rank));
        let high = if self.top == self.jobs.len() {
            Rational::ONE
        } else {
            spread.exact() - &nudge * Rational::from(nudges.count())
        };
        self.with_values(high, &nudge)
    }

    fn witness_in_whole_numbers(&self, objective: &Objective, limit: &Real) -> Result<Instance> {
        // If all are top jobs, values of 1 may already do.
        let all_are_top = self.top == self.jobs.len();
        let mut exponent = if all_are_top { 0 } else { FIRST_EXPONENT };
        while exponent <= MAX_EXPONENT {
            let instance = self.with_values(power_of_ten(exponent), &Rational::ONE)?;
            let ratio = objective.ratio(&instance)?;
            if ratio.is_some_and(|ratio| is_close(&ratio, limit)) {
                return Ok(instance);
            }
            // Growing by a quarter takes few rounds, and wastes few digits.
            exponent = FIRST_EXPONENT.max(exponent + exponent / 4);
        }
        let problem = format!(
            "a witness needs values of more than {MAX_EXPONENT} digits; \
             use a larger β or a smaller k"
        );
        Err(Error::limit("`beta`", problem))
    }
}

fn is_close(ratio: &Real, limit: &Real) -> bool {
    let mut tolerance = fraction(1, WITNESS_PRECISION);
    if !limit.may_be_zero() {
        tolerance *= limit.lower();
    }
    ratio.upper() <= limit.upper() + &tolerance && ratio.lower() >= limit.lower() - &tolerance
}
