//! A set of jobs that is one machine word in a search, and a tree on a large instance.

use std::collections::{BTreeSet, btree_set};

use super::{KnownJob, Turn, View, comparisons};

/// It holds ranks, so it must only meet the jobs of one lineup.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct JobSet {
    /// One bit for each of the 64 best ranks.
    top: u64,
    /// The other ranks; never an empty set.
    #[expect(
        clippy::box_collection,
        reason = "a null pointer is the cheapest thing to copy and drop"
    )]
    rest: Option<Box<BTreeSet<u32>>>,
}

impl JobSet {
    pub const EMPTY: Self = Self { top: 0, rest: None };

    /// Whether the job takes only a bit.
    #[inline]
    pub(super) fn is_cheap(job: KnownJob) -> bool {
        job.rank < u64::BITS
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.top == 0 && self.rest.is_none()
    }

    #[inline]
    pub fn insert(&mut self, job: KnownJob) {
        match 1u64.checked_shl(job.rank) {
            Some(bit) => self.top |= bit,
            None => self.insert_rest(job.rank),
        }
    }

    #[cold]
    fn insert_rest(&mut self, rank: u32) {
        self.rest.get_or_insert_default().insert(rank);
    }

    /// Whether the job was there.
    #[inline]
    pub fn remove(&mut self, job: KnownJob) -> bool {
        let Some(bit) = 1u64.checked_shl(job.rank) else {
            return self.remove_rest(job.rank);
        };
        let was_there = self.top & bit != 0;
        self.top &= !bit;
        was_there
    }

    #[cold]
    fn remove_rest(&mut self, rank: u32) -> bool {
        let was_there = self.rest.as_mut().is_some_and(|rest| rest.remove(&rank));
        self.rest.take_if(|rest| rest.is_empty());
        was_there
    }

    #[inline]
    pub fn contains(&self, job: KnownJob) -> bool {
        match 1u64.checked_shl(job.rank) {
            Some(bit) => self.top & bit != 0,
            None => self.rest_contains(job.rank),
        }
    }

    fn rest_contains(&self, rank: u32) -> bool {
        self.rest.as_ref().is_some_and(|rest| rest.contains(&rank))
    }

    #[inline]
    fn rest_len(&self) -> usize {
        self.rest.as_ref().map_or(0, |rest| rest.len())
    }

    /// Whether this set is larger than `subset`.
    #[inline]
    pub(super) fn exceeds(&self, subset: &Self) -> bool {
        self.top != subset.top || self.rest_len() > subset.rest_len()
    }

    /// The jobs here that are not in `subset`, best first.
    #[inline]
    pub(super) fn without<'a>(&'a self, subset: &'a Self, view: &View<'a>) -> BestFirst<'a> {
        BestFirst {
            by_rank: &view.lineup.by_rank,
            top: self.top & !subset.top,
            rest: self.rest.as_ref().map(|rest| rest.iter()),
            left_of_rest: self.rest_len() - subset.rest_len(),
            skipped: subset,
        }
    }

    #[inline]
    pub fn best(&self, view: &View) -> Option<KnownJob> {
        static NOTHING: JobSet = JobSet::EMPTY;
        self.without(&NOTHING, view).next()
    }

    /// The best job here that is pending. Those on the way that are no longer live are removed,
    /// so that the next look-up need not pass them again.
    #[inline]
    pub(super) fn best_pending(&mut self, turn: &Turn) -> Option<KnownJob> {
        let pending = Self {
            top: self.top & turn.live.top & !turn.gone.top,
            rest: None,
        };
        pending.best(turn).or_else(|| {
            let mut from = 0;
            loop {
                let rank = *self.rest.as_ref()?.range(from..).next()?;
                if !turn.live.rest_contains(rank) {
                    self.remove_rest(rank);
                } else if !turn.gone.rest_contains(rank) {
                    return Some(turn.lineup.by_rank[rank as usize]);
                }
                from = rank + 1;
            }
        })
    }

    #[inline]
    pub fn pop_best(&mut self, view: &View) -> Option<KnownJob> {
        let best = self.best(view)?;
        self.remove(best);
        Some(best)
    }
}

/// Goes through jobs from the best down. Each step is a comparison of all that are left.
pub(super) struct BestFirst<'a> {
    by_rank: &'a [KnownJob],
    /// The ranks still to come among the 64 best.
    top: u64,
    rest: Option<btree_set::Iter<'a, u32>>,
    left_of_rest: usize,
    skipped: &'a JobSet,
}

impl BestFirst<'_> {
    #[inline]
    fn next_in_rest(&mut self) -> Option<KnownJob> {
        let rest = self.rest.as_mut()?;
        let rank = *rest.find(|rank| !self.skipped.rest_contains(**rank))?;
        self.left_of_rest -= 1;
        Some(self.by_rank[rank as usize])
    }
}

impl Iterator for BestFirst<'_> {
    type Item = KnownJob;

    #[inline]
    fn next(&mut self) -> Option<KnownJob> {
        if self.top != 0 {
            let best = self.by_rank[self.top.trailing_zeros() as usize];
            comparisons::note(best.lineup, self.top);
            self.top &= self.top - 1;
            Some(best)
        } else if self.left_of_rest == 0 {
            None
        } else {
            self.next_in_rest()
        }
    }

    /// It is exact, since a looser hint would show which jobs are among the 64 best of all time.
    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.top.count_ones() as usize + self.left_of_rest;
        (left, Some(left))
    }

    #[inline]
    fn count(self) -> usize {
        self.size_hint().0
    }
}
