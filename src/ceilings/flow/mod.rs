//! The game on a finite family of instances, as a flow.
//!
//! One unit of probability flows through the tree of arrival histories. A *state* is a history, a
//! time at which the machine is free, and the pending jobs; a *variable* is the probability of
//! being in a state and making one move. Busy steps and forced moves get no variable. Each instance
//! gives a row, its ratio, and the algorithm maximises the least row.

mod build;
mod histories;
mod scalar;
mod solve;

use std::ops::Range;

use self::histories::History;
pub(super) use self::scalar::Scalar;
pub(super) use self::solve::Solved;
use crate::certificate::{TieredInstance, TieredJob};
use crate::number::Rational;

/// Pairs of a variable and its coefficient.
pub(super) type Row<T> = Vec<(usize, T)>;

struct State {
    /// The variables that lead here. There are none for the states in which the game begins.
    inflow: Vec<usize>,
    moves: Range<usize>,
}

/// A stretch between two decisions in one history, followed if nothing new arrives.
struct Stretch<T> {
    variable: usize,
    /// An arrival from `from` to `to`, both included, finds the algorithm in this stretch.
    from: u64,
    to: u64,
    free_at: u64,
    /// The kinds of the pending jobs, best first.
    pending: Vec<usize>,
    /// The kind of the job started at `from − 1`, and its reward.
    started: Option<(usize, T)>,
}

pub(super) struct Flow<T> {
    histories: Vec<History>,
    /// The history at which each instance ends.
    ends: Vec<usize>,
    /// The distinct values and lengths, best first.
    kinds: Vec<(Rational, u64)>,
    /// For each history.
    stretches: Vec<Vec<Stretch<T>>>,
    /// Each after those that lead to it. The first few begin the game, busy for 0, 1, … steps.
    states: Vec<State>,
    variables: usize,
    /// The ratio on each instance.
    pub rows: Vec<Row<T>>,
}

impl<T: Scalar> Flow<T> {
    /// The histories after the empty one: an index, and the time of the last arrival.
    pub fn histories(&self) -> impl Iterator<Item = (usize, u64)> + use<'_, T> {
        self.histories
            .iter()
            .map(|history| history.time)
            .enumerate()
            .skip(1)
    }

    /// The last time at which the algorithm has a choice to make in this history.
    pub fn horizon(&self, history: usize) -> u64 {
        self.histories[history].horizon
    }

    /// Every job that has arrived in this history.
    pub fn jobs<'a>(&self, history: usize, family: &'a [TieredInstance]) -> &'a [TieredJob] {
        let History { witness, jobs, .. } = self.histories[history];
        &family[witness].jobs()[..jobs]
    }

    /// The total weight of the instances that pass through each history.
    pub fn history_weights(&self, weights: &[f64]) -> Vec<f64> {
        let mut totals = vec![0.0; self.histories.len()];
        self.ends
            .iter()
            .zip(weights)
            .for_each(|(&end, weight)| totals[end] += weight);
        for (index, history) in self.histories.iter().enumerate().skip(1).rev() {
            totals[history.parent] += totals[index];
        }
        totals
    }

    /// The variables that a job arriving at `time` would meet, each with the steps still busy.
    pub fn busy_at(
        &self,
        history: usize,
        time: u64,
    ) -> impl Iterator<Item = (usize, usize)> + use<'_, T> {
        let met = self.stretches[history]
            .iter()
            .filter(move |stretch| (stretch.from..=stretch.to).contains(&time));
        met.map(move |stretch| {
            (
                stretch.variable,
                stretch.free_at.saturating_sub(time) as usize,
            )
        })
    }

    /// The starts in this history, if nothing more arrives: variable, time, value and length.
    pub fn starts(&self, history: usize) -> impl Iterator<Item = (usize, u64, &(Rational, u64))> {
        let stretches = self.stretches[history].iter();
        stretches.filter_map(|stretch| {
            Some((
                stretch.variable,
                stretch.from.checked_sub(1)?,
                &self.kinds[stretch.started.as_ref()?.0],
            ))
        })
    }

    /// The best deterministic reply to weighted rows: what it gets from each beginning, and
    /// which variables it sets to 1 if it begins free.
    pub fn best_reply<'a>(
        &self,
        weighted: impl Iterator<Item = (&'a Row<T>, &'a T)>,
    ) -> (Vec<T>, Vec<bool>)
    where
        T: 'a,
    {
        let mut worth = vec![T::ZERO; self.variables];
        for (row, weight) in weighted {
            row.iter()
                .for_each(|(variable, gain)| worth[*variable] += gain.clone() * weight);
        }
        let mut chosen = vec![0; self.states.len()];
        for (index, state) in self.states.iter().enumerate().rev() {
            chosen[index] = state.moves.clone().fold(state.moves.start, |best, next| {
                if worth[next] > worth[best] {
                    next
                } else {
                    best
                }
            });
            let value = worth[chosen[index]].clone();
            state
                .inflow
                .iter()
                .for_each(|&variable| worth[variable] += value.clone());
        }
        let mut is_set = vec![false; self.variables];
        for (index, state) in self.states.iter().enumerate() {
            is_set[chosen[index]] =
                index == 0 || state.inflow.iter().any(|&variable| is_set[variable]);
        }
        worth.truncate(
            self.states
                .iter()
                .take_while(|state| state.inflow.is_empty())
                .count(),
        );
        (worth, is_set)
    }
}
