//! The checker: the best reply of any online algorithm to a distribution over instances.
//!
//! It rebuilds the game from the rules, in integers, and shares no game logic with the LP builders.
//! A *node* is a time together with all arrivals up to it, which is all that an algorithm knows. A
//! *state* is the time for which the machine is still busy, and the pending jobs. Backward
//! induction gives each state's best total of `weight · reward / benchmark`.
//!
//! It relies on three facts, proved in `docs/proofs.md`:
//! 1. A job below the highest tier seen so far earns nothing, so idling is as good as starting it.
//! 2. Among pending jobs of one length, starting the best is as good as starting another.
//! 3. When nothing more can arrive, running the jobs in descending value is optimal.

use std::collections::BTreeMap;

use dashu_base::BitTest;
use itertools::Itertools;

use super::{TieredInstance, TieredJob};
use crate::error::{Error, Result};
use crate::model::Beta;
use crate::number::{EXACT_BITS, IBig, Rational, UBig, common_denominator, numerator_over};
use crate::offline::Benchmark;

/// The last arrival plus the total length of an instance's top tier and one more job.
const MAX_STEPS: u64 = 5_000;
/// Machine words that nodes and states may take, all told.
const MAX_WORDS: u64 = 150_000_000;
/// Products of machine words.
const MAX_WORK: u64 = 20_000_000_000;

struct Node<'a> {
    time: u64,
    /// The highest tier seen so far.
    tier: u64,
    /// The jobs of that tier which arrive now.
    arrivals: Vec<&'a TieredJob>,
    /// `Σ weight / benchmark` over the instances through this node whose top tier is `tier`.
    stake: IBig,
    children: Vec<usize>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct State<'a> {
    busy: u64,
    /// The value and length of each job, best first.
    pending: Vec<(&'a Rational, u64)>,
}

struct Game<'a> {
    nodes: Vec<Node<'a>>,
    /// `β^t`, times a constant that makes each of them whole.
    discounts: Vec<UBig>,
    value_denominator: UBig,
}

pub(super) fn best_reply(
    beta: &Beta,
    benchmark: Benchmark,
    instances: &[(Rational, TieredInstance)],
) -> Result<Rational> {
    let jobs = || instances.iter().flat_map(|(_, instance)| instance.jobs());
    let longest = jobs().map(|job| job.length).max().unwrap_or(0);
    let steps = instances
        .iter()
        .map(|(_, instance)| instance.last_arrival() + work_of_a_tier(instance))
        .max()
        .unwrap_or(0)
        + longest;
    if steps > MAX_STEPS || steps * beta.bits() > EXACT_BITS / 2 {
        return Err(past_limit(&format!(
            "spans {steps} steps, and the limit at this β is {}",
            MAX_STEPS.min(EXACT_BITS / 2 / beta.bits())
        )));
    }
    let too_long = || past_limit("has numbers whose common denominator is past the limit");
    let value_denominator =
        common_denominator(jobs().map(|job| &job.value), EXACT_BITS).ok_or_else(too_long)?;
    let value_bits = jobs()
        .map(|job| job.value.numerator().bit_len())
        .max()
        .unwrap_or(0)
        + value_denominator.bit_len();
    let reward_bits = (steps * beta.bits()) as usize + value_bits;
    // Each benchmark takes a few reductions of fractions this long.
    Budget::new(reward_bits, reward_bits)
        .spend(2 * instances.len(), 4 * instances.len() + jobs().count())?;
    let stakes = stakes(beta, benchmark, instances)?;
    let stake_denominator = common_denominator(&stakes, EXACT_BITS).ok_or_else(too_long)?;

    let discounts = beta.whole_powers(steps);
    let scale = &discounts[0] * &value_denominator * &stake_denominator;
    let mut budget = Budget::new(reward_bits + stake_denominator.bit_len(), reward_bits);
    budget.spend(instances.len(), instances.len())?;
    let stakes: Vec<IBig> = stakes
        .iter()
        .map(|stake| numerator_over(stake, &stake_denominator))
        .collect();
    let game = Game {
        nodes: tree(instances, &stakes, &mut budget)?,
        discounts,
        value_denominator,
    };
    Ok(Rational::from_parts(game.solve(&mut budget)?, scale) / beta.complement())
}

