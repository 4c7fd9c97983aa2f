//! One core's search. Workers share only the best certificate.
//!
//! Against most families the LP's value sits flat at c(k), which gives a climb nothing to follow.
//! So a worker first climbs on a scene alone, against a machine that is as busy as a ladder can
//! force it to be. Once a scene holds the algorithm below c(k), its block joins a real family,
//! which is then grown and pruned.

use std::sync::{Mutex, MutexGuard, PoisonError};

use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Options;
use super::block::Block;
use super::grow::retuned;
use super::scene::Scene;
use crate::certificate::{Certificate, TieredInstance};
use crate::error::Result;
use crate::games::family::{Family, FamilyGame, Setting};
use crate::games::weights::in_parts;
use crate::monitor::Deadline;
use crate::number::{Number, Rational, to_float};
use crate::offline::Benchmark;

const TOLERANCE: f64 = 1e-10;
/// A gain below this is within the solver's noise.
const NOISE: f64 = 3e-9;
const SCENES_KEPT: usize = 4;
/// A larger LP costs more time than it tends to gain.
const VARIABLES_PER_INSTANCE: usize = 250;
/// Rounds without a gain after which the family is begun afresh, from the scenes known by then.
const PATIENCE: usize = 36;
/// The share of the gain below c(k) that may be given up for a certificate that is easier to read.
const CONCESSION: f64 = 0.01;

/// The best certificate so far.
pub(super) struct Record<'a> {
    pub best: Certificate,
    options: &'a Options,
}

impl<'a> Record<'a> {
    pub fn new(best: Certificate, options: &'a Options) -> Result<Self> {
        options.save.iter().try_for_each(|save| save(&best))?;
        Ok(Self { best, options })
    }

    fn offer(&mut self, certificate: Certificate) -> Result<()> {
        if certificate.bound() < self.best.bound() {
            *self = Self::new(Certificate { found_by: self.options.command.clone(), ..certificate }, self.options)?;
        }
        Ok(())
    }
}

pub(super) struct Worker<'a, 'r> {
    setting: Setting<'a>,
    ladder: &'a Certificate,
    record: &'a Mutex<Record<'r>>,
    deadline: Deadline<'a>,
    random: ChaCha8Rng,
    /// c(k).
    tight: f64,
    /// The most instances in a certificate.
    capacity: usize,
    ladders: Vec<Block>,
    /// The hardest scenes so far, hardest first, each with its value and its block.
    scenes: Vec<(f64, Scene, Block)>,
    game: Option<FamilyGame<'a>>,
    idle_rounds: usize,
    /// The value of the last family that was pruned, so that no family is pruned twice.
    published: f64,
}

