//! What the engine hands back: starts with exact probabilities, or a fault.

use super::KnownJob;
use crate::error::Error;

/// The most ways of the coins that are followed: at once if they are merged, and else in all. It is
/// ten times the most that a built-in algorithm draws.
const MAX_WAYS: usize = 100_000;

/// With probability `mass`, `job` starts at `time`. One start may be listed in several parts.
#[derive(Clone)]
pub(crate) struct Start<M> {
    pub job: KnownJob,
    pub time: u64,
    pub mass: M,
}

impl<M: Clone> Start<M> {
    #[inline]
    pub(super) fn new(job: KnownJob, time: u64, mass: &M) -> Self {
        Self {
            job,
            time,
            mass: mass.clone(),
        }
    }
}

/// The result of a run. A search reuses one, to keep its buffers.
pub(crate) struct Outcome<M> {
    pub starts: Vec<Start<M>>,
    /// The pending jobs of outcomes that were cut off, at the time of the cut.
    pub unresolved: Vec<Start<M>>,
    pub tossed_coins: bool,
    /// The moves made, over all outcomes of the coins. They measure the work of the run.
    pub turns: u64,
    /// A run with more ways of the coins than this is refused.
    pub most_ways: usize,
    pub(super) discarded: Vec<KnownJob>,
}

impl<M> Default for Outcome<M> {
    fn default() -> Self {
        Self {
            starts: Vec::new(),
            unresolved: Vec::new(),
            tossed_coins: false,
            turns: 0,
            most_ways: MAX_WAYS,
            discarded: Vec::new(),
        }
    }
}

impl<M: Clone> Outcome<M> {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.starts.clear();
        self.unresolved.clear();
        self.discarded.clear();
        self.tossed_coins = false;
        self.turns = 0;
    }

    /// Records the jobs that a branch still had when it was cut off at `time`.
    #[cold]
    pub(super) fn cut_off(&mut self, pending: impl Iterator<Item = KnownJob>, time: u64, mass: &M) {
        self.unresolved
            .extend(pending.map(|job| Start::new(job, time, mass)));
    }
}

/// Why a run ended early. It is one word, to keep the engine's inner loop lean.
pub(crate) enum Fault {
    /// A probability is not a whole number of parts of a share; run again with fractions.
    Indivisible,
    Error(Box<Error>),
}

impl Fault {
    #[cold]
    pub(super) fn illegal(time: u64, problem: &'static str) -> Self {
        Error::IllegalMove { time, problem }.into()
    }

    /// The probabilities of the ways that its coins can fall did not sum to 1.
    #[cold]
    pub(super) fn other_coins(time: u64) -> Self {
        let problem = "it does not repeat its coins when it is played again, \
                       so it has randomness of its own or a memory that outlives a play";
        Self::illegal(time, problem)
    }
}

impl From<Error> for Fault {
    #[cold]
    fn from(error: Error) -> Self {
        Self::Error(error.into())
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Error(error) => *error,
            Fault::Indivisible => Self::Refuted("a probability was rounded".into()),
        }
    }
}
