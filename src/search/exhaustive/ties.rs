//! Recognising a ratio that has already been settled exactly.
//!
//! Millions of instances tie with the worst, and floats cannot tell a tie from a near miss. But a
//! ratio depends only on how likely each side is to be running a job that counts at each step, and
//! few such pairs of profiles occur.

use rustc_hash::FxHashSet;

/// Entries in all remembered profiles; the memory is cleared when it is full.
const CAPACITY: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Ties {
    /// Twice the time plus the side, and the change there in the side's probability of running.
    changes: Vec<(u64, i64)>,
    known: FxHashSet<Box<[(u64, i64)]>>,
    stored: usize,
}

impl Ties {
    #[inline]
    pub fn clear(&mut self) {
        self.changes.clear();
    }

    /// Side 0 is the algorithm and side 1 its rival. `parts` is a probability in shares.
    #[inline]
    pub fn add(&mut self, side: u64, start: u64, length: u64, parts: u64) {
        self.changes.extend([
            (2 * start + side, parts as i64),
            (2 * (start + length) + side, -(parts as i64)),
        ]);
    }

    /// Whether the profiles added since `clear` are new. They are remembered from now on.
    #[inline]
    pub fn are_new(&mut self) -> bool {
        self.changes.sort_unstable_by_key(|change| change.0);
        self.changes
            .dedup_by(|next, kept| (next.0 == kept.0).then(|| kept.1 += next.1).is_some());
        self.changes.retain(|change| change.1 != 0);
        // Delaying both sides alike leaves the ratio as it is.
        let origin = self.changes.first().map_or(0, |change| change.0 & !1);
        self.changes
            .iter_mut()
            .for_each(|change| change.0 -= origin);
        if self.known.contains(&self.changes[..]) {
            return false;
        }
        self.stored += self.changes.len();
        if self.stored > CAPACITY {
            self.known.clear();
            self.stored = 0;
        }
        self.known.insert(self.changes[..].into())
    }
}
