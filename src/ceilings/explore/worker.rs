//! One line of search: it looks for hard burst patterns, and grows a family with them.

use itertools::Itertools;
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::budget::Budget;
use super::climb::Climber;
use super::prune::Pruner;
use super::record::Record;
use super::vary::{retuned, with_new_bursts};
use super::{FAMILY_TOLERANCE, NOISE};
use crate::ceilings::family::{Family, FamilyGame, Setting};
use crate::certificate::{Certificate, TieredInstance};
use crate::error::Result;
use crate::number::to_float;

/// A certificate has room for this many instances, for its burst patterns…
const BASE_CAPACITY: usize = 60;
/// …and for this many copies of the ladder of c(k): 100 in all for k = 3, and 188 for k = 4.
const LADDERS_IN_CAPACITY: usize = 8;
/// A larger LP costs more time than it tends to gain.
const VARIABLES_PER_INSTANCE: usize = 250;
/// A new pattern takes several steps of column generation to find its places in the family.
const STEPS_PER_ROUND: usize = 6;
/// After six rounds without a gain the family is begun afresh, from the patterns known by then.
const MAX_IDLE_STEPS: usize = 6 * STEPS_PER_ROUND;
/// How often a step retunes the family. New instances gain more, so most steps add those.
const RETUNING_CHANCE: f64 = 0.25;
/// How often a step may append ladders. They are cheap and always find a machine that is too busy,
/// so they would crowd the patterns out if they took part in every step.
const LADDER_CHANCE: f64 = 0.6;
/// The share of the gain below c(k) that may be given up for a certificate that is easier to read.
const CONCESSION: f64 = 0.01;
/// A step that changes the gain by less than a tenth of that counts as no change.
const UNNOTICED_SHARE: f64 = CONCESSION / 10.0;

pub(super) struct Worker<'a> {
    setting: Setting<'a>,
    /// The certificate of c(k), from which each family begins.
    ladder: &'a Certificate,
    budget: &'a Budget<'a>,
    random: ChaCha8Rng,
    climber: Climber<'a>,
    /// The most instances in a certificate.
    capacity: usize,
    /// The family that is being grown.
    game: Option<FamilyGame<'a>>,
    idle_steps: usize,
    /// The value of the last family that was pruned, so that no family is pruned twice.
    last_pruned: f64,
}

impl<'a> Worker<'a> {
    pub fn new(
        setting: Setting<'a>,
        ladder: &'a Certificate,
        budget: &'a Budget<'a>,
        random: ChaCha8Rng,
    ) -> Self {
        let capacity = BASE_CAPACITY + LADDERS_IN_CAPACITY * ladder.instances().len();
        let setting = Setting {
            max_variables: VARIABLES_PER_INSTANCE * capacity,
            ..setting
        };
        Self {
            setting,
            ladder,
            budget,
            random,
            climber: Climber::new(setting, budget, to_float(ladder.bound())),
            capacity,
            game: None,
            idle_steps: 0,
            last_pruned: 1.0,
        }
    }

    /// Begins with the family of all the instances in these certificates.
    pub fn begin(&mut self, starts: &[Certificate], record: &Record) -> Result<()> {
        let instances = starts.iter().flat_map(|start| Family::from(start).0);
        let family = instances.unique().collect_vec();
        if !family.is_empty() {
            self.game = self.solve(family);
        }
        self.certify_gain(record)?;
        self.climber.build_ladders();
        Ok(())
    }

    /// One climb, and then a few steps on the family if there is anything to grow it with.
    ///
    /// Only a failure to save is an error. A pattern or family that the solver fails on is skipped.
    pub fn round(&mut self, record: &Record) -> Result<()> {
        self.budget.effort.report(&record.status());
        self.climber.look_for_pattern(&mut self.random);
        if !self.climber.has_hard_pattern() && self.game.is_none() {
            return Ok(());
        }
        for _ in 0..STEPS_PER_ROUND {
            if self.budget.effort.must_stop() {
                break;
            }
            self.step();
            self.certify_gain(record)?;
            self.budget.effort.report(&record.status());
        }
        Ok(())
    }

    fn solve(&self, family: Vec<TieredInstance>) -> Option<FamilyGame<'a>> {
        if self.budget.effort.must_stop() {
            return None;
        }
        let in_time = |flow: &_, busy: &_| self.budget.solve(flow, busy, FAMILY_TOLERANCE);
        self.setting.solve_by(family, in_time).ok()
    }

    /// c(k).
    fn tight(&self) -> f64 {
        to_float(self.ladder.bound())
    }

    /// How far the game's float value is below c(k).
    fn gain(&self, game: &FamilyGame) -> f64 {
        (self.tight() - game.solved.value).max(0.0)
    }

    /// Tries one changed family, and goes on with it unless it is worse.
    fn step(&mut self) {
        if self.game.is_none() {
            self.game = self.solve(Family::from(self.ladder).0);
        }
        let Some(game) = self.game.take() else {
            return;
        };
        let changed = self.changed_family(&game);
        let changed = changed.and_then(|family| self.solve(family));

        let value = game.solved.value;
        let slack = UNNOTICED_SHARE * self.gain(&game) + NOISE;
        self.idle_steps += 1;
        self.game = match changed {
            Some(better) if better.solved.value < value - slack => {
                self.idle_steps = 0;
                Some(better)
            }
            // A gain often takes several changes, so a family that is as good is a step forward.
            Some(as_good) if as_good.solved.value < value + slack => Some(as_good),
            _ => Some(game),
        };
        if self.idle_steps == MAX_IDLE_STEPS {
            self.idle_steps = 0;
            self.game = None;
        }
    }

    /// The game's heavy instances, either retuned or with new ones beside them.
    ///
    /// The sizes are drawn around the capacity, since small LPs are quick and large ones see
    /// further: one to two capacities are kept, up to two more continued, and a third varied.
    fn changed_family(&mut self, game: &FamilyGame) -> Option<Vec<TieredInstance>> {
        let lengths = self.setting.lengths;
        let capacity = self.capacity;
        let is_below_tight = self.gain(game) > NOISE;
        let random = &mut self.random;

        let mut family = game.heaviest(random.random_range(capacity..=2 * capacity));
        if random.random_bool(RETUNING_CHANCE) {
            return retuned(&family, random);
        }
        let with_ladders = is_below_tight && random.random_bool(LADDER_CHANCE);
        let continuations = self.climber.continuations(with_ladders);
        let continued = random.random_range(capacity / 2..=2 * capacity);
        family.extend(game.continued(&continuations, lengths.longest(), continued, random));
        let varied = random.random_range(0..=capacity / 3);
        family.extend(with_new_bursts(game, lengths, varied, random));
        Some(family.into_iter().unique().collect())
    }

    /// Makes a certificate of the family, if that would beat the record even after pruning.
    fn certify_gain(&mut self, record: &Record) -> Result<()> {
        let Some(game) = &self.game else {
            return Ok(());
        };
        let gain = self.gain(game);
        let concession = CONCESSION * gain;
        let to_beat = to_float(&record.bound()).min(self.last_pruned);
        if gain < NOISE || game.solved.value + concession > to_beat {
            return Ok(());
        }
        self.last_pruned = game.solved.value;
        let pruner = Pruner {
            setting: self.setting,
            budget: self.budget,
            capacity: self.capacity,
        };
        match pruner.certificate(game, concession) {
            Some(certificate) => record.keep_if_better(certificate),
            None => Ok(()),
        }
    }
}
