//! An instance as the engine holds it.

use std::cell::Cell;

use super::KnownJob;
use super::lineup_id::LineupId;
use crate::error::Result;
use crate::model::{Instance, Job};
use crate::number::Rational;

/// The jobs in both orders that the engine needs.
pub(crate) struct Lineup<'a> {
    pub(super) id: LineupId,
    /// Best first.
    pub by_rank: Vec<KnownJob>,
    /// Earliest first, and best first within one time.
    pub by_arrival: Vec<KnownJob>,
    /// Where values come from. A search over orders has none.
    instance: Option<&'a Instance>,
    /// Set once an algorithm asks for a value, after which its play is no longer ordinal.
    pub values_read: Cell<bool>,
}

impl<'a> Lineup<'a> {
    pub fn of(instance: &'a Instance) -> Self {
        let best_first = instance.ranking().iter().map(|&position| {
            let job = &instance.jobs()[position];
            (job.arrival(), job.length())
        });
        Self {
            instance: Some(instance),
            ..Self::ordered(best_first)
        }
    }

    /// From the arrival and length of each job, best first.
    pub fn ordered(jobs: impl Iterator<Item = (u64, u64)>) -> Self {
        let id = LineupId::fresh();
        let by_rank: Vec<KnownJob> = jobs
            .zip(0..)
            .map(|((arrival, length), rank)| KnownJob {
                arrival,
                length: length as u32,
                rank,
                lineup: id,
            })
            .collect();
        let mut by_arrival = by_rank.clone();
        by_arrival.sort_by_key(|job| job.arrival);
        Self {
            id,
            by_rank,
            by_arrival,
            instance: None,
            values_read: Cell::new(false),
        }
    }

    /// Gives the jobs another order of values: `best_first` lists positions in `by_arrival`. Jobs
    /// that arrive together must keep their order. From then on, comparisons are watched.
    #[inline]
    pub fn reorder(&mut self, best_first: &[usize]) {
        self.id = self.id.next();
        for (rank, &position) in best_first.iter().enumerate() {
            let job = KnownJob {
                rank: rank as u32,
                lineup: self.id,
                ..self.by_arrival[position]
            };
            self.by_arrival[position] = job;
            self.by_rank[rank] = job;
        }
    }

    /// Whether the job is one of these, and not the default or one from another play.
    #[inline]
    pub(super) fn has(&self, job: KnownJob) -> bool {
        job.lineup == self.id
    }

    /// Whether a value was asked for that this lineup does not have.
    pub fn gave_a_stand_in(&self) -> bool {
        self.instance.is_none() && self.values_read.get()
    }

    /// An instance with these jobs in this order. A lineup without values gets the least whole
    /// ones, so jobs tie wherever the order allows it.
    pub fn to_instance(&self) -> Result<Instance> {
        if let Some(instance) = self.instance {
            return Ok(instance.clone());
        }
        let mut values = vec![1u64; self.by_rank.len()];
        for worse in (1..values.len()).rev() {
            let would_win_a_tie = self.by_rank[worse].arrival < self.by_rank[worse - 1].arrival;
            values[worse - 1] = values[worse] + u64::from(would_win_a_tie);
        }
        let jobs = self.by_arrival.iter();
        let jobs = jobs.map(|job| Job::new(job.arrival, job.length(), values[job.rank()]));
        Instance::new(jobs.collect::<Result<_>>()?)
    }

    /// The value of one of these jobs. Without an instance it is a stand-in, and the search that
    /// sees `values_read` throws the play away.
    pub(super) fn value(&self, job: KnownJob) -> Rational {
        self.values_read.set(true);
        let Some(instance) = self.instance else {
            return Rational::ONE;
        };
        let position = instance.ranking()[job.rank()];
        instance.jobs()[position].value().clone()
    }
}
