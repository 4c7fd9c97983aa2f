//! `opt`: the best schedule without preemption, by best-first branch and bound on exact integers.

use std::collections::BinaryHeap;

use dashu_base::BitTest;
use rustc_hash::{FxHashMap, FxHashSet};

use super::preemptive::{Placement, Preemption, Ranked, best_first, to_schedule, value};
use super::tree::{Move, Node, Tree, earning_jobs, independent_groups, path_to};
use crate::model::{Beta, Instance, Schedule};
use crate::number::{IBig, UBig, common_denominator, numerator_over};
use crate::work::{Work, words};

/// The table of discounts for one group of jobs may take 128 MiB.
const MAX_TABLE_BITS: u64 = 1 << 30;
/// Past a common denominator of 20,000 digits, the work would pay for only a few nodes.
const MAX_DENOMINATOR_BITS: u64 = 1 << 16;
/// The work of placing a job apart from its arithmetic: the heap, the hashing and the allocations.
const PLACEMENT_OVERHEAD: u64 = 50;
/// Storing a node is as much work as this many placements.
const NODE_OVERHEAD: u64 = 4;

/// An optimal schedule, or `None` if the work runs out.
pub(super) fn schedule(instance: &Instance, beta: &Beta, work: &mut Work) -> Option<Schedule> {
    let jobs = earning_jobs(instance);
    let mut placements = Vec::with_capacity(jobs.len());
    for group in independent_groups(&jobs) {
        let relaxed = best_first(0, &[], group, Preemption::Allowed);
        if relaxed.len() == group.len() {
            // `opt*` interrupts nothing here, so it is `opt`.
            placements.extend(relaxed);
        } else {
            let rewards = GroupRewards::new(group, instance, beta, work)?;
            placements.extend(search(Tree { jobs: group }, &rewards, work)?);
        }
    }
    Some(to_schedule(instance, &placements))
}

/// Always goes on from the node with the highest bound: what it has earned, plus `opt*` of the
/// jobs that remain. If that `opt*` interrupts nothing, the bound is reached, and so is optimal.
fn search(tree: Tree, rewards: &GroupRewards, work: &mut Work) -> Option<Vec<Placement>> {
    let mut nodes = vec![Node::root(tree, IBig::ZERO)];
    // The root is alone, so its bound does not matter.
    let mut open = BinaryHeap::from([(IBig::ZERO, 0)]);
    let mut closed = FxHashSet::default();
    while let Some((_, index)) = open.pop() {
        let state = &nodes[index].state;
        // Equal states share their bound on the rest, so the first one out has earned the most.
        if !closed.insert(state.clone()) {
            continue;
        }
        let rest = tree.finish(state, Preemption::Allowed);
        if rest.len() == tree.remaining(state) {
            return Some([path_to(&nodes, index), rest].concat());
        }
        for Move { started, next } in tree.moves(state) {
            if closed.contains(&next) {
                continue;
            }
            let rest = tree.finish(&next, Preemption::Allowed);
            work.spend((rest.len() as u64 + NODE_OVERHEAD) * rewards.work_per_placement)?;
            let earned = &nodes[index].earned + rewards.of(started.as_slice());
            let bound = &earned + rewards.of(&rest);
            open.push((bound, nodes.len()));
            nodes.push(Node {
                state: next,
                earned,
                parent: index,
                started,
            });
        }
    }
    None
}

/// The rewards within one group, all multiplied by one factor that makes them whole.
struct GroupRewards {
    first_arrival: u64,
    /// Values by rank, over a common denominator.
    values: FxHashMap<usize, IBig>,
    /// `β^(time − first_arrival)` over a common denominator.
    discounts: Vec<UBig>,
    work_per_placement: u64,
}

impl GroupRewards {
    /// `None` if the numbers would be too long.
    fn new(group: &[Ranked], instance: &Instance, beta: &Beta, work: &mut Work) -> Option<Self> {
        let first_arrival = group[0].arrival;
        let last_arrival = group[group.len() - 1].arrival;
        let total_length: u64 = group.iter().map(|job| job.length).sum();
        let span = last_arrival - first_arrival + total_length;
        let discount_bits = span.saturating_mul(beta.bits());
        let table_bits = span.saturating_mul(discount_bits);
        if table_bits > MAX_TABLE_BITS {
            return None;
        }
        work.spend(table_bits / 8)?;

        let fractions = group.iter().map(|job| value(instance, job.rank));
        let denominator = common_denominator(fractions, MAX_DENOMINATOR_BITS)?;
        let mut values = FxHashMap::default();
        let mut value_bits = 0;
        for job in group {
            let whole = numerator_over(value(instance, job.rank), &denominator);
            value_bits = value_bits.max(whole.bit_len() as u64);
            values.insert(job.rank, whole);
        }

        // A placement passes over a discount once for each word of its value, and once to add.
        let discount_words = words(discount_bits);
        let value_words = words(value_bits);
        Some(Self {
            first_arrival,
            values,
            discounts: beta.whole_powers(span),
            work_per_placement: PLACEMENT_OVERHEAD + discount_words * (value_words + 1),
        })
    }

    /// `Σ value · (β^start − β^end)`, which is the reward times `1 − β`.
    fn of(&self, placements: &[Placement]) -> IBig {
        let discount = |time: u64| &self.discounts[(time - self.first_arrival) as usize];
        let mut total = IBig::ZERO;
        for placed in placements {
            total += &self.values[&placed.rank] * (discount(placed.start) - discount(placed.end()));
        }
        total
    }
}
