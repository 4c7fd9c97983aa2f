//! One core's search: it looks for hard scenes, and grows and prunes a family with their blocks.

use itertools::Itertools;
use rand::Rng;

use super::NOISE;
use super::climb::Climber;
use super::grow::retuned;
use super::record::Record;
use crate::ceilings::family::{Family, FamilyGame, Setting};
use crate::certificate::{Certificate, TieredInstance};
use crate::error::Result;
use crate::lp::in_parts;
use crate::monitor::Deadline;
use crate::number::{Rational, Rounding, decimal, to_float};

const TOLERANCE: f64 = 1e-10;
/// A larger LP costs more time than it tends to gain.
const VARIABLES_PER_INSTANCE: usize = 250;
const ROUNDS_PER_SCENE: usize = 6;
/// Rounds without a gain after which the family is begun afresh, from the scenes known by then.
const PATIENCE: usize = 36;
/// The share of the gain below c(k) that may be given up for a certificate that is easier to read.
const CONCESSION: f64 = 0.01;

pub(super) struct Worker<'a> {
    setting: Setting<'a>,
    /// The certificate of c(k).
    ladder: &'a Certificate,
    record: &'a Record<'a>,
    deadline: Deadline<'a>,
    /// The most instances in a certificate.
    capacity: usize,
    game: Option<FamilyGame<'a>>,
    idle_rounds: usize,
    /// The value of the last family that was pruned, so that no family is pruned twice.
    published: f64,
}

impl<'a> Worker<'a> {
    pub fn new(
        setting: Setting<'a>,
        ladder: &'a Certificate,
        record: &'a Record<'a>,
        deadline: Deadline<'a>,
    ) -> Self {
        let capacity = 60 + 8 * ladder.instances().len();
        let setting = Setting {
            max_variables: VARIABLES_PER_INSTANCE * capacity,
            ..setting
        };
        Self {
            setting,
            ladder,
            record,
            deadline,
            capacity,
            game: None,
            idle_rounds: 0,
            published: 1.0,
        }
    }

    /// Only a failure to save ends the search early. A candidate on which the solver fails is skipped.
    pub fn run(mut self, starts: &[Certificate], random: &mut impl Rng) -> Result<()> {
        let saved = starts
            .iter()
            .flat_map(|start| Family::from(start).0)
            .unique()
            .collect_vec();
        self.game = Some(saved)
            .filter(|saved| !saved.is_empty())
            .and_then(|saved| self.solve(saved));
        self.publish()?;
        let mut climber = Climber::new(self.setting, self.deadline, to_float(self.ladder.bound()));
        while !self.deadline.is_over() {
            self.report();
            climber.find_scene(random);
            if !climber.has_hard_scene() && self.game.is_none() {
                continue;
            }
            for _ in 0..ROUNDS_PER_SCENE {
                self.grow(&climber, random);
                self.publish()?;
                self.report();
            }
        }
        Ok(())
    }

    fn report(&self) {
        self.deadline.report(&format!(
            "ceiling {}",
            decimal(&self.record.bound(), 9, Rounding::Up)
        ));
    }

    fn solve(&self, instances: Vec<TieredInstance>) -> Option<FamilyGame<'a>> {
        (!self.deadline.is_over())
            .then(|| self.setting.solve(instances, TOLERANCE).ok())
            .flatten()
    }

    /// How far the game's float value is below c(k).
    fn gain(&self, game: &FamilyGame) -> f64 {
        (to_float(self.ladder.bound()) - game.solved.value).max(0.0)
    }

    /// One round of column generation, or one try at other values.
    fn grow(&mut self, climber: &Climber, random: &mut impl Rng) {
        let Some(game) = self
            .game
            .take()
            .or_else(|| self.solve(Family::from(self.ladder).0))
        else {
            return;
        };
        let (lengths, capacity) = (self.setting.lengths, self.capacity);
        let mut family = game.heaviest(random.random_range(capacity..=2 * capacity));
        let candidate = if random.random_bool(0.25) {
            retuned(&family, random)
        } else {
            // Ladders are cheap and always find something to punish, so they would crowd the scenes out.
            let blocks = climber.blocks(self.gain(&game) > NOISE && random.random_bool(0.6));
            let count = random.random_range(capacity / 2..=2 * capacity);
            family.extend(game.punishments(&blocks, lengths.longest(), count, random));
            family.extend(game.neighbours(lengths, random.random_range(0..=capacity / 3), random));
            Some(family.into_iter().unique().collect())
        };
        let slack = CONCESSION * self.gain(&game) / 10.0 + NOISE;
        let grown = candidate.and_then(|family| self.solve(family));
        let has_gained = grown
            .as_ref()
            .is_some_and(|grown| grown.solved.value < game.solved.value - slack);
        self.idle_rounds = if has_gained {
            0
        } else {
            (self.idle_rounds + 1) % PATIENCE
        };
        if has_gained || self.idle_rounds > 0 {
            self.game = Some(
                grown
                    .filter(|grown| grown.solved.value < game.solved.value + slack)
                    .unwrap_or(game),
            );
        }
    }

    /// Offers the family as a certificate, if it has gained enough since the last one.
    fn publish(&mut self) -> Result<()> {
        let Some(game) = &self.game else {
            return Ok(());
        };
        let concession = CONCESSION * self.gain(game);
        let to_beat = to_float(&self.record.bound()).min(self.published);
        if self.gain(game) < NOISE || game.solved.value + concession > to_beat {
            return Ok(());
        }
        self.published = game.solved.value;
        let small = self.pruned(game, concession / 2.0);
        let certificate =
            small.and_then(|small| small.certify(short_weights(&small, concession / 2.0)?).ok());
        certificate.map_or(Ok(()), |certificate| self.record.offer(certificate))
    }

    /// As few instances as cost at most `loss`, and in any case no more than the capacity.
    fn pruned(&self, game: &FamilyGame, loss: f64) -> Option<FamilyGame<'a>> {
        // Past the deadline one last cut is still made, so that the last gain is not lost.
        let keep = |game: &FamilyGame, count: usize| {
            let most = if self.deadline.is_over() {
                self.capacity
            } else {
                2 * self.capacity
            };
            self.setting
                .solve(
                    game.heaviest(count.min(game.support()).clamp(1, most)),
                    TOLERANCE,
                )
                .ok()
        };
        let mut small = keep(game, usize::MAX)?;
        while small.instances.len()
            > if self.deadline.is_over() {
                self.capacity
            } else {
                1
            }
        {
            let must_shrink = small.instances.len() > self.capacity;
            match keep(&small, small.instances.len() * 7 / 8) {
                Some(smaller)
                    if must_shrink || smaller.solved.value <= game.solved.value + loss =>
                {
                    small = smaller
                }
                _ => break,
            }
        }
        Some(small)
    }
}

/// The duals to as few decimal places as cost at most `loss`.
fn short_weights(game: &FamilyGame, loss: f64) -> Option<Vec<Rational>> {
    (3..=12)
        .map(|places| in_parts(&game.solved.weights, 10u64.pow(places)))
        .find(|weights| {
            let floats = weights.iter().map(to_float).collect_vec();
            let replies = game.flow.best_reply(&floats).ratios;
            replies[0] < game.solved.value + loss
        })
}
