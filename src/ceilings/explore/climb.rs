//! Climbing toward hard scenes.
//!
//! On most families the LP's value sits flat at c(k), which gives a climb nothing to follow. So a
//! scene is rated alone, against a machine that is as busy as a ladder can force it to be.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::NOISE;
use super::block::Block;
use super::scene::Scene;
use crate::ceilings::family::Setting;
use crate::monitor::Deadline;
use crate::offline::Benchmark;

/// The share of `opt*` in the benchmark, climb by climb.
const SLIDES: [f64; 4] = [0.4, 0.15, 0.05, 0.0];
const SCENES_KEPT: usize = 4;
/// Failed mutations after which a climb ends; a scene that is already hard gets more.
const TRIES: usize = 6;
const TRIES_IF_HARD: usize = 14;

struct Rated {
    value: f64,
    scene: Scene,
    block: Block,
}

/// The blocks that one worker knows.
pub(super) struct Climber<'a> {
    setting: Setting<'a>,
    deadline: Deadline<'a>,
    /// A scene is hard if its value is below this.
    bar: f64,
    ladders: Vec<Block>,
    /// Hardest first.
    hard: Vec<Rated>,
}

impl<'a> Climber<'a> {
    pub fn new(setting: Setting<'a>, deadline: Deadline<'a>, tight: f64) -> Self {
        Self {
            setting,
            deadline,
            bar: tight - NOISE,
            ladders: Block::ladders(setting, deadline),
            hard: Vec::new(),
        }
    }

    pub fn has_hard_scene(&self) -> bool {
        !self.hard.is_empty()
    }

    pub fn blocks(&self, with_ladders: bool) -> Vec<&Block> {
        self.ladders
            .iter()
            .filter(|_| with_ladders)
            .chain(self.hard.iter().map(|rated| &rated.block))
            .collect()
    }

    /// Climbs from a kept scene, or from a new one while the benchmark slides down from `opt*`.
    pub fn find_scene(&mut self, random: &mut impl Rng) {
        let kept = self
            .hard
            .choose(random)
            .filter(|_| random.random_bool(0.7))
            .map(|rated| rated.scene.clone());
        // The slide can also lead onto the plateau, so most new scenes go without it.
        let uses_slide =
            kept.is_none() && self.setting.benchmark == Benchmark::Opt && random.random_bool(0.25);
        let mut scene = kept.unwrap_or_else(|| Scene::random(self.setting.lengths, random));
        let mut found = None;
        for &slide in if uses_slide { &SLIDES[..] } else { &[0.0] } {
            // A scene that is not hard with the help of the slide will not be hard without it.
            let Some(rated) = self
                .climb(scene, slide, random)
                .filter(|rated| rated.value < self.bar)
            else {
                return;
            };
            scene = found.insert(rated).scene.clone();
        }
        let is_new = |found: &Rated| {
            self.hard
                .iter()
                .all(|known| (known.value - found.value).abs() > NOISE)
        };
        self.hard.extend(found.filter(is_new));
        self.hard.sort_by(|a, b| a.value.total_cmp(&b.value));
        self.hard.truncate(SCENES_KEPT);
    }

    /// `None` if the solver fails on it.
    fn rate(&self, scene: Scene, slide: f64) -> Option<Rated> {
        let k = self.setting.lengths.longest() as usize;
        let busy = vec![1.0 / k as f64; k];
        let block = scene
            .block(self.setting, slide, &self.ladders, &busy)
            .ok()?;
        Some(Rated {
            value: block.value(&busy),
            scene,
            block,
        })
    }

    fn climb(&self, scene: Scene, slide: f64, random: &mut impl Rng) -> Option<Rated> {
        let mut best = self.rate(scene, slide)?;
        let mut tries = if best.value < self.bar {
            TRIES_IF_HARD
        } else {
            TRIES
        };
        while tries > 0 && !self.deadline.is_over() {
            tries -= 1;
            // Until a scene is hard, its neighbours are no likelier to be than a new one is.
            let lengths = self.setting.lengths;
            let begins_anew = best.value >= self.bar && random.random_bool(0.7);
            let next = if begins_anew {
                Scene::random(lengths, random)
            } else {
                best.scene.mutated(lengths, random)
            };
            let rated = Some(next)
                .filter(|next| *next != best.scene)
                .and_then(|next| self.rate(next, slide));
            if let Some(better) = rated.filter(|rated| rated.value < best.value - NOISE) {
                (best, tries) = (better, tries.max(TRIES));
            }
        }
        Some(best)
    }
}
