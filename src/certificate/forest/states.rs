//! The rules of scheduling: the states that an algorithm can reach at each node, and its moves.
//!
//! Two facts keep the states few. `docs/proofs.md` proves both.
//! 1. Among pending jobs of one length, starting the best is as good as starting another.
//! 2. So a job that is no better than an endless one of its length is never needed.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::number::IBig;

/// A job that has arrived and not started. A greater one is a better one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Pending {
    /// A whole multiple of the unit that all values share.
    pub value: IBig,
    pub endless: bool,
    pub length: u64,
}

/// Where an algorithm stands between two steps.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct State {
    /// How many of the coming steps are taken.
    pub busy: u64,
    /// Best first.
    pub pending: Vec<Pending>,
}

/// What an algorithm can do at a node.
pub(super) struct Move {
    /// A state after the parent's step, by its place in that layer.
    pub from: usize,
    pub started: Option<Pending>,
    /// A state after this node's step.
    pub to: usize,
}

/// One node's step.
#[derive(Default)]
pub(super) struct Layer {
    /// In the order of the states that they leave. Each of those has at least one.
    pub moves: Vec<Move>,
    pub after: Vec<State>,
}

impl State {
    pub fn with_arrivals(&self, arrivals: &[Pending]) -> Self {
        let mut pending: Vec<Pending> = Vec::new();
        for job in self.pending.iter().chain(arrivals).sorted().rev() {
            // Fact 2.
            let replaces = |better: &Pending| better.endless && better.length == job.length;
            if !pending.iter().any(replaces) {
                pending.push(job.clone());
            }
        }
        Self {
            busy: self.busy,
            pending,
        }
    }

    /// Idling, and on a free machine starting the best job of each length (fact 1).
    fn steps(&self) -> Vec<(Option<Pending>, Self)> {
        let idled = Self {
            busy: self.busy.saturating_sub(1),
            pending: self.pending.clone(),
        };
        let mut steps = vec![(None, idled)];
        if self.busy > 0 {
            return steps;
        }
        let places = self.pending.iter().enumerate();
        for (place, job) in places.unique_by(|(_, job)| job.length) {
            let mut pending = self.pending.clone();
            if !job.endless {
                pending.remove(place);
            }
            let busy = job.length - 1;
            steps.push((Some(job.clone()), Self { busy, pending }));
        }
        steps
    }
}

impl Layer {
    /// Before time 0, the machine may be busy for any time below the longest length.
    pub fn origin(longest: u64) -> Self {
        let waiting = |busy| State {
            busy,
            pending: Vec::new(),
        };
        Self {
            moves: Vec::new(),
            after: (0..longest).map(waiting).collect(),
        }
    }

    /// The layer of a child at which these jobs arrive.
    pub fn next(&self, arrivals: &[Pending]) -> Self {
        let mut moves = Vec::new();
        let mut places = FxHashMap::default();
        for (from, state) in self.after.iter().enumerate() {
            for (started, after) in state.with_arrivals(arrivals).steps() {
                let count = places.len();
                let to = *places.entry(after).or_insert(count);
                moves.push(Move { from, started, to });
            }
        }
        let in_order = places.into_iter().sorted_by_key(|&(_, place)| place);
        let after = in_order.map(|(state, _)| state).collect();
        Self { moves, after }
    }
}
