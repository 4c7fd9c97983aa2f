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
use crate::model::Beta;
use crate::number::{IBig, Rational, UBig, numerator_over};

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

/// What jobs earn, as whole multiples of one unit.
pub(super) struct WholeRewards {
    /// `β^t`, times a constant that makes each of them whole.
    discounts: Vec<UBig>,
    value_denominator: UBig,
    pub unit: Rational,
}

impl WholeRewards {
    /// For jobs that end by `last_step`, and whose values are whole over `value_denominator`.
    pub fn new(beta: &Beta, last_step: u64, value_denominator: UBig) -> Self {
        let discounts = beta.whole_powers(last_step);
        let scale = Rational::from(&discounts[0] * &value_denominator);
        let unit = Rational::ONE / (scale * beta.complement());
        Self {
            discounts,
            value_denominator,
            unit,
        }
    }

    /// `value · (β^start − β^end) / (1 − β)`.
    fn of(&self, job: Pending, start: u64) -> IBig {
        let end = start + job.length;
        let watched = &self.discounts[start as usize] - &self.discounts[end as usize];
        numerator_over(job.value, &self.value_denominator) * watched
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
        earned += rewards.of(job, time);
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
            Some(job) => rewards.of(job, node.time) * &node.stake,
            None => IBig::ZERO,
        };
        for &child in &node.children {
            total += &totals[child][&after.step(node, &nodes[child])];
        }
        best = best.max(total);
    }
    best
}
