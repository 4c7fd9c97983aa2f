//! Sets of a layout's jobs.

use crate::algorithms::engine::MAX_WATCHED_JOBS;

/// The engine notes comparisons among this many. Far fewer already take days.
pub(super) const MAX_EXHAUSTIVE_JOBS: usize = MAX_WATCHED_JOBS;

/// A bit for each job, by its position in the layout.
pub(super) type Positions = u16;

/// Something for each job, by its position in the layout.
pub(super) type ByPosition<T> = [T; MAX_EXHAUSTIVE_JOBS];

#[inline]
pub(super) fn contains(set: Positions, position: usize) -> bool {
    set >> position & 1 == 1
}

/// The members of a set, lowest first.
#[inline]
pub(super) fn members(mut set: Positions) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if set == 0 {
            return None;
        }
        let lowest = set.trailing_zeros() as usize;
        set &= set - 1;
        Some(lowest)
    })
}
