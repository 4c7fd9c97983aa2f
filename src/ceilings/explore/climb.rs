//! Climbing toward hard burst patterns.
//!
//! On most families the LP's value sits flat at c(k), which gives a climb nothing to follow. So a
//! pattern is rated alone, against a machine that is as busy as a ladder can force it to be: for
//! 0 to k − 1 more steps, all equally likely. A pattern is *hard* if it holds that machine below
//! c(k).

use rand::Rng;
use rand::seq::IndexedRandom;

use super::NOISE;
use super::budget::Budget;
use super::continuation::{Continuation, Parts};
use super::pattern::BurstPattern;
use crate::ceilings::family::Setting;
use crate::certificate::TieredInstance;
use crate::error::Result;
use crate::number::{Rational, from_float};
use crate::offline::Benchmark;

/// Hard patterns are far more common against `opt*`. So some climbs begin with this share of `opt*`
/// mixed into the benchmark, and carry their pattern along as the share falls to nothing.
const PREEMPTIVE_SHARES: [f64; 4] = [0.4, 0.15, 0.05, 0.0];
/// How many new patterns are climbed in that way. It can also lead back to c(k), so most are not.
const EASED_CLIMB_CHANCE: f64 = 0.25;
/// A few patterns give the family some variety; more would dilute the hardest.
const PATTERNS_KEPT: usize = 4;
/// How often a climb goes on from a kept pattern, since hard ones are rare.
const KEPT_PATTERN_CHANCE: f64 = 0.7;
/// How often a climb leaves a pattern that is not hard for a new one, and not for a neighbour.
/// Until a pattern is hard, its neighbours are no likelier to be than a new one is.
const NEW_PATTERN_CHANCE: f64 = 0.7;
/// Failed tries in a row after which a climb ends. It is short, as each try costs an LP…
const TRIES: usize = 6;
/// …but a pattern that is hard from the start is worth about twice as many.
const TRIES_IF_HARD: usize = 14;

struct Rated {
    pattern: BurstPattern,
    /// The hardest continuation that begins with the pattern.
    continuation: Continuation,
    /// What a uniformly busy machine gets against that.
    ratio: f64,
}

/// The continuations that one worker knows.
pub(super) struct Climber<'a> {
    setting: Setting<'a>,
    budget: &'a Budget<'a>,
    /// c(k).
    tight: f64,
    ladders: Vec<Continuation>,
    /// Hardest first.
    hard: Vec<Rated>,
}

impl<'a> Climber<'a> {
    pub fn new(setting: Setting<'a>, budget: &'a Budget<'a>, tight: f64) -> Self {
        Self {
            setting,
            budget,
            tight,
            ladders: Vec::new(),
            hard: Vec::new(),
        }
    }

    /// Takes many LPs, and comes before the first climb.
    pub fn build_ladders(&mut self) {
        self.ladders = Continuation::ladders(self.setting, self.budget);
    }

    pub fn has_hard_pattern(&self) -> bool {
        !self.hard.is_empty()
    }

    /// The continuations of the hard patterns, after the ladders if those are wanted.
    pub fn continuations(&self, with_ladders: bool) -> Vec<&Continuation> {
        let mut continuations = Vec::new();
        if with_ladders {
            continuations.extend(&self.ladders);
        }
        continuations.extend(self.hard.iter().map(|rated| &rated.continuation));
        continuations
    }

    /// Climbs from a kept pattern or from a new one, and keeps the result if it is hard.
    pub fn look_for_pattern(&mut self, random: &mut impl Rng) {
        let found = if let Some(kept) = self.hard.choose(random)
            && random.random_bool(KEPT_PATTERN_CHANCE)
        {
            self.climb(kept.pattern.clone(), 0.0, random)
        } else {
            self.climb_from_new_pattern(random)
        };
        if let Some(rated) = found {
            self.keep(rated);
        }
    }

    fn climb_from_new_pattern(&self, random: &mut impl Rng) -> Option<Rated> {
        let is_eased =
            self.setting.benchmark == Benchmark::Opt && random.random_bool(EASED_CLIMB_CHANCE);
        let shares: &[f64] = if is_eased { &PREEMPTIVE_SHARES } else { &[0.0] };
        let pattern = BurstPattern::random(self.setting.lengths, random);
        // A pattern that is not hard at one share will not be hard at a smaller one.
        let mut rated = self.climb(pattern, shares[0], random)?;
        for &share in &shares[1..] {
            rated = self.climb(rated.pattern, share, random)?;
        }
        Some(rated)
    }

    fn keep(&mut self, found: Rated) {
        let is_alike = |known: &Rated| (known.ratio - found.ratio).abs() <= NOISE;
        if self.hard.iter().any(is_alike) {
            return;
        }
        self.hard.push(found);
        self.hard.sort_by(|a, b| a.ratio.total_cmp(&b.ratio));
        self.hard.truncate(PATTERNS_KEPT);
    }

    fn is_hard(&self, rated: &Rated) -> bool {
        rated.ratio < self.tight - NOISE
    }

    /// The hardest pattern that a climb from `start` reaches, or `None` if even that is not hard.
    fn climb(
        &self,
        start: BurstPattern,
        preemptive_share: f64,
        random: &mut impl Rng,
    ) -> Option<Rated> {
        let lengths = self.setting.lengths;
        let mut best = self.rate(start, preemptive_share).ok()?;
        let mut tries_left = if self.is_hard(&best) {
            TRIES_IF_HARD
        } else {
            TRIES
        };
        while tries_left > 0 && !self.budget.effort.must_stop() {
            tries_left -= 1;
            let next = if !self.is_hard(&best) && random.random_bool(NEW_PATTERN_CHANCE) {
                BurstPattern::random(lengths, random)
            } else {
                best.pattern.mutated(lengths, random)
            };
            if next != best.pattern
                && let Ok(rated) = self.rate(next, preemptive_share)
                && rated.ratio < best.ratio - NOISE
            {
                best = rated;
                tries_left = tries_left.max(TRIES);
            }
        }
        self.is_hard(&best).then_some(best)
    }

    fn rate(&self, pattern: BurstPattern, preemptive_share: f64) -> Result<Rated> {
        let k = self.setting.lengths.longest();
        let uniformly_busy = vec![1.0 / k as f64; k as usize];
        let instances = pattern.instances();
        let parts = Parts {
            first_tier: &instances,
            optima: &self.mixed_optima(&instances, preemptive_share)?,
            follow_ups: &self.ladders,
            // Time to end the job that is running, and one of the burst.
            lookahead: 2 * k,
        };
        let continuation =
            Continuation::hardest(self.setting, &parts, &uniformly_busy, self.budget)?;
        Ok(Rated {
            pattern,
            ratio: continuation.ratio(&uniformly_busy),
            continuation,
        })
    }

    /// `(1 − share) · benchmark + share · opt*` on each instance.
    fn mixed_optima(&self, instances: &[TieredInstance], share: f64) -> Result<Vec<Rational>> {
        let mut optima = self.setting.optima(instances)?;
        if share > 0.0 {
            let preemptive = Setting {
                benchmark: Benchmark::Preemptive,
                ..self.setting
            };
            for (optimum, relaxed) in optima.iter_mut().zip(preemptive.optima(instances)?) {
                *optimum += (relaxed - &*optimum) * from_float(share);
            }
        }
        Ok(optima)
    }
}
