//! Column generation: appending continuations where the LP's best algorithm is weakest.

use itertools::Itertools;
use rand::Rng;
use rustc_hash::FxHashSet;

use super::continuation::{Continuation, CutIn};
use super::{MAX_JOBS_PER_INSTANCE, NEGLIGIBLE_WEIGHT};
use crate::ceilings::family::FamilyGame;
use crate::certificate::TieredInstance;

/// A continuation may cut in for as long after the last arrival as this many long jobs run.
const LONG_JOBS_AHEAD: u64 = 4;
/// A machine that is this likely to be free has nothing to lose by a new tier.
const SURELY_FREE: f64 = 0.999;
/// A cut-in must lower the algorithm's ratio by this much: a hundred times the LP's tolerance.
const LEAST_HARM: f64 = 1e-8;
/// Harm counts only by this power, because the algorithm dodges most of it once the LP is solved
/// again. The history's weight says more.
const HARM_EXPONENT: f64 = 0.3;
/// Each promise is blurred by a factor of up to e to this power, so that a cut-in that fails is not
/// tried first for ever.
const PROMISE_SPREAD: f64 = 2.0;

/// A cut-in that would hurt the algorithm, with a guess at how much the family would gain by it.
struct Candidate<'a> {
    cut_in: CutIn<'a>,
    promise: f64,
}

impl FamilyGame<'_> {
    /// The `count` instances of greatest weight. An interior-point method gives an unused instance
    /// more weight the nearer it is to mattering, so the order is useful beyond the support.
    pub(super) fn heaviest(&self, count: usize) -> Vec<TieredInstance> {
        let weighted = self.instances.iter().zip(&self.solved.weights);
        weighted
            .sorted_by(|(_, a), (_, b)| b.total_cmp(a))
            .take(count)
            .map(|(instance, _)| instance.clone())
            .collect()
    }

    /// How many instances the adversary plays.
    pub(super) fn support_size(&self) -> usize {
        let weights = self.solved.weights.iter();
        weights
            .filter(|&&weight| weight > NEGLIGIBLE_WEIGHT)
            .count()
    }

    /// Up to `count` new instances, from the cut-ins that promise most.
    pub(super) fn continued(
        &self,
        continuations: &[&Continuation],
        k: u64,
        count: usize,
        random: &mut impl Rng,
    ) -> Vec<TieredInstance> {
        let mut candidates = self.candidates(continuations, k);
        for candidate in &mut candidates {
            candidate.promise *= random.random_range(-PROMISE_SPREAD..PROMISE_SPREAD).exp();
        }
        candidates.sort_by(|a, b| b.promise.total_cmp(&a.promise));
        let known: FxHashSet<&TieredInstance> = self.instances.iter().collect();
        candidates
            .iter()
            .flat_map(|candidate| candidate.cut_in.instances(&self.flow, &self.instances))
            .filter(|instance| instance.jobs().len() <= MAX_JOBS_PER_INSTANCE)
            .filter(|instance| !known.contains(instance))
            .unique()
            .take(count)
            .collect()
    }

    /// Every cut-in, in a history that the adversary plays, that holds the algorithm's present
    /// strategy below the game's value.
    fn candidates<'c>(&self, continuations: &[&'c Continuation], k: u64) -> Vec<Candidate<'c>> {
        let weights = self.flow.history_weights(&self.solved.weights);
        let histories = self.flow.histories();
        let mut candidates = Vec::new();
        for history in histories.filter(|&history| weights[history] > NEGLIGIBLE_WEIGHT) {
            let last_arrival = self.flow.last_arrival(history);
            for time in last_arrival + 1..=last_arrival + LONG_JOBS_AHEAD * k {
                let busy = self.how_busy(history, time, k);
                if busy[0] >= SURELY_FREE {
                    continue;
                }
                for &continuation in continuations {
                    let harm = self.solved.value - continuation.ratio(&busy);
                    if harm > LEAST_HARM {
                        candidates.push(Candidate {
                            cut_in: CutIn {
                                history,
                                time,
                                continuation,
                            },
                            promise: promise(weights[history], harm, continuation),
                        });
                    }
                }
            }
        }
        candidates
    }

    /// The probability that the algorithm is busy for 0, 1, … more steps at this time.
    fn how_busy(&self, history: usize, time: u64, k: u64) -> Vec<f64> {
        let mut probabilities = vec![0.0; k as usize];
        for busy in self.flow.busy_at(history, time) {
            probabilities[busy.steps] += self.solved.strategy[busy.variable];
        }
        probabilities
    }
}

/// A rule of thumb: heavy histories and much harm promise more, and many instances cost more.
fn promise(history_weight: f64, harm: f64, continuation: &Continuation) -> f64 {
    let cost = (continuation.instances.len() as f64).sqrt();
    history_weight * harm.powf(HARM_EXPONENT) / cost
}
