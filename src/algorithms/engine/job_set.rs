//! A set of jobs that is one machine word in a search, and a tree on a large instance.

use std::collections::BTreeSet;

use super::{KnownJob, View};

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
    pub fn is_cheap(job: KnownJob) -> bool {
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
        1u64.checked_shl(job.rank)
            .map_or_else(|| self.rest_contains(job.rank), |bit| self.top & bit != 0)
    }

    fn rest_contains(&self, rank: u32) -> bool {
        self.rest.as_ref().is_some_and(|rest| rest.contains(&rank))
    }

    /// Whether this set is larger than `subset`.
    #[inline]
    pub fn exceeds(&self, subset: &Self) -> bool {
        let rest_len = |set: &Self| set.rest.as_ref().map_or(0, |rest| rest.len());
        self.top != subset.top || rest_len(self) > rest_len(subset)
    }

    /// The ranks here that are not in `gone`, best first.
    pub fn ranks_without<'a>(&'a self, gone: &'a Self) -> impl Iterator<Item = usize> + 'a {
        let words = std::iter::successors(Some(self.top & !gone.top), |word| {
            Some(word & word.wrapping_sub(1))
        });
        let top = words.take_while(|word| *word != 0).map(u64::trailing_zeros);
        let rest = self
            .rest
            .iter()
            .flat_map(|rest| rest.iter().copied())
            .filter(|rank| !gone.rest_contains(*rank));
        top.chain(rest).map(|rank| rank as usize)
    }

    #[inline]
    pub fn best_rank_without(&self, gone: &Self) -> Option<usize> {
        match self.top & !gone.top {
            0 if self.rest.is_none() => None,
            0 => self.best_rest_without(gone),
            word => Some(word.trailing_zeros() as usize),
        }
    }

    #[cold]
    fn best_rest_without(&self, gone: &Self) -> Option<usize> {
        self.ranks_without(gone).next()
    }

    #[inline]
    pub fn best(&self, view: &View) -> Option<KnownJob> {
        self.best_rank_without(&Self::EMPTY)
            .map(|rank| view.lineup.by_rank[rank])
    }

    #[inline]
    pub fn pop_best(&mut self, view: &View) -> Option<KnownJob> {
        self.best(view).inspect(|job| _ = self.remove(*job))
    }
}
