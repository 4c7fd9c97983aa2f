//! The search for several modes: rounds of independent climbs, of which the best is pruned.

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::draft::{Draft, FloatMode, Problem};
use super::refine::refine;
use super::starts::{interruptions, mode_for_each_interruption, shaken};
use crate::effort::Effort;
use crate::error::Result;

/// It is fixed, and not the number of cores, so that every machine makes the same climbs.
const CLIMBS_PER_ROUND: u64 = 8;
/// A counted design ends after this many rounds in a row that gain nothing.
const IDLE_ROUNDS: usize = 2;
/// Modes that start far apart climb higher; close ones mostly fall back into the one best mode.
const WIDE_SPREAD: f64 = 5.0;
const NARROW_SPREAD: f64 = 2.0;
/// The modes that a climb adds to the best draft, or to one for each interruption when it starts
/// afresh. About half of the climbs on lengths up to 4 succeed with this many.
const SPARE_MODES: usize = 4;
/// A smaller difference in value is not worth a mode.
const WORTH_A_MODE: f64 = 2e-6;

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
    /// Hands `improved` each draft that beats the one before it. `given` are modes to go on from.
    pub fn run(
        &self,
        given: Option<Vec<FloatMode>>,
        mut improved: impl FnMut(&Draft) -> String,
    ) -> Result<()> {
        let mut best = Draft::of(self.problem, vec![self.centre.clone()])?;
        let mut status = improved(&best);
        if let Some(modes) = given {
            let refined = refine(self.problem, Draft::of(self.problem, modes)?, self.effort);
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
        Ok(())
    }

    /// A better draft, if a climb finds one. A climb on which a solver fails is skipped.
    fn round(&self, round: u64, best: &Draft, status: &str) -> Option<Draft> {
        let numbers = round * CLIMBS_PER_ROUND..(round + 1) * CLIMBS_PER_ROUND;
        let climb = |number| {
            self.effort.report(status);
            if self.effort.must_stop() {
                return None;
            }
            let modes = self.start(number, best).ok()?;
            Some(refine(
                self.problem,
                Draft::of(self.problem, modes).ok()?,
                self.effort,
            ))
        };
        let numbers: Vec<u64> = numbers.collect();
        let drafts = numbers
            .into_par_iter()
            .with_max_len(1)
            .filter_map(climb)
            .collect();
        let is_better = |draft: &Draft| draft.value > best.value + WORTH_A_MODE;
        let highest = highest(drafts).filter(is_better)?;
        self.pruned(highest).ok()?.filter(is_better)
    }

    /// The first climb starts from an LP's optimum. Once there are several modes, every other climb
    /// adds to them. The rest start afresh.
    fn start(&self, number: u64, best: &Draft) -> Result<Vec<FloatMode>> {
        if number == 0 && interruptions(self.problem) <= self.room {
            return mode_for_each_interruption(self.problem);
        }
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        random.set_stream(number);
        if number.is_multiple_of(2) || best.modes.len() == 1 {
            let count = self.room.min(interruptions(self.problem) + SPARE_MODES);
            let fresh = (0..count).map(|_| shaken(&self.centre, WIDE_SPREAD, &mut random));
            return Ok(fresh.collect());
        }
        let count = self.room.min(best.modes.len() + SPARE_MODES);
        let kept = count.saturating_sub(SPARE_MODES).max(count / 2);
        let mut modes: Vec<_> = best
            .modes
            .choose_multiple(&mut random, kept)
            .cloned()
            .collect();
        while modes.len() < count {
            let model = best.modes.choose(&mut random).unwrap_or(&self.centre);
            modes.push(shaken(model, NARROW_SPREAD, &mut random));
        }
        Ok(modes)
    }

    /// Drops modes one by one, for as long as that costs nothing or there are too many. `None` if
    /// there are still too many when it must stop.
    fn pruned(&self, mut draft: Draft) -> Result<Option<Draft>> {
        let has_too_many = |draft: &Draft| draft.modes.len() > self.max_modes;
        let floor = draft.value - WORTH_A_MODE;
        while draft.modes.len() > 1 {
            let without = |dropped: usize| {
                let mut modes = draft.modes.clone();
                modes.remove(dropped);
                Draft::of(self.problem, modes)
            };
            let smaller = (0..draft.modes.len())
                .take_while(|_| !self.effort.must_stop())
                .map(without)
                .collect::<Result<_>>()?;
            let Some(mut smaller) = highest(smaller) else {
                break;
            };
            if smaller.value < floor {
                smaller = refine(self.problem, smaller, self.effort);
            }
            if smaller.value < floor && !has_too_many(&draft) {
                break;
            }
            draft = smaller;
        }
        if has_too_many(&draft) {
            return Ok(None);
        }
        Ok(Some(refine(self.problem, draft, self.effort)))
    }
}

fn highest(drafts: Vec<Draft>) -> Option<Draft> {
    drafts
        .into_iter()
        .max_by(|a, b| a.value.total_cmp(&b.value))
}