/// The greatest total length of one tier's jobs.
fn work_of_a_tier(instance: &TieredInstance) -> u64 {
    let by_tier = instance
        .jobs()
        .iter()
        .map(|job| (job.tier, job.length))
        .into_grouping_map()
        .sum();
    by_tier.into_values().max().unwrap_or(0)
}

/// `weight / benchmark` for each instance.
fn stakes(
    beta: &Beta,
    benchmark: Benchmark,
    instances: &[(Rational, TieredInstance)],
) -> Result<Vec<Rational>> {
    let mut work_left = crate::offline::Work::for_many();
    let stake = |(index, (weight, instance)): (usize, &(Rational, TieredInstance))| {
        let top = instance.top_instance()?;
        let optimum = benchmark
            .exact_reward(&top, beta, &mut work_left)
            .map_err(|error| error.within(format!("instances[{index}]")))?;
        Ok(weight / (optimum * beta.pow(top.origin())))
    };
    instances.iter().enumerate().map(stake).collect()
}

/// Node 0 stands before time 0, and every node comes before its children.
fn tree<'a>(
    instances: &'a [(Rational, TieredInstance)],
    stakes: &[IBig],
    budget: &mut Budget,
) -> Result<Vec<Node<'a>>> {
    let mut nodes = vec![Node {
        time: 0,
        tier: 0,
        arrivals: Vec::new(),
        stake: IBig::ZERO,
        children: Vec::new(),
    }];
    let tops: Vec<u64> = instances
        .iter()
        .map(|(_, instance)| instance.top_tier())
        .collect();
    // A node, the time of its children, and its instances with the jobs that they have yet to release.
    let unreleased: Vec<(usize, &[TieredJob])> = instances
        .iter()
        .map(|(_, instance)| instance.jobs())
        .enumerate()
        .collect();
    let mut to_split = vec![(0, 0, unreleased)];
    while let Some((parent, time, members)) = to_split.pop() {
        budget.spend(0, members.len())?;
        let mut by_arrivals: BTreeMap<&[TieredJob], Vec<_>> = BTreeMap::new();
        for (member, jobs) in members {
            let (now, later) = jobs.split_at(jobs.partition_point(|job| job.arrival == time));
            by_arrivals.entry(now).or_default().push((member, later));
        }
        for (now, members) in by_arrivals {
            budget.spend(2, 0)?;
            let tier = now
                .iter()
                .map(|job| job.tier)
                .fold(nodes[parent].tier, u64::max);
            let stake = members
                .iter()
                .filter(|(member, _)| tops[*member] == tier)
                .map(|(member, _)| &stakes[*member])
                .sum();
            let arrivals = now.iter().filter(|job| job.tier == tier).collect();
            let child = nodes.len();
            nodes.push(Node {
                time,
                tier,
                arrivals,
                stake,
                children: Vec::new(),
            });
            nodes[parent].children.push(child);
            if members.iter().any(|(_, later)| !later.is_empty()) {
                to_split.push((child, time + 1, members));
            }
        }
    }
    Ok(nodes)
}

impl<'a> Game<'a> {
    /// What the job earns if it starts at `start`, times `1 − β` and the common denominators.
    fn reward(&self, (value, length): (&Rational, u64), start: u64) -> IBig {
        let watched = &self.discounts[start as usize] - &self.discounts[(start + length) as usize];
        numerator_over(value, &self.value_denominator) * watched
    }

