//! What a play learned of the order of values.
//!
//! An algorithm learns of the order in two ways only: it compares two jobs, or it takes the best of
//! a set of them. Both are noted here. Every order that agrees with the notes gives the same play,
//! so a search need play only one of them.
//!
//! `Ord` passes no context, so the notes belong to the thread.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Lineup;
use super::lineup_id::LineupId;

/// The most jobs in a watched lineup: one for each bit of a set of ranks.
pub(crate) const MAX_WATCHED_JOBS: usize = u16::BITS as usize;
/// Each note tells of a new pair of jobs.
const MAX_NOTES: usize = MAX_WATCHED_JOBS * (MAX_WATCHED_JOBS - 1) / 2;

/// The best of these jobs was asked for. It has a bit for each rank, so the lowest bit won.
pub(crate) type Comparison = u16;

struct Notes {
    lineup: LineupId,
    /// For each rank, the ranks that it is noted to be the best of.
    best_of: [Comparison; MAX_WATCHED_JOBS],
    comparisons: [Comparison; MAX_NOTES],
    count: usize,
}

thread_local! {
    static NOTES: RefCell<Notes> = const {
        RefCell::new(Notes {
            lineup: LineupId::NONE,
            best_of: [0; MAX_WATCHED_JOBS],
            comparisons: [0; MAX_NOTES],
            count: 0,
        })
    };
}

/// Counts the comparisons that found no notes for their lineup, as when an algorithm hands its
/// jobs to another thread.
static MISSED: AtomicU64 = AtomicU64::new(0);

/// Notes that the best of these ranks was asked for, if the lineup is watched.
#[inline]
pub(super) fn note(lineup: LineupId, ranks: u64) {
    let has_several = ranks & ranks.wrapping_sub(1) != 0;
    if has_several && lineup.is_watched() {
        note_watched(lineup, ranks as Comparison);
    }
}

fn note_watched(lineup: LineupId, ranks: Comparison) {
    NOTES.with_borrow_mut(|notes| {
        if notes.lineup != lineup {
            MISSED.fetch_add(1, Relaxed);
            return;
        }
        let best_of = &mut notes.best_of[ranks.trailing_zeros() as usize];
        if ranks & !*best_of != 0 {
            *best_of |= ranks;
            notes.comparisons[notes.count] = ranks;
            notes.count += 1;
        }
    });
}

/// Runs `play`, and fills `comparisons` with those that it made among the lineup's jobs, in order.
///
/// If any may have been missed, it lists comparisons that fix the whole order. That is always
/// sound, since the play then stands for itself alone.
#[inline]
pub(crate) fn watch<T>(
    lineup: &Lineup,
    comparisons: &mut Vec<Comparison>,
    play: impl FnOnce() -> T,
) -> T {
    let missed_before = MISSED.load(Relaxed);
    NOTES.with_borrow_mut(|notes| {
        notes.lineup = lineup.id;
        notes.best_of = [0; MAX_WATCHED_JOBS];
        notes.count = 0;
    });
    let result = play();
    comparisons.clear();
    NOTES.with_borrow(|notes| {
        // An algorithm may have run a search of its own, which took the notes over.
        let are_ours = lineup.id.is_watched() && notes.lineup == lineup.id;
        if are_ours && MISSED.load(Relaxed) == missed_before {
            comparisons.extend_from_slice(&notes.comparisons[..notes.count]);
        } else {
            let neighbours = (1..lineup.by_rank.len()).map(|rank| 0b11 << (rank - 1));
            comparisons.extend(neighbours);
        }
    });
    result
}
