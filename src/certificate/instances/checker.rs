//! The checker of a distribution over instances: the best reply of any online algorithm to it.
//!
//! It rebuilds the game from the rules, in integers, and shares no game logic with the LP builders.
//! A [`Node`] is all that an algorithm knows at one time. A [`State`] is what it has made of that.
//! Backward induction gives each state's best total of `weight · reward / benchmark`.
//!
//! It relies on three facts, proved in `docs/proofs.md`:
//! 1. A job below the highest tier seen so far earns nothing, so idling is as good as starting it.
//! 2. Among pending jobs of one length, starting the best is as good as starting another.
//! 3. When nothing more can arrive, running the jobs in descending value is optimal.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::histories::Node;
use crate::certificate::wholes::WholeRewards;
use crate::number::{IBig, Rational};

/// A job that has arrived and not started. A greater one is a better one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pending<'a> {
    value: &'a Rational,
    length: u64,
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State<'a> {
    /// The steps for which the machine is still busy.
    busy: u64,
    /// Best first.
    pub pending: Vec<Pending<'a>>,
}

/// What the algorithm does in one step.
pub(super) struct Move<'a> {
    started: Option<Pending<'a>>,
    pub after: State<'a>,
}

/// A number for each state that can be reached at one node.
pub(super) type Totals<'a> = BTreeMap<State<'a>, IBig>;

impl<'a> State<'a> {
    /// Idling, and on a free machine starting the best job of each length (fact 2).
    pub fn moves(&self) -> Vec<Move<'a>> {
        let mut moves = vec![Move {
            started: None,
            after: self.clone(),
        }];
        if self.busy > 0 {
            return moves;
        }
        for (position, &job) in self
            .pending
            .iter()
            .enumerate()
            .unique_by(|(_, job)| job.length)
        {
            let mut pending = self.pending.clone();
            pending.remove(position);
            let after = State {
                busy: job.length,
                pending,
            };
            moves.push(Move {
                started: Some(job),
                after,
            });
        }
        moves
    }

    /// The state one step later, when the arrivals lead from `node` to `child`.
    pub fn step(&self, node: &Node<'a>, child: &Node<'a>) -> Self {
        let mut pending = Vec::new();
        // A higher tier makes the waiting jobs worthless (fact 1).
        if child.tier == node.tier {
            pending.extend(&self.pending);
        }
        for job in &child.arrivals {
            pending.push(Pending {
                value: &job.value,
                length: job.length,
            });
        }
        pending.sort_by(|a, b| b.cmp(a));
        Self {
            busy: self.busy.saturating_sub(1),
            pending,
        }
    }
}

impl Pending<'_> {
    fn reward(self, start: u64, rewards: &WholeRewards) -> IBig {
        rewards.of(&rewards.whole(self.value), start, self.length)
    }
}

/// The best total from the start. `totals` comes with each node's states, and is filled in from
/// the last node to the first.
pub(super) fn best_total<'a>(
    nodes: &[Node<'a>],
    mut totals: Vec<Totals<'a>>,
    rewards: &WholeRewards,
) -> IBig {
    for (index, node) in nodes.iter().enumerate().rev() {
        let mut here = std::mem::take(&mut totals[index]);
        for (state, total) in &mut here {
            *total = if node.children.is_empty() {
                finish(node, state, rewards)
            } else {
                best_move(nodes, &totals, node, state, rewards)
            };
        }
        totals[index] = here;
        // Only a node's parent looks at its totals.
        for &child in &node.children {
            totals[child].clear();
        }
    }
    totals[0][&State::default()].clone()
}

/// Nothing more arrives, so the jobs run best first (fact 3).
fn finish(node: &Node, state: &State, rewards: &WholeRewards) -> IBig {
    let mut earned = IBig::ZERO;
    let mut time = node.time + state.busy;
    for &job in &state.pending {
        earned += job.reward(time, rewards);
        time += job.length;
    }
    earned * &node.stake
}

/// One move has to serve every child, as the algorithm cannot yet tell them apart.
fn best_move<'a>(
    nodes: &[Node<'a>],
    totals: &[Totals<'a>],
    node: &Node<'a>,
    state: &State<'a>,
    rewards: &WholeRewards,
) -> IBig {
    let mut best = IBig::ZERO;
    for Move { started, after } in state.moves() {
        let mut total = match started {
            Some(job) => job.reward(node.time, rewards) * &node.stake,
            None => IBig::ZERO,
        };
        for &child in &node.children {
            total += &totals[child][&after.step(node, &nodes[child])];
        }
        best = best.max(total);
    }
    best
}
