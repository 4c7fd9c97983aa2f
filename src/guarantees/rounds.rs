//! The search for several modes: rounds of independent climbs, of which the best is pruned.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::draft::{Draft, FloatMode, Problem};
use super::refine::refine;
use super::starts::{interruptions, mode_for_each_interruption, shaken, split};
use crate::effort::Effort;
use crate::error::Result;

/// It is fixed, and not the number of cores, so that every machine makes the same climbs.
const CLIMBS_PER_ROUND: u64 = 4;
/// A counted design ends after this many rounds in a row that gain nothing.
const IDLE_ROUNDS: usize = 2;
/// Modes that start far apart climb higher; close ones mostly fall back into the one best mode.
const SPREAD: f64 = 5.0;
/// The modes that a climb adds to the best draft, or to one for each interruption when it starts
/// afresh. About half of the climbs on lengths up to 4 succeed with this many.
const SPARE_MODES: usize = 4;
/// The largest LP for a start with a mode for each two nested interruptions. It takes a second.
const MAX_NESTED_SIZE: usize = 6_000;
/// Most of those modes are never met. Each cut drops one in this many of those that are too many.
const DROP_ONE_IN: usize = 3;
/// Pruning tries so many of the least used modes before it gives up.
const PRUNING_TRIES: usize = 3;
/// A smaller difference in value is not worth a mode.
const WORTH_A_MODE: f64 = 2e-5;

pub(super) struct Rounds<'a> {
    pub problem: &'a Problem,
    pub effort: &'a Effort<'a>,
    pub seed: u64,
    /// The best single mode, around which fresh climbs start.
    pub centre: FloatMode,
    /// The most modes during a climb, and in a result.
    pub room: usize,
    pub max_modes: usize,
}

impl Rounds<'_> {
    /// The best draft. It hands `improved` each that beats the one before it, beginning with the
    /// centre alone. `given` are modes to go on from.
    pub fn run(
        &self,
        given: Option<Vec<FloatMode>>,
        mut improved: impl FnMut(&Draft) -> String,
    ) -> Result<Draft> {
        let mut best = Draft::of(self.problem, vec![self.centre.clone()])?;
        let mut status = improved(&best);
        if let Some(modes) = given {
            let refined = self.refined(Draft::of(self.problem, modes)?, 0.0);
            let pruned = self.pruned(refined)?;
            if let Some(better) = pruned.filter(|draft| draft.value > best.value) {
                best = better;
                status = improved(&best);
            }
        }
        let mut round = 0;
        let mut idle_rounds = 0;
        while self.room > 1 && self.effort.allows_a_round() {
            if self.effort.is_counted() && idle_rounds == IDLE_ROUNDS {
                break;
            }
            idle_rounds += 1;
            if let Some(better) = self.round(round, &best, &status) {
                best = better;
                status = improved(&best);
                idle_rounds = 0;
            }
            round += 1;
        }
        Ok(best)
    }

    fn refined(&self, draft: Draft, bar: f64) -> Draft {
        refine(self.problem, draft, bar, self.effort)
    }

    /// A better draft, if a climb finds one. A climb on which a solver fails is skipped.
    fn round(&self, round: u64, best: &Draft, status: &str) -> Option<Draft> {
        let numbers = round * CLIMBS_PER_ROUND..(round + 1) * CLIMBS_PER_ROUND;
        let bar = best.value + WORTH_A_MODE;
        let climb = |number| {
            self.effort.report(status);
            if self.effort.must_stop() {
                return None;
            }
            Some(self.refined(self.start(number, best).ok()?, bar))
        };
        let numbers: Vec<u64> = numbers.collect();
        let drafts = numbers
            .into_par_iter()
            .with_max_len(1)
            .filter_map(climb)
            .collect();
        let is_better = |draft: &Draft| draft.value > bar;
        let highest = highest(drafts).filter(is_better)?;
        self.pruned(highest).ok()?.filter(is_better)
    }

    /// The first two climbs start from an LP's optimum. Once there are several modes, every other climb
    /// splits some of them, if there is room. The rest start afresh.
    fn start(&self, number: u64, best: &Draft) -> Result<Draft> {
        if number == 0 && interruptions(self.problem) <= self.room {
            return Draft::of(self.problem, mode_for_each_interruption(self.problem, 1)?);
        }
        if number == 1 && self.problem.size(interruptions(self.problem).pow(2)) <= MAX_NESTED_SIZE {
            let nested = mode_for_each_interruption(self.problem, 2)?;
            return self.lightened(Draft::of(self.problem, nested)?);
        }
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        random.set_stream(number);
        let spare = SPARE_MODES.min(self.room.saturating_sub(best.modes.len()));
        if !number.is_multiple_of(2) && best.modes.len() > 1 && spare > 0 {
            return split(self.problem, best, spare, &mut random);
        }
        let fresh = (0..self.fresh_count()).map(|_| shaken(&self.centre, SPREAD, &mut random));
        Draft::of(self.problem, fresh.collect())
    }

    /// Drops the least used modes, many at a time, while that costs nothing or there is no room.
    /// It leaves as many as a fresh start has.
    fn lightened(&self, mut draft: Draft) -> Result<Draft> {
        let floor = draft.value - WORTH_A_MODE;
        while draft.modes.len() > self.fresh_count() {
            let excess = draft.modes.len() - self.fresh_count();
            let dropped = &draft.least_used_first()[..excess.div_ceil(DROP_ONE_IN)];
            let smaller = draft.without(dropped, self.problem)?;
            if smaller.value < floor && draft.modes.len() <= self.room {
                break;
            }
            draft = smaller;
        }
        Ok(draft)
    }

    fn fresh_count(&self) -> usize {
        self.room.min(interruptions(self.problem) + SPARE_MODES)
    }

    /// Drops modes one by one, for as long as that costs nothing or there are too many. `None` if
    /// there are still too many when it must stop.
    fn pruned(&self, mut draft: Draft) -> Result<Option<Draft>> {
        let has_too_many = |draft: &Draft| draft.modes.len() > self.max_modes;
        let floor = draft.value - WORTH_A_MODE;
        while draft.modes.len() > 1 {
            if self.effort.must_stop() {
                break;
            }
            let mut tried = Vec::new();
            for dropped in draft.least_used_first().into_iter().take(PRUNING_TRIES) {
                tried.push(draft.without(&[dropped], self.problem)?);
                if tried.last().is_some_and(|it| it.value >= floor) {
                    break;
                }
            }
            let Some(mut smaller) = highest(tried) else {
                break;
            };
            if smaller.value < floor {
                smaller = self.refined(smaller, if has_too_many(&draft) { 0.0 } else { floor });
            }
            if smaller.value < floor && !has_too_many(&draft) {
                break;
            }
            draft = smaller;
        }
        if has_too_many(&draft) {
            return Ok(None);
        }
        Ok(Some(self.refined(draft, 0.0)))
    }
}

fn highest(drafts: Vec<Draft>) -> Option<Draft> {
    drafts
        .into_iter()
        .max_by(|a, b| a.value.total_cmp(&b.value))
}
