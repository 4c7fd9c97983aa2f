//! A job as an algorithm sees it.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::comparisons;
use super::lineup_id::LineupId;

/// A job that has arrived. A greater job is a better one: it has the higher value, or the same
/// value and an earlier arrival or position.
///
/// The default stands for no job, and so does a job kept from an earlier play. It equals no job of
/// this play and is less than all of them, its value is 0, and it cannot be started or discarded.
#[derive(Clone, Copy, Default)]
pub struct KnownJob {
    pub(super) arrival: u64,
    pub(super) length: u32,
    /// Its place among all jobs, future ones too. So nothing public may show it, or compare it
    /// with anything but the rank of another job of the same lineup.
    pub(super) rank: u32,
    pub(super) lineup: LineupId,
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
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.rank == other.rank && self.lineup == other.lineup
    }
}

impl Eq for KnownJob {}

impl Ord for KnownJob {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.lineup != other.lineup {
            return self.lineup.cmp(&other.lineup);
        }
        if self.lineup.is_watched() {
            comparisons::note(self.lineup, 1 << self.rank | 1 << other.rank);
        }
        other.rank.cmp(&self.rank)
    }
}

impl PartialOrd for KnownJob {
    #[inline]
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
