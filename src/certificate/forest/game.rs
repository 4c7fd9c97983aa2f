//! One forest as a game: its states, each end's benchmark, and the best reply.

use std::collections::BTreeMap;

use super::budget::Budget;
use super::nodes::{Forest, Node};
use super::states::{Layer, State};
use crate::certificate::wholes::WholeRewards;
use crate::error::Result;
use crate::number::IBig;
use crate::offline::Benchmark;

pub(super) struct Game<'a> {
    forest: &'a Forest,
    rewards: &'a WholeRewards,
    times: Vec<u64>,
    origin: Layer,
    /// For each node.
    layers: Vec<Layer>,
}

/// What the ends and restarts of one node pay an algorithm, as whole numbers.
pub(super) struct Payoffs<Stakes> {
    /// For each end, its weight over its benchmark. They are long, so they come one at a time.
    pub stakes: Stakes,
    /// For each busy time, the restarts' weights times their potentials. Empty if there are none.
    pub fines: Vec<IBig>,
}

/// What lies below a node, or below time 0.
#[derive(Default)]
struct Below {
    /// The total stake of the ends. A job started above counts in all of them.
    stake: IBig,
    /// The best total from each state after the node's step.
    totals: Vec<IBig>,
}

impl<'a> Game<'a> {
    pub fn new(
        forest: &'a Forest,
        rewards: &'a WholeRewards,
        longest: u64,
        budget: &mut Budget,
    ) -> Result<Self> {
        let mut game = Self {
            forest,
            rewards,
            times: forest.times(),
            origin: Layer::origin(longest),
            layers: Vec::new(),
        };
        budget.count_origin(&game.origin)?;
        for node in &forest.nodes {
            let before = game.layer(node.parent);
            budget.count_step(before, node)?;
            let layer = before.next(&rewards.arrivals(node));
            budget.count_layer(&layer, node, game.times[game.layers.len()])?;
            game.layers.push(layer);
        }
        Ok(game)
    }

    fn layer(&self, node: Option<usize>) -> &Layer {
        node.map_or(&self.origin, |node| &self.layers[node])
    }

    /// The benchmark's rewards at each end of each node.
    pub fn benchmarks(&self, benchmark: Benchmark) -> Vec<Vec<IBig>> {
        match benchmark {
            Benchmark::Opt => self.optima(),
            Benchmark::Preemptive => self.preemptive_optima(),
        }
    }

    /// `opt` is the best way through the same moves. To begin busy is to idle, so it gains nothing.
    fn optima(&self) -> Vec<Vec<IBig>> {
        let mut most_earned: Vec<Vec<IBig>> = Vec::new();
        let mut optima = Vec::new();
        for (index, node) in self.forest.nodes.iter().enumerate() {
            let (layer, time) = (&self.layers[index], self.times[index]);
            let mut earned = vec![IBig::ZERO; layer.after.len()];
            for made in &layer.moves {
                let mut total = self.rewards.of_start(made.started.as_ref(), time);
                if let Some(parent) = node.parent {
                    total += &most_earned[parent][made.from];
                }
                if total > earned[made.to] {
                    earned[made.to] = total;
                }
            }
            optima.push(self.best_at_ends(node, time, &layer.after, &earned));
            most_earned.push(earned);
        }
        optima
    }

    /// `opt*` runs one unit of the best pending job at each step.
    fn preemptive_optima(&self) -> Vec<Vec<IBig>> {
        let mut courses: Vec<(State, IBig)> = Vec::new();
        let mut optima = Vec::new();
        for (node, &time) in self.forest.nodes.iter().zip(&self.times) {
            let before = node.parent.map(|parent| courses[parent].clone());
            let (before, mut earned) = before.unwrap_or_default();
            let mut state = before.with_arrivals(&self.rewards.arrivals(node));
            if let Some(best) = state.pending.first_mut() {
                earned += self.rewards.of(&best.value, time, 1);
                if !best.endless {
                    best.length -= 1;
                }
            }
            state.pending.retain(|job| job.length > 0);
            let only = (std::slice::from_ref(&state), std::slice::from_ref(&earned));
            optima.push(self.best_at_ends(node, time, only.0, only.1));
            courses.push((state, earned));
        }
        optima
    }

    /// For each end, the most that any of these states earns in all.
    fn best_at_ends(&self, node: &Node, time: u64, states: &[State], earned: &[IBig]) -> Vec<IBig> {
        let mut best = Vec::new();
        for end in &node.ends {
            let rest = |state| self.rewards.of_rest(state, time + 1, end.flood.as_ref());
            let totals = states
                .iter()
                .zip(earned)
                .map(|(state, past)| past + rest(state));
            best.push(totals.max().unwrap_or_default());
        }
        best
    }

    /// The best total for each busy time at the start, by backward induction.
    pub fn best_replies<Stakes: Iterator<Item = IBig>>(
        &self,
        payoffs_at: impl Fn(usize) -> Payoffs<Stakes>,
    ) -> Vec<IBig> {
        // In this order, only the ancestors of the present node have anything stored.
        let mut stored: BTreeMap<Option<usize>, Below> = BTreeMap::new();
        for index in self.forest.depth_first().into_iter().rev() {
            let mut below = stored.remove(&Some(index)).unwrap_or_default();
            self.add_payoffs(&mut below, index, payoffs_at(index));
            let parent = self.forest.nodes[index].parent;
            let above = stored.entry(parent).or_default();
            above
                .totals
                .resize(self.layer(parent).after.len(), IBig::ZERO);
            self.add_best_moves(above, index, &below);
        }
        let mut totals = stored.remove(&None).unwrap_or_default().totals;
        totals.resize(self.origin.after.len(), IBig::ZERO);
        totals
    }

    fn add_payoffs(
        &self,
        below: &mut Below,
        index: usize,
        payoffs: Payoffs<impl Iterator<Item = IBig>>,
    ) {
        let states = &self.layers[index].after;
        let next_step = self.times[index] + 1;
        below.totals.resize(states.len(), IBig::ZERO);
        for (end, stake) in self.forest.nodes[index].ends.iter().zip(payoffs.stakes) {
            below.stake += &stake;
            for (total, state) in below.totals.iter_mut().zip(states) {
                *total += &stake * self.rewards.of_rest(state, next_step, end.flood.as_ref());
            }
        }
        for (total, state) in below.totals.iter_mut().zip(states) {
            if let Some(fine) = payoffs.fines.get(state.busy as usize) {
                *total -= fine;
            }
        }
    }

    /// One move has to serve all that lies below, as the algorithm cannot yet tell it apart.
    fn add_best_moves(&self, above: &mut Below, index: usize, below: &Below) {
        above.stake += &below.stake;
        let time = self.times[index];
        for choices in self.layers[index].moves.chunk_by(|a, b| a.from == b.from) {
            let totals = choices.iter().map(|made| {
                let earned = self.rewards.of_start(made.started.as_ref(), time);
                earned * &below.stake + &below.totals[made.to]
            });
            above.totals[choices[0].from] += totals.max().unwrap_or_default();
        }
    }
}
