//! Random changes to a family, which reach instances that no known continuation holds.

use itertools::Itertools;
use rand::Rng;
use rand::seq::IndexedRandom;

use super::MAX_JOBS_PER_INSTANCE;
use super::draw::{any_length, value_near};
use crate::ceilings::family::FamilyGame;
use crate::certificate::{TieredInstance, TieredJob};
use crate::model::Lengths;
use crate::number::Rational;

/// Bursts are added to this many of the heaviest instances. A light one has little to pass on.
const INSTANCES_VARIED: usize = 20;
/// How often a new burst takes the place of the last one; otherwise it comes after it.
const REPLACE_BURST_CHANCE: f64 = 0.4;
/// A new burst comes within the time that this many long jobs run.
const LONG_JOBS_BEFORE_BURST: u64 = 3;
/// A new burst has at most this many jobs more than the last.
const MAX_BURST_GROWTH: usize = 2;
/// How often a new burst ties with an earlier job, since a tie is often the point.
const TIE_CHANCE: f64 = 0.7;
/// Otherwise its value is from about half to about twice that job's.
const BURST_VALUE_SPREAD: f64 = 0.7;
/// Retuning moves a value by about a quarter at most, as the family is already good.
const RETUNING_SPREAD: f64 = 0.25;

/// Up to `count` of the game's heavy instances, each with a new burst in its top tier.
pub(super) fn with_new_bursts(
    game: &FamilyGame,
    lengths: &Lengths,
    count: usize,
    random: &mut impl Rng,
) -> Vec<TieredInstance> {
    let mut heavy = game.heaviest(game.support_size());
    // A top tier of one job is a ladder's.
    heavy.retain(|instance| instance.top_tier_jobs().count() > 1);
    heavy.truncate(INSTANCES_VARIED);
    (0..count)
        .filter_map(|_| with_new_burst(heavy.choose(random)?, lengths, random))
        .collect()
}

fn with_new_burst(
    instance: &TieredInstance,
    lengths: &Lengths,
    random: &mut impl Rng,
) -> Option<TieredInstance> {
    let distinct_jobs = instance.top_tier_jobs().dedup().collect_vec();
    let model = *distinct_jobs.choose(random)?;
    let mut jobs = instance.jobs().to_vec();
    let before_last_burst = jobs.partition_point(|job| job.arrival < instance.last_arrival());
    let last_burst_size = jobs.len() - before_last_burst;
    if random.random_bool(REPLACE_BURST_CHANCE) {
        jobs.truncate(before_last_burst);
    }
    let longest_gap = LONG_JOBS_BEFORE_BURST * lengths.longest();
    let arrival = jobs.last()?.arrival + random.random_range(0..=longest_gap);
    let value = if random.random_bool(TIE_CHANCE) {
        model.value.clone()
    } else {
        value_near(&model.value, BURST_VALUE_SPREAD, random)
    };
    let job = TieredJob {
        arrival,
        length: any_length(lengths, random),
        value,
        tier: model.tier,
    };
    let size = random.random_range(1..=last_burst_size + MAX_BURST_GROWTH);
    jobs.extend(vec![job; size]);
    (jobs.len() <= MAX_JOBS_PER_INSTANCE).then(|| TieredInstance::new(jobs))
}

/// A change to all the jobs that are like a chosen one. It is made in every instance at once, so
/// that instances which shared a history still do.
enum Retuning {
    GrowBursts,
    ShrinkBursts,
    RevalueBursts(Rational),
    RevalueAll(Rational),
}

impl Retuning {
    fn random(chosen: &TieredJob, random: &mut impl Rng) -> Self {
        let value = value_near(&chosen.value, RETUNING_SPREAD, random);
        // The last change gets two chances in five, as it is the only one that always applies.
        match random.random_range(0..5) {
            0 => Self::GrowBursts,
            1 => Self::ShrinkBursts,
            2 => Self::RevalueBursts(value),
            _ => Self::RevalueAll(value),
        }
    }

    /// Changes a batch of jobs that arrive together.
    fn apply(&self, chosen: &TieredJob, batch: &[TieredJob]) -> Vec<TieredJob> {
        let first = &batch[0];
        let is_like_chosen = first.value == chosen.value && first.length == chosen.length;
        let is_chosen_burst = batch.len() > 1 && is_like_chosen;
        let mut jobs = batch.to_vec();
        match self {
            Self::RevalueAll(value) => {
                for job in jobs.iter_mut().filter(|job| job.value == chosen.value) {
                    job.value = value.clone();
                }
            }
            _ if !is_chosen_burst => {}
            Self::GrowBursts => jobs.push(first.clone()),
            Self::ShrinkBursts => jobs.truncate(batch.len() - 1),
            Self::RevalueBursts(value) => {
                for job in &mut jobs {
                    job.value = value.clone();
                }
            }
        }
        jobs
    }
}

/// The family after one random retuning, or `None` if that changes nothing.
pub(super) fn retuned(
    family: &[TieredInstance],
    random: &mut impl Rng,
) -> Option<Vec<TieredInstance>> {
    // The value 1 is each tier's unit, and stays.
    let jobs = family.iter().flat_map(TieredInstance::jobs);
    let tunable = jobs.filter(|job| !job.value.is_one()).collect_vec();
    let chosen = *tunable.choose(random)?;
    let retuning = Retuning::random(chosen, random);
    let mut changed = Vec::new();
    for instance in family {
        let batches = instance.jobs().chunk_by(|a, b| a.arrival == b.arrival);
        let jobs = batches
            .flat_map(|batch| retuning.apply(chosen, batch))
            .collect_vec();
        if jobs.len() <= MAX_JOBS_PER_INSTANCE {
            changed.push(TieredInstance::new(jobs));
        }
    }
    let changed = changed.into_iter().unique().collect_vec();
    (changed != family).then_some(changed)
}
