//! The algorithm's best reply to a distribution over a flow's rows, by backward induction.

use super::{Flow, Scalar, State};
use crate::number::{Rational, sum};

/// A best deterministic algorithm.
pub(in crate::ceilings) struct BestReply<T> {
    /// Its expected ratio.
    pub ratio: T,
    /// The variable that it picks in each state.
    picks: Vec<usize>,
}

impl<T: Scalar> Flow<T> {
    /// The best reply to an adversary that gives each row its weight.
    pub fn best_reply(&self, weights: &[T]) -> BestReply<T> {
        // A move is worth what it earns at once, over all the rows in which it counts…
        let mut worth = vec![T::ZERO; self.variables];
        for (row, weight) in self.rows.iter().zip(weights) {
            for (variable, coefficient) in row {
                worth[*variable] += coefficient.clone() * weight;
            }
        }
        // …and the best move of each state that it leads to. Those states come later in the list.
        let mut picks = vec![0; self.states.len()];
        for (index, state) in self.states.iter().enumerate().rev() {
            picks[index] = first_best_move(state, &worth);
            let best = worth[picks[index]].clone();
            for &variable in &state.inflow {
                worth[variable] += best.clone();
            }
        }
        BestReply {
            ratio: worth[0].clone(),
            picks,
        }
    }
}

impl Flow<Rational> {
    /// The reply's ratio on each instance.
    pub fn ratios_of(&self, reply: &BestReply<Rational>) -> Vec<Rational> {
        let mut is_played = vec![false; self.variables];
        for (index, state) in self.states.iter().enumerate() {
            let is_reached = index == 0 || state.inflow.iter().any(|&into| is_played[into]);
            is_played[reply.picks[index]] = is_reached;
        }
        let mut ratios = Vec::new();
        for row in &self.rows {
            let played = row.iter().filter(|(variable, _)| is_played[*variable]);
            ratios.push(sum(played.map(|(_, coefficient)| coefficient)));
        }
        ratios
    }
}

fn first_best_move<T: Scalar>(state: &State, worth: &[T]) -> usize {
    let mut best = state.moves.start;
    for variable in state.moves.clone() {
        if worth[variable] > worth[best] {
            best = variable;
        }
    }
    best
}
