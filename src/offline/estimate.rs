//! An enclosure of `opt`, where the exact search is too much work.
//!
//! Jobs that the discount makes negligible are set aside. The others are searched in interval
//! arithmetic, whose cost does not grow with their times and lengths, until the best schedule found
//! is nearly as good as every bound that is still open. If the work runs out first, those bounds
//! still hold.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::preemptive::{self, Placement, Preemption, Ranked, best_first, to_schedule};
use super::tree::{Move, Node, State, Tree, earning_jobs, independent_groups, path_to};
use super::{Solution, guess};
use crate::model::{Beta, Instance};
use crate::number::{Enclosure, Real};
use crate::work::Work;

/// The share of `opt` that is given up twice: for the jobs set aside, and to end the search. That
/// leaves room for rounding within the relative 1e-9 that we promise.
const TOLERANCE: f64 = 1e-10;
/// Placing a job and enclosing its reward takes about as long as this many products of words.
const WORK_PER_PLACEMENT: u64 = 60;
/// Storing a node is as much work as this many placements.
const NODE_OVERHEAD: u64 = 8;

/// The best schedule found, and an enclosure from its reward up to a proved bound on `opt`.
pub(super) fn solve(instance: &Instance, beta: &Beta, work: &mut Work) -> Solution {
    let rewards = EnclosedRewards::new(instance, beta);
    let jobs = sift(earning_jobs(instance), &rewards);

    // Any schedule earns at most `opt` from the jobs that matter, and `at_most` from the others.
    let mut at_most = jobs.negligible_worth;
    let mut placements = Vec::new();
    for group in independent_groups(&jobs.that_matter) {
        let mut search = Search::new(Tree { jobs: group }, &rewards);
        search.run(work);
        at_most = at_most + search.bound();
        placements.extend(search.best);
    }
    let all_done = placements.last().map_or(0, |last| last.end());
    let afterwards = best_first(all_done, &[], &jobs.negligible, Preemption::Forbidden);
    placements.extend(afterwards);

    let schedule = to_schedule(instance, &placements);
    let found = schedule.reward(instance, beta);
    let relaxed = preemptive::schedule(instance).reward(instance, beta);
    let reward = match found.hull(&relaxed) {
        Real::Enclosed(wide) => Real::Enclosed(wide.min(found.enclosure().hull(at_most))),
        exact => exact,
    };
    Solution {
        schedule,
        reward,
        is_optimal: false,
    }
}

/// The jobs in two lists, each in order of arrival.
struct Sifted {
    that_matter: Vec<Ranked>,
    negligible: Vec<Ranked>,
    /// What the negligible jobs would earn if each started as it arrived.
    negligible_worth: Enclosure,
}

/// `opt` is at least what any job earns alone. Jobs are negligible if even all the jobs together,
/// were they as poor, would add only `TOLERANCE` to that.
fn sift(jobs: Vec<Ranked>, rewards: &EnclosedRewards) -> Sifted {
    let alone: Vec<Enclosure> = jobs.iter().map(|job| rewards.alone(job)).collect();
    let richest = alone.iter().copied().fold(Enclosure::ZERO, Enclosure::max);
    let threshold = richest * Enclosure::of_weight(TOLERANCE / jobs.len() as f64);
    let mut sifted = Sifted {
        that_matter: Vec::new(),
        negligible: Vec::new(),
        negligible_worth: Enclosure::ZERO,
    };
    for (job, worth) in jobs.into_iter().zip(alone) {
        if worth.is_surely_below(threshold) {
            sifted.negligible.push(job);
            sifted.negligible_worth = sifted.negligible_worth + worth;
        } else {
            sifted.that_matter.push(job);
        }
    }
    sifted
}

/// Branch and bound on one group. At all times some optimal path goes through an open node.
struct Search<'a> {
    tree: Tree<'a>,
    rewards: &'a EnclosedRewards,
    nodes: Vec<Node<Enclosure>>,
    /// For each node, what it has earned plus `opt*` of the jobs that remain.
    bounds: Vec<Enclosure>,
    /// The open nodes, by their bounds' share of the root's. The order is only a heuristic.
    open: BinaryHeap<(u64, usize)>,
    /// For each state, the node that has earned the most on the way to it.
    leaders: FxHashMap<State, usize>,
    best: Vec<Placement>,
    /// Encloses the highest reward of any schedule met.
    best_reward: Enclosure,
}

impl<'a> Search<'a> {
    fn new(tree: Tree<'a>, rewards: &'a EnclosedRewards) -> Self {
        let root = Node::root(tree, Enclosure::ZERO);
        let relaxed = tree.finish(&root.state, Preemption::Allowed);
        let mut search = Self {
            tree,
            rewards,
            nodes: vec![root],
            bounds: vec![rewards.of(&relaxed)],
            open: BinaryHeap::from([(0, 0)]),
            leaders: FxHashMap::default(),
            best: Vec::new(),
            best_reward: Enclosure::ZERO,
        };
        for schedule in guess::schedules(tree.jobs) {
            search.offer(0, schedule);
        }
        search
    }

