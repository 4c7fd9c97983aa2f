//! Telling the jobs of one play from those of any other.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Ids are reserved this many at a time, so that the threads of a search seldom meet at the
/// counter. That leaves 2^48 reservations, which no process uses up.
const IDS_IN_A_RANGE: u64 = 1 << 16;

static NEXT_RANGE: AtomicU64 = AtomicU64::new(IDS_IN_A_RANGE);

/// Names one lineup with one order of values. The default names none.
///
/// A lineup is made with the first id of a range. The others are for the orders that a search then
/// gives it, and in those the comparisons of jobs are *watched*.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LineupId(u64);

impl LineupId {
    pub(super) const NONE: Self = Self(0);

    /// An id above all earlier ones.
    pub(super) fn fresh() -> Self {
        Self(NEXT_RANGE.fetch_add(IDS_IN_A_RANGE, Relaxed))
    }

    /// An unused id above this one, for the next order of the same lineup.
    #[inline]
    pub(super) fn next(self) -> Self {
        let next = Self(self.0 + 1);
        if next.is_watched() {
            next
        } else {
            Self::fresh().next()
        }
    }

    #[inline]
    pub(super) fn is_watched(self) -> bool {
        !self.0.is_multiple_of(IDS_IN_A_RANGE)
    }
}