impl<'a, 'r> Worker<'a, 'r> {
    pub fn new(
        setting: Setting<'a>,
        ladder: &'a Certificate,
        record: &'a Mutex<Record<'r>>,
        deadline: Deadline<'a>,
        seed: u64,
        index: usize,
    ) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(index as u64);
        let (tight, capacity) = (to_float(ladder.bound()), 60 + 8 * ladder.instances().len());
        let setting = Setting { max_variables: VARIABLES_PER_INSTANCE * capacity, ..setting };
        Self {
            setting,
            ladder,
            record,
            deadline,
            random,
            tight,
            capacity,
            ladders: Vec::new(),
            scenes: Vec::new(),
            game: None,
            idle_rounds: 0,
            published: 1.0,
        }
    }

    fn record(&self) -> MutexGuard<'a, Record<'r>> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Only a failure to save ends the search early. A candidate on which the solver fails is skipped.
    pub fn run(mut self, starts: &[Certificate]) -> Result<()> {
        let saved = starts.iter().flat_map(|start| Family::from(start).0).unique().collect_vec();
        self.game = Some(saved).filter(|saved| !saved.is_empty()).and_then(|saved| self.solve(saved));
        self.publish()?;
        self.ladders = Block::ladders(self.setting, self.deadline);
        while !self.deadline.is_over() {
            self.find_scene();
            let is_promising = self.scenes.first().is_some_and(|(value, ..)| *value < self.tight - NOISE);
            if is_promising || self.game.is_some() {
                for _ in 0..6 {
                    self.grow();
                    self.publish()?;
                }
            }
        }
        Ok(())
    }

    fn solve(&self, instances: Vec<TieredInstance>) -> Option<FamilyGame<'a>> {
        self.report();
        (!self.deadline.is_over()).then(|| self.setting.solve(instances, TOLERANCE).ok()).flatten()
    }

    fn report(&self) {
        let ceiling = Number::from(self.record().best.bound().clone());
        self.deadline.report(&format!("ceiling {}", ceiling.rounded(9)));
    }

    /// Climbs from a kept scene, or from a new one while the benchmark slides down from `opt*`.
    fn find_scene(&mut self) {
        let k = self.setting.lengths.longest() as usize;
        let busy = vec![1.0 / k as f64; k];
        let is_promising = |(value, ..): &&(f64, Scene, Block)| *value < self.tight - NOISE;
        let kept = self.scenes.choose(&mut self.random).filter(is_promising).map(|(_, scene, _)| scene.clone());
        let (mut scene, slides) = match kept {
            Some(scene) if self.random.random_bool(0.7) => (scene, &[0.0][..]),
            _ if self.setting.benchmark == Benchmark::Preemptive => {
                (Scene::random(self.setting.lengths, &mut self.random), &[0.0, 0.0][..])
            }
            _ => (Scene::random(self.setting.lengths, &mut self.random), &[0.6, 0.3, 0.15, 0.05, 0.0][..]),
        };
        let mut found = None;
        for &slide in slides {
            found = self.climb(scene, slide, &busy);
            match &found {
                // A scene that is not hard with the help of the slide will not be hard without it.
                Some((value, harder, _)) if *value < self.tight - NOISE => scene = harder.clone(),
                _ => return,
            }
        }
        self.scenes
            .extend(found.filter(|(value, ..)| self.scenes.iter().all(|(known, ..)| (known - value).abs() > NOISE)));
        self.scenes.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.scenes.truncate(SCENES_KEPT);
    }

    fn climb(&mut self, scene: Scene, slide: f64, busy: &[f64]) -> Option<(f64, Scene, Block)> {
        let rate = |worker: &Self, scene: Scene| {
            let block = scene.block(worker.setting, slide, &worker.ladders, busy).ok()?;
            Some((block.value(busy), scene, block))
        };
        let mut best = rate(self, scene)?;
        let mut tries = if best.0 < self.tight - NOISE { 14 } else { 6 };
        while tries > 0 && !self.deadline.is_over() {
            tries -= 1;
            let candidate =
                Some(best.1.mutated(self.setting.lengths, &mut self.random)).filter(|scene| *scene != best.1);
            if let Some(better) = candidate.and_then(|scene| rate(self, scene)).filter(|rated| rated.0 < best.0 - NOISE)
            {
                (best, tries) = (better, tries.max(6));
            }
        }
        self.report();
        Some(best)
    }

    /// One round of column generation, or one try at other values.
    fn grow(&mut self) {
        let Some(game) = self.game.take().or_else(|| self.solve(Family::from(self.ladder).0)) else { return };
        let mut family = game.heaviest(self.random.random_range(self.capacity..=2 * self.capacity));
        let candidate = if self.random.random_bool(0.25) {
            retuned(&family, &mut self.random)
        } else {
            let blocks = self.ladders.iter().chain(self.scenes.iter().map(|(.., block)| block)).collect_vec();
            let count = self.random.random_range(self.capacity / 2..=2 * self.capacity);
            family.extend(game.punishments(&blocks, self.setting.lengths.longest(), count, &mut self.random));
            let count = self.random.random_range(0..=self.capacity / 3);
            family.extend(game.neighbours(self.setting.lengths, count, &mut self.random));
            Some(family.into_iter().unique().collect())
        };
        let slack = CONCESSION * (self.tight - game.solved.value).max(0.0) / 10.0 + NOISE;
        let grown = candidate.and_then(|family| self.solve(family));
        let has_gained = grown.as_ref().is_some_and(|grown| grown.solved.value < game.solved.value - slack);
        self.idle_rounds = if has_gained { 0 } else { (self.idle_rounds + 1) % PATIENCE };
        if has_gained || self.idle_rounds > 0 {
            self.game = Some(grown.filter(|grown| grown.solved.value < game.solved.value + slack).unwrap_or(game));
        }
    }

    /// Offers the family as a certificate, with as few instances and as short weights as it can bear.
    fn publish(&mut self) -> Result<()> {
        let Some(game) = &self.game else { return Ok(()) };
        let gain = self.tight - game.solved.value;
        let to_beat = to_float(self.record().best.bound()).min(self.published);
        if gain < NOISE || game.solved.value + CONCESSION * gain > to_beat {
            return Ok(());
        }
        self.published = game.solved.value;
        // Past the deadline one last cut is still made, so that the last gain is not lost.
        let most = || if self.deadline.is_over() { self.capacity } else { 2 * self.capacity };
        let pruned =
            |game: &FamilyGame, count: usize| self.setting.solve(game.heaviest(count.clamp(1, most())), TOLERANCE).ok();
        let Some(mut small) = pruned(game, game.support()) else { return Ok(()) };
        while small.instances.len() > if self.deadline.is_over() { self.capacity } else { 1 } {
            let Some(smaller) = pruned(&small, small.support().min(small.instances.len() * 7 / 8)) else { break };
            if smaller.solved.value > game.solved.value + CONCESSION * gain / 2.0
                && small.instances.len() <= self.capacity
            {
                break;
            }
            small = smaller;
        }
        let weights = (3..=12).map(|places| in_parts(&small.solved.weights, 10u64.pow(places)));
        let is_close = |weights: &Vec<Rational>| {
            let floats = weights.iter().map(to_float).collect_vec();
            small.flow.best_reply(small.flow.rows.iter().zip(&floats)).0[0]
                < small.solved.value + CONCESSION * gain / 2.0
        };
        let certificate = weights.into_iter().find(is_close).and_then(|weights| small.certify(weights).ok());
        certificate.map_or(Ok(()), |certificate| self.record().offer(certificate))
    }
}