    /// Its upper end is at least the group's `opt`.
    fn bound(&self) -> Enclosure {
        let open = self.open.iter().map(|&(_, index)| self.bounds[index]);
        open.fold(self.best_reward, Enclosure::max)
    }

    fn run(&mut self, work: &mut Work) {
        let margin = Enclosure::of_weight(1.0 + TOLERANCE);
        while let Some(&(_, index)) = self.open.peek() {
            if self.bounds[index].is_surely_below(self.best_reward * margin) {
                return;
            }
            let state = &self.nodes[index].state;
            let is_overtaken = self.leaders.get(state).is_some_and(|&at| at != index);
            if is_overtaken {
                self.open.pop();
                continue;
            }
            // The work is paid first, since a node has to stay open until all its children are.
            let placements = self.tree.remaining(state) as u64 + NODE_OVERHEAD;
            let moves = self.tree.moves(state);
            let schedules = moves.len() as u64 + 1;
            let amount = schedules * placements * WORK_PER_PLACEMENT;
            if work.spend(amount).is_none() {
                return;
            }
            self.open.pop();
            self.offer(index, self.tree.finish(state, Preemption::Forbidden));
            for step in moves {
                self.branch(index, step);
            }
        }
    }

    /// Keeps the path to a node followed by `rest`, if that is the best schedule so far.
    fn offer(&mut self, index: usize, rest: Vec<Placement>) {
        let reward = self.nodes[index].earned + self.rewards.of(&rest);
        if self.best_reward.is_surely_below(reward) {
            self.best = [path_to(&self.nodes, index), rest].concat();
        }
        self.best_reward = self.best_reward.max(reward);
    }

    /// Opens a child, unless another node has reached its state with as much.
    fn branch(&mut self, parent: usize, step: Move) {
        let mut earned = self.nodes[parent].earned + self.rewards.of(step.started.as_slice());
        if let Some(&leader) = self.leaders.get(&step.next) {
            let theirs = self.nodes[leader].earned;
            // Where the two overlap, the new node has to stand for both.
            earned = earned.max(theirs);
            if earned == theirs {
                return;
            }
        }
        let rest = self.tree.finish(&step.next, Preemption::Allowed);
        let bound = earned + self.rewards.of(&rest);
        let index = self.nodes.len();
        // Positive floats are ordered as their bits are.
        let priority = (bound / self.bounds[0]).estimate().to_bits();
        self.open.push((priority, index));
        self.bounds.push(bound);
        self.leaders.insert(step.next.clone(), index);
        self.nodes.push(Node {
            state: step.next,
            earned,
            parent,
            started: step.started,
        });
    }
}

/// Enclosed rewards, in units of `β^origin`.
struct EnclosedRewards {
    beta: Enclosure,
    origin: u64,
    /// By rank.
    values: Vec<Enclosure>,
}

impl EnclosedRewards {
    fn new(instance: &Instance, beta: &Beta) -> Self {
        let value = |rank| Enclosure::of(preemptive::value(instance, rank));
        Self {
            beta: beta.enclosure(),
            origin: instance.origin(),
            values: (0..instance.jobs().len()).map(value).collect(),
        }
    }

    /// What the job earns if it starts as it arrives.
    fn alone(&self, job: &Ranked) -> Enclosure {
        self.of(&[Placement {
            rank: job.rank,
            start: job.arrival,
            length: job.length,
        }])
    }

    /// The placements are in order of time.
    fn of(&self, placements: &[Placement]) -> Enclosure {
        let mut total = Enclosure::ZERO;
        let mut discount = Enclosure::ONE;
        let mut time = self.origin;
        for placed in placements {
            discount = discount * self.beta.pow(placed.start - time);
            time = placed.start;
            let watched = discount * self.beta.geometric_sum(placed.length);
            total = total + self.values[placed.rank] * watched;
        }
        total
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::model::Job;
    use crate::number::fraction;
    use crate::offline::Benchmark;

    #[test]
    fn the_bounds_hold_wherever_the_work_runs_out() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let mut beats_both_plain_bounds = 0;
        for round in 0..60 {
            let beta: Beta = ["1/10", "0.9", "0.999"][round % 3].parse().unwrap();
            let job = |_| {
                let arrival = random.random_range(0..40);
                let length = random.random_range(1..5);
                Job::new(arrival, length, random.random_range(1..50)).unwrap()
            };
            let instance = Instance::new((0..16).map(job).collect()).unwrap();
            let opt = Benchmark::Opt.exact_reward(&instance, &beta, &mut Work::for_one());
            let opt = opt.unwrap();
            let within = |amount| solve(&instance, &beta, &mut Work(amount)).reward;
            let plain = within(0);
            for amount in [0, 5_000, 20_000, 80_000, 300_000] {
                let reward = within(amount);
                assert!(reward.lower() <= opt && opt <= reward.upper(), "{instance}");
                let is_unfinished = reward.upper() - reward.lower() > &opt * fraction(1, 1_000_000);
                if is_unfinished && plain.lower() < reward.lower() && reward.upper() < plain.upper()
                {
                    beats_both_plain_bounds += 1;
                }
            }
        }
        assert!(beats_both_plain_bounds > 0);
    }
}
