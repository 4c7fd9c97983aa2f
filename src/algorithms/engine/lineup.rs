//! An instance as the engine holds it, and a job as an algorithm sees it.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use crate::model::Instance;
use crate::number::Rational;

/// A job that has arrived. A greater job is a better one: it has the higher value, or the same
/// value and an earlier arrival or position.
#[derive(Clone, Copy, Default)]
pub struct KnownJob {
    pub(crate) arrival: u64,
    pub(crate) length: u32,
    /// Its place among all jobs, future ones too, so algorithms may compare it but never read it.
    pub(crate) rank: u32,
}

impl KnownJob {
    /// When it arrived.
    #[inline]
    pub fn arrival(self) -> u64 {
        self.arrival
    }

    /// How many steps it runs.
    #[inline]
    pub fn length(self) -> u64 {
        self.length.into()
    }

    #[inline]
    pub(crate) fn rank(self) -> usize {
        self.rank as usize
    }
}

impl PartialEq for KnownJob {
    fn eq(&self, other: &Self) -> bool {
        self.rank == other.rank
    }
}

impl Eq for KnownJob {}

impl Ord for KnownJob {
    fn cmp(&self, other: &Self) -> Ordering {
        other.rank.cmp(&self.rank)
    }
}

impl PartialOrd for KnownJob {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for KnownJob {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.arrival, self.length).hash(state);
    }
}

impl fmt::Debug for KnownJob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KnownJob")
            .field("arrival", &self.arrival)
            .field("length", &self.length)
            .finish_non_exhaustive()
    }
}

/// The jobs in both orders that the engine needs.
pub(crate) struct Lineup<'a> {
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
        let jobs = instance
            .ranking()
            .iter()
            .map(|&position| &instance.jobs()[position]);
        Self {
            instance: Some(instance),
            ..Self::ordered(jobs.map(|job| (job.arrival(), job.length())))
        }
    }

    /// From the arrival and length of each job, best first.
    pub fn ordered(jobs: impl Iterator<Item = (u64, u64)>) -> Self {
        let by_rank: Vec<KnownJob> = jobs
            .zip(0..)
            .map(|((arrival, length), rank)| KnownJob {
                arrival,
                length: length as u32,
                rank,
            })
            .collect();
        let mut by_arrival = by_rank.clone();
        by_arrival.sort_by_key(|job| job.arrival);
        Self {
            by_rank,
            by_arrival,
            instance: None,
            values_read: Cell::new(false),
        }
    }

    pub(super) fn value(&self, job: KnownJob) -> Rational {
        self.values_read.set(true);
        let position = |instance: &'a Instance| {
            instance
                .ranking()
                .get(job.rank())
                .map(|&at| &instance.jobs()[at])
        };
        self.instance
            .and_then(position)
            .map_or(Rational::ONE, |job| job.value().clone())
    }
}
