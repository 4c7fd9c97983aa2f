//! Scenes: one tier of comparable values, where mixed lengths can hurt more than long jobs alone.

use itertools::Itertools;
use rand::Rng;
use rand::seq::IndexedRandom;

use super::block::Block;
use crate::ceilings::family::Setting;
use crate::certificate::{TieredInstance, TieredJob};
use crate::error::Result;
use crate::model::Lengths;
use crate::number::{Rational, fraction, from_float};
use crate::offline::Benchmark;

const MAX_OPENING: usize = 4;
const MAX_BURST: usize = 12;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Release {
    /// The steps since the release before.
    gap: u64,
    length: u64,
    value: Rational,
}

/// A few jobs, and then a burst of equal jobs at a time that the algorithm does not know.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Scene {
    /// The first has value 1 and arrives at time 0.
    opening: Vec<Release>,
    /// Its gap is the longest that it may have.
    burst: Release,
    burst_size: usize,
}

/// The value times a random factor of up to `e^spread`, to two significant digits.
pub(super) fn nudged(value: &Rational, spread: f64, random: &mut impl Rng) -> Rational {
    let wanted = (crate::number::to_float(value) * random.random_range(-spread..spread).exp())
        .clamp(0.1, 999.0);
    let tenths = (wanted * 10.0).round() as u64;
    let unit = 10u64.pow(tenths.ilog10().saturating_sub(1));
    fraction((tenths + unit / 2) / unit * unit, 10)
}

pub(super) fn any_length(lengths: &Lengths, random: &mut impl Rng) -> u64 {
    *lengths.as_slice().choose(random).unwrap_or(&1)
}

impl Scene {
    pub fn random(lengths: &Lengths, random: &mut impl Rng) -> Self {
        let k = lengths.longest();
        // Mostly a length is drawn from those likeliest to matter: awkward first, and long after.
        let awkward = lengths
            .as_slice()
            .iter()
            .copied()
            .filter(|length| !k.is_multiple_of(*length))
            .collect_vec();
        let mut length_like = |likely: &[u64]| {
            *if random.random_bool(0.7) {
                likely
            } else {
                lengths.as_slice()
            }
            .choose(random)
            .unwrap_or(&k)
        };
        let [first, second, burst] = [&awkward[..], &[k], &[k]].map(&mut length_like);
        let (gap, value) = (
            random.random_range(1..first.max(2)),
            nudged(&Rational::from(2), 0.6, random),
        );
        Self {
            opening: vec![
                Release {
                    gap: 0,
                    length: first,
                    value: Rational::ONE,
                },
                Release {
                    gap,
                    length: second,
                    value: value.clone(),
                },
            ],
            burst: Release {
                gap: 2 * k - 1,
                length: burst,
                value,
            },
            burst_size: random.random_range(MAX_BURST / 2..=MAX_BURST),
        }
    }

    pub fn mutated(&self, lengths: &Lengths, random: &mut impl Rng) -> Self {
        let (mut scene, k) = (self.clone(), lengths.longest());
        let at = random.random_range(0..self.opening.len());
        let spread = if random.random_bool(0.5) { 0.15 } else { 0.6 };
        match random.random_range(0..12) {
            0..=2 => {
                // Jobs of one value move together, since a tie is often the point.
                let old = self
                    .opening
                    .get(at + 1)
                    .unwrap_or(&self.burst)
                    .value
                    .clone();
                let new = nudged(&old, spread, random);
                let releases = scene.opening.iter_mut().skip(1).chain([&mut scene.burst]);
                releases
                    .filter(|release| release.value == old)
                    .for_each(|release| release.value = new.clone());
            }
            3 => scene.burst.value = nudged(&self.burst.value, spread, random),
            4 if at > 0 => {
                scene.opening[at].value = nudged(&self.opening[at].value, spread, random)
            }
            4 | 5 => {
                scene.burst_size = (self.burst_size + random.random_range(1..=3)).min(MAX_BURST)
            }
            6 => scene.burst_size = (self.burst_size - 1).max(1),
            7 => scene.burst.length = any_length(lengths, random),
            8 => scene.opening[at].length = any_length(lengths, random),
            9 if at > 0 => scene.opening[at].gap = random.random_range(0..=k),
            9 => scene.burst.gap = random.random_range(k..=2 * k + 1),
            10 if self.opening.len() > 2 && at > 0 => _ = scene.opening.remove(at),
            _ if self.opening.len() < MAX_OPENING => {
                let value = nudged(
                    &self.opening[at].value,
                    if random.random_bool(0.5) { 1e-9 } else { 1.0 },
                    random,
                );
                scene.opening.insert(
                    at + 1,
                    Release {
                        gap: random.random_range(0..=k),
                        length: any_length(lengths, random),
                        value,
                    },
                );
            }
            _ => {}
        }
        scene
    }

    fn instances(&self) -> Vec<TieredInstance> {
        let job = |arrival, release: &Release| TieredJob {
            arrival,
            tier: 0,
            length: release.length,
            value: release.value.clone(),
        };
        let mut time = 0;
        let mut timed = |release: &Release| {
            time += release.gap;
            job(time, release)
        };
        let opening = self.opening.iter().map(&mut timed).collect_vec();
        let with_burst = |gap| {
            TieredInstance::new(
                [
                    opening.clone(),
                    vec![job(time + gap, &self.burst); self.burst_size],
                ]
                .concat(),
            )
        };
        (1..=self.burst.gap).map(with_burst).collect()
    }

    /// The scene's hardest block against `(1 − slide) · benchmark + slide · opt*`.
    pub fn block(
        &self,
        setting: Setting,
        slide: f64,
        exits: &[Block],
        busy: &[f64],
    ) -> Result<Block> {
        let instances = self.instances();
        let mut optima = setting.optima(&instances)?;
        if slide > 0.0 {
            let relaxed = Setting {
                benchmark: Benchmark::Preemptive,
                ..setting
            }
            .optima(&instances)?;
            optima
                .iter_mut()
                .zip(relaxed)
                .for_each(|(optimum, relaxed)| {
                    *optimum += (relaxed - &*optimum) * from_float(slide)
                });
        }
        Block::hardest(
            setting,
            (&instances, &optima),
            exits,
            2 * setting.lengths.longest(),
            busy,
        )
    }
}
