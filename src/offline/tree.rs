//! The choices that a schedule without preemption has. Some path through them is optimal.

use itertools::Itertools;

use super::preemptive::{Placement, Preemption, Ranked, best_first, by_arrival, value};
use crate::model::Instance;

/// The jobs of positive value, in order of arrival.
pub(super) fn earning_jobs(instance: &Instance) -> Vec<Ranked> {
    let mut jobs = by_arrival(instance);
    jobs.retain(|job| !value(instance, job.rank).is_zero());
    jobs
}

/// Splits where all earlier jobs would be done even if none started before the last of them came.
/// Each group can then be scheduled alone.
pub(super) fn independent_groups(jobs: &[Ranked]) -> Vec<&[Ranked]> {
    let mut groups = Vec::new();
    let mut first = 0;
    let mut total_length = 0;
    for (index, job) in jobs.iter().enumerate() {
        total_length += job.length;
        let all_done = job.arrival + total_length;
        let next = jobs.get(index + 1);
        if next.is_none_or(|next| next.arrival >= all_done) {
            groups.push(&jobs[first..=index]);
            first = index + 1;
            total_length = 0;
        }
    }
    groups
}

/// A moment at which the machine is free.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct State {
    time: u64,
    /// Best first.
    pending: Vec<Ranked>,
    has_waited: bool,
}

/// Starting a job, or waiting for the next arrival.
pub(super) struct Move {
    pub started: Option<Placement>,
    pub next: State,
}

/// The states and moves of one group of jobs.
#[derive(Clone, Copy)]
pub(super) struct Tree<'a> {
    /// In order of arrival, and not empty.
    pub jobs: &'a [Ranked],
}

impl<'a> Tree<'a> {
    pub fn root(self) -> State {
        let time = self.jobs[0].arrival;
        let arrived = self.jobs.iter().take_while(|job| job.arrival == time);
        State {
            time,
            pending: arrived.copied().collect(),
            has_waited: false,
        }
    }

    /// The moves worth trying. Three exchange arguments rule out the others.
    pub fn moves(self, state: &State) -> Vec<Move> {
        let mut moves = Vec::new();
        // Among pending jobs of one length the best goes first, since a swap moves no other job.
        for job in state.pending.iter().unique_by(|job| job.length) {
            // After a wait only a job that has just arrived starts. Any other could start sooner.
            if state.has_waited && job.arrival < state.time {
                continue;
            }
            let started = Placement {
                rank: job.rank,
                start: state.time,
                length: job.length,
            };
            moves.push(Move {
                started: Some(started),
                next: self.advance(state, Some(job), started.end()),
            });
        }
        if let Some(coming) = self.future(state).first() {
            // The machine does not wait through a gap that a pending job would fit in.
            let gap = coming.arrival - state.time;
            if state.pending.iter().all(|job| job.length > gap) {
                moves.push(Move {
                    started: None,
                    next: self.advance(state, None, coming.arrival),
                });
            }
        }
        moves
    }

    /// Runs the remaining jobs best first. With preemption that is their `opt*`, which no path
    /// from this state can beat.
    pub fn finish(self, state: &State, preemption: Preemption) -> Vec<Placement> {
        best_first(state.time, &state.pending, self.future(state), preemption)
    }

    /// The number of jobs that have not started.
    pub fn remaining(self, state: &State) -> usize {
        state.pending.len() + self.future(state).len()
    }

    fn future(self, state: &State) -> &'a [Ranked] {
        let arrived = self.jobs.partition_point(|job| job.arrival <= state.time);
        &self.jobs[arrived..]
    }

    /// The state at `time`, after starting `started` or waiting.
    fn advance(self, state: &State, started: Option<&Ranked>, time: u64) -> State {
        let kept = state.pending.iter().filter(|job| Some(*job) != started);
        let future = self.future(state).iter();
        let arrived = future.take_while(|job| job.arrival <= time);
        State {
            time,
            pending: kept.chain(arrived).copied().sorted_unstable().collect(),
            has_waited: started.is_none(),
        }
    }
}

/// A state that a search has reached, and how. A search keeps these in a list, the root first.
pub(super) struct Node<Reward> {
    pub state: State,
    pub earned: Reward,
    pub parent: usize,
    pub started: Option<Placement>,
}

impl<Reward> Node<Reward> {
    pub fn root(tree: Tree, nothing: Reward) -> Self {
        Self {
            state: tree.root(),
            earned: nothing,
            parent: 0,
            started: None,
        }
    }
}

/// The jobs that start on the way from the root to `nodes[index]`.
pub(super) fn path_to<Reward>(nodes: &[Node<Reward>], mut index: usize) -> Vec<Placement> {
    let mut path = Vec::new();
    while index > 0 {
        path.extend(nodes[index].started);
        index = nodes[index].parent;
    }
    path.reverse();
    path
}
