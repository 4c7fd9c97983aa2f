//! What an algorithm sees and does in one turn.

use std::ops::Deref;

use super::coins::Coins;
use super::{JobSet, KnownJob, Lineup, LineupId};
use crate::number::Rational;

/// What the free machine does.
#[derive(Debug)]
#[non_exhaustive]
pub enum Action {
    /// Runs a pending job to its end.
    Start(KnownJob),
    /// Idles until the next arrival, or for ever if there is none.
    Wait,
    /// Idles until this later time, or until an arrival before it.
    WaitUntil(u64),
    /// Ends the run with [`Error::Algorithm`](crate::Error::Algorithm).
    Fail(Box<dyn std::error::Error + Send + Sync>),
}

impl Action {
    /// Takes `u64::MAX` to mean never.
    #[inline]
    pub(crate) fn wait_until(time: u64) -> Self {
        if time == u64::MAX {
            Self::Wait
        } else {
            Self::WaitUntil(time)
        }
    }
}

/// The time and the arrivals up to it: the same whatever the coins did.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub(super) time: u64,
    pub(super) arrived: &'a [KnownJob],
    pub(super) lineup: &'a Lineup<'a>,
}

impl<'a> View<'a> {
    /// The current step.
    #[inline]
    pub fn time(&self) -> u64 {
        self.time
    }

    /// Every job so far, started or not: earliest first, and best first within one time.
    #[inline]
    pub fn arrived(&self) -> &'a [KnownJob] {
        self.arrived
    }

    /// The job's value. An algorithm that asks is not ordinal, so no search of it is exhaustive;
    /// to learn which of two jobs is better, compare the jobs themselves.
    pub fn value(&self, job: KnownJob) -> Rational {
        if self.lineup.has(job) && job.arrival <= self.time {
            self.lineup.value(job)
        } else {
            Rational::ZERO
        }
    }

    #[inline]
    pub(crate) fn lineup_id(&self) -> LineupId {
        self.lineup.id
    }
}

/// A [`View`], with the pending jobs and the coins. At least one job is pending.
///
/// A turn that tosses coins is played again for each way that they can fall.
pub struct Turn<'a> {
    pub(super) view: View<'a>,
    /// The pending jobs are those in `live` and not in `gone`.
    pub(super) live: &'a JobSet,
    pub(super) gone: &'a JobSet,
    pub(super) coins: &'a mut Coins,
    pub(super) discarded: &'a mut Vec<KnownJob>,
}

impl<'a> Deref for Turn<'a> {
    type Target = View<'a>;
    #[inline]
    fn deref(&self) -> &View<'a> {
        &self.view
    }
}

impl<'a> Turn<'a> {
    /// The jobs that can start, best first. The fewer of them are taken, the faster a search is;
    /// `count` takes none.
    #[inline]
    pub fn pending(&self) -> impl Iterator<Item = KnownJob> + use<'a> {
        self.live.without(self.gone, &self.view)
    }

    /// The best pending job.
    #[inline]
    pub fn best(&self) -> KnownJob {
        self.pending().next().expect("a turn has a pending job")
    }

    #[inline]
    pub(crate) fn is_pending(&self, job: KnownJob) -> bool {
        self.live.contains(job) && !self.gone.contains(job)
    }

    /// Gives a pending job up for good, when this turn ends.
    #[inline]
    pub fn discard(&mut self, job: KnownJob) {
        self.discarded.push(job);
    }

    /// True with probability `favourable / total`.
    #[inline]
    pub fn chance(&mut self, favourable: u64, total: u64) -> bool {
        self.coins.chance(favourable, total)
    }

    /// A number from `0..count`, each equally likely.
    #[inline]
    pub fn uniform(&mut self, count: u64) -> u64 {
        self.coins.uniform(count)
    }

    /// A position in `probabilities`, which must be non-negative and sum to exactly 1.
    pub fn pick(&mut self, probabilities: &[Rational]) -> usize {
        self.coins.pick(probabilities)
    }
}
