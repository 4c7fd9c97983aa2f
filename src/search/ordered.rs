//! Instances that have an order of values and no values.
//!
//! Against an ordinal algorithm the worst ratio is approached where some of the best jobs are worth
//! about 1 and the rest about 0. There `opt` equals `opt*`. `docs/algorithms.md` has the argument.

use itertools::Itertools;

use super::objective::{Denominator, Objective};
use crate::algorithms::Player;
use crate::algorithms::engine::Lineup;
use crate::error::{Error, Result};
use crate::model::{Instance, Job};
use crate::number::{Rational, Real, fraction, power_of_ten};
use crate::offline::{Benchmark, Work};

/// The largest power of ten in a witness, so that files can hold it.
pub(super) const MAX_EXPONENT: isize = 49_000;

#[derive(Clone)]
pub(super) struct Ordered {
    /// The arrival and length of each job, best first.
    pub jobs: Vec<(u64, u64)>,
    /// How many of them count.
    pub top: usize,
}

impl Ordered {
    /// The ratio in the limit; `None` if the rival may earn nothing, or if values matter after all.
    pub fn ratio(&self, objective: &Objective) -> Result<Option<Real>> {
        let jobs = self
            .jobs
            .iter()
            .enumerate()
            .map(|(rank, &(arrival, length))| Job::new(arrival, length, u8::from(rank < self.top)));
        let (limit, lineup) = (
            Instance::new(jobs.try_collect()?)?,
            Lineup::ordered(self.jobs.iter().copied()),
        );
        let earned = |player: &Player| {
            Ok::<_, Error>(
                player
                    .play_lineup(&lineup, objective.beta, None, |rank| rank)?
                    .reward(&limit, objective.beta),
            )
        };
        let theirs = match &objective.denominator {
            Denominator::Optimum(_) => {
                Benchmark::Preemptive
                    .solve(&limit, objective.beta, &mut Work::for_one())
                    .reward
            }
            Denominator::Player(rival) => earned(rival)?,
        };
        if theirs.may_be_zero() && !theirs.upper().is_zero() {
            return Err(Error::limit(
                "`against`",
                "the rival was still waiting when it was cut off, so a ratio is unknown; make it start or stop",
            ));
        }
        let ours = earned(&objective.player)?;
        Ok((!theirs.may_be_zero() && !lineup.values_read.get()).then(|| ours / &theirs))
    }

    /// Whole values in this order, with the jobs that count worth about `10^exponent`.
    fn with_values(&self, exponent: isize) -> Result<Instance> {
        let mut values = vec![Rational::ONE; self.jobs.len()];
        for rank in (0..self.jobs.len()).rev() {
            values[rank] = match self.jobs.get(rank + 1) {
                _ if rank + 1 == self.top => power_of_ten(exponent),
                None => Rational::ONE,
                // A tie would go to the earlier arrival.
                Some(next) => {
                    &values[rank + 1] + Rational::from(u8::from(next.0 < self.jobs[rank].0))
                }
            };
        }
        let by_arrival = self.jobs.iter().zip(values).sorted_by_key(|(job, _)| job.0);
        Instance::new(
            by_arrival
                .map(|(&(arrival, length), value)| Job::new(arrival, length, value))
                .try_collect()?,
        )
    }

    /// An instance whose ratio is within a relative 1e-9 of `limit`, or an absolute 1e-9 of 0.
    pub fn witness(&self, objective: &Objective, limit: &Real) -> Result<Instance> {
        let tolerance = fraction(1, 2_000_000_000)
            * if limit.may_be_zero() {
                Rational::ONE
            } else {
                limit.lower()
            };
        let growing = std::iter::successors(Some(10), |exponent| Some(exponent + exponent / 4))
            .take_while(|e| *e <= MAX_EXPONENT);
        for exponent in (self.top == self.jobs.len())
            .then_some(0)
            .into_iter()
            .chain(growing)
        {
            let instance = self.with_values(exponent)?;
            let is_close = |ratio: Real| {
                ratio.upper() <= limit.upper() + &tolerance
                    && ratio.lower() >= limit.lower() - &tolerance
            };
            if objective.ratio(&instance)?.is_some_and(is_close) {
                return Ok(instance);
            }
        }
        Err(Error::limit(
            "`beta`",
            format!(
                "a witness needs values of more than {MAX_EXPONENT} digits; use a larger β or a smaller k"
            ),
        ))
    }
}