    /// Idling, and each job worth starting, with the state that it leaves.
    fn moves(state: &State<'a>) -> Vec<(Option<(&'a Rational, u64)>, State<'a>)> {
        let mut moves = vec![(None, state.clone())];
        if state.busy == 0 {
            for (position, &job) in state.pending.iter().enumerate().unique_by(|(_, job)| job.1) {
                let mut pending = state.pending.clone();
                pending.remove(position);
                moves.push((
                    Some(job),
                    State {
                        busy: job.1,
                        pending,
                    },
                ));
            }
        }
        moves
    }

    /// The state one step later, at `child`.
    fn step(&self, parent: &Node<'a>, state: &State<'a>, child: usize) -> State<'a> {
        let child = &self.nodes[child];
        let kept = state
            .pending
            .iter()
            .copied()
            .filter(|_| child.tier == parent.tier);
        let pending = kept.chain(child.arrivals.iter().map(|job| (&job.value, job.length)));
        State {
            busy: state.busy.saturating_sub(1),
            pending: pending.sorted_by(|a, b| b.cmp(a)).collect(),
        }
    }

    fn solve(&self, budget: &mut Budget) -> Result<IBig> {
        let start = State {
            busy: 0,
            pending: Vec::new(),
        };
        let mut values: Vec<BTreeMap<State<'a>, IBig>> = vec![BTreeMap::new(); self.nodes.len()];
        values[0].insert(start.clone(), IBig::ZERO);
        // Forward: find the states that can be reached.
        for (index, node) in self
            .nodes
            .iter()
            .enumerate()
            .filter(|(_, node)| !node.children.is_empty())
        {
            let (here, later) = values.split_at_mut(index + 1);
            for (_, after) in here[index].keys().flat_map(Self::moves) {
                for &child in &node.children {
                    let next = self.step(node, &after, child);
                    let size = next.pending.len();
                    let is_new = later[child - index - 1].insert(next, IBig::ZERO).is_none();
                    budget.spend(usize::from(is_new) * (1 + size / 8), 1 + size)?;
                }
            }
        }
        // Backward: value them.
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let mut valued = std::mem::take(&mut values[index]);
            for (state, value) in &mut valued {
                if node.children.is_empty() {
                    let mut time = node.time + state.busy;
                    for &job in &state.pending {
                        *value += self.reward(job, time);
                        time += job.1;
                    }
                    *value *= &node.stake;
                    continue;
                }
                for (started, after) in Self::moves(state) {
                    let now =
                        started.map_or(IBig::ZERO, |job| self.reward(job, node.time) * &node.stake);
                    let total = node.children.iter().fold(now, |sum, &child| {
                        sum + &values[child][&self.step(node, &after, child)]
                    });
                    *value = total.max(std::mem::take(value));
                }
            }
            values[index] = valued;
            node.children
                .iter()
                .for_each(|&child| values[child].clear());
        }
        Ok(values[0][&start].clone())
    }
}

/// Counts memory and work, so that a vast game is refused and not attempted.
struct Budget {
    words_per_item: u64,
    work_per_step: u64,
    words: u64,
    work: u64,
}

impl Budget {
    fn new(number_bits: usize, reward_bits: usize) -> Self {
        let (number, reward) = (number_bits as u64 / 64 + 1, reward_bits as u64 / 64 + 1);
        Self {
            words_per_item: 32 + number,
            work_per_step: 200 + number * reward,
            words: 0,
            work: 0,
        }
    }

    fn spend(&mut self, items: usize, steps: usize) -> Result<()> {
        self.words += items as u64 * self.words_per_item;
        self.work += steps as u64 * self.work_per_step;
        if self.words > MAX_WORDS || self.work > MAX_WORK {
            return Err(past_limit(
                "has more states than the limit allows for numbers of this length",
            ));
        }
        Ok(())
    }
}

fn past_limit(problem: &str) -> Error {
    Error::limit(
        "instances",
        format!("the game {problem}; use fewer or earlier jobs, or shorter fractions"),
    )
}
