//! Growing and pruning a family by its LP's primal and dual solutions.

use itertools::Itertools;
use rand::Rng;
use rand::seq::IndexedRandom;

use super::block::{Block, NEGLIGIBLE};
use super::scene::{any_length, nudged};
use crate::ceilings::family::FamilyGame;
use crate::certificate::{TieredInstance, TieredJob};
use crate::model::Lengths;

const MAX_JOBS: usize = 64;

/// A history and a time at which a block could cut in, with how busy the algorithm then is.
struct Opening {
    history: usize,
    time: u64,
    busy: Vec<f64>,
}

impl FamilyGame<'_> {
    /// The `count` instances of greatest weight. An interior-point method gives an unused instance
    /// more weight the nearer it is to mattering, so the order is useful beyond the support.
    pub(super) fn heaviest(&self, count: usize) -> Vec<TieredInstance> {
        let by_weight = self
            .instances
            .iter()
            .zip(&self.solved.weights)
            .sorted_by(|a, b| b.1.total_cmp(a.1));
        by_weight
            .take(count)
            .map(|(instance, _)| instance.clone())
            .collect()
    }

    pub(super) fn support(&self) -> usize {
        self.solved
            .weights
            .iter()
            .filter(|weight| **weight > NEGLIGIBLE)
            .count()
    }

    /// Every opening in a history that the adversary plays, with the history's weight.
    fn openings(&self, k: u64) -> Vec<(f64, Opening)> {
        let mut openings = Vec::new();
        let weights = self.flow.history_weights(&self.solved.weights);
        for history in self
            .flow
            .histories()
            .filter(|history| weights[*history] > NEGLIGIBLE)
        {
            let last_arrival = self.flow.last_arrival(history);
            for time in last_arrival + 1..=last_arrival + 4 * k {
                let mut busy = vec![0.0; k as usize];
                self.flow
                    .busy_at(history, time)
                    .for_each(|met| busy[met.steps] += self.solved.strategy[met.variable]);
                if busy[0] < 0.999 {
                    openings.push((
                        weights[history],
                        Opening {
                            history,
                            time,
                            busy,
                        },
                    ));
                }
            }
        }
        openings
    }

    /// About `count` new instances: blocks, appended where they hurt the algorithm's strategy most.
    pub(super) fn punishments(
        &self,
        blocks: &[&Block],
        k: u64,
        count: usize,
        random: &mut impl Rng,
    ) -> Vec<TieredInstance> {
        let mut offers = Vec::new();
        let openings = self.openings(k);
        for (weight, opening) in &openings {
            for block in blocks {
                let harm = self.solved.value - block.value(&opening.busy);
                if harm > 1e-8 {
                    let promise = weight * harm.powf(0.3) / (block.instances.len() as f64).sqrt();
                    offers.push((
                        promise * random.random_range(-2.0..2.0f64).exp(),
                        opening,
                        block,
                    ));
                }
            }
        }
        offers.sort_by(|a, b| b.0.total_cmp(&a.0));
        let known: rustc_hash::FxHashSet<&TieredInstance> = self.instances.iter().collect();
        let appended = offers.iter().flat_map(|(_, opening, block)| {
            block.after(
                self.flow.jobs(opening.history, &self.instances),
                opening.time,
            )
        });
        appended
            .filter(|instance| instance.jobs().len() <= MAX_JOBS && !known.contains(instance))
            .unique()
            .take(count)
            .collect()
    }

    /// Heavy instances with one more burst in their top tier, after the last or in its place.
    pub(super) fn neighbours(
        &self,
        lengths: &Lengths,
        count: usize,
        random: &mut impl Rng,
    ) -> Vec<TieredInstance> {
        let heavy = self.heaviest(self.support());
        let heavy = heavy
            .iter()
            .filter(|instance| instance.top_tier_jobs().count() > 1)
            .take(20)
            .collect_vec();
        (0..count)
            .filter_map(|_| neighbour(heavy.choose(random)?, lengths, random))
            .collect()
    }
}

fn neighbour(
    instance: &TieredInstance,
    lengths: &Lengths,
    random: &mut impl Rng,
) -> Option<TieredInstance> {
    let mut jobs = instance.jobs().to_vec();
    let model = *instance
        .top_tier_jobs()
        .dedup()
        .collect_vec()
        .choose(random)?;
    let size = jobs
        .iter()
        .filter(|job| job.arrival == instance.last_arrival())
        .count();
    if random.random_bool(0.4) {
        jobs.truncate(jobs.len() - size);
    }
    let arrival = jobs.last()?.arrival + random.random_range(0..=3 * lengths.longest());
    let value = if random.random_bool(0.7) {
        model.value.clone()
    } else {
        nudged(&model.value, 0.7, random)
    };
    let job = TieredJob {
        arrival,
        length: any_length(lengths, random),
        value,
        tier: model.tier,
    };
    jobs.extend(vec![job; random.random_range(1..=size + 2)]);
    (jobs.len() <= MAX_JOBS).then(|| TieredInstance::new(jobs))
}

/// The whole family with one value changed everywhere, or with every burst of one kind resized.
pub(super) fn retuned(
    family: &[TieredInstance],
    random: &mut impl Rng,
) -> Option<Vec<TieredInstance>> {
    let jobs = family
        .iter()
        .flat_map(TieredInstance::jobs)
        .filter(|job| !job.value.is_one())
        .collect_vec();
    let chosen = *jobs.choose(random)?;
    let (value, change) = (
        nudged(&chosen.value, 0.25, random),
        random.random_range(0..5),
    );
    let retune = |batch: &[TieredJob]| {
        let mut batch = batch.to_vec();
        let is_burst =
            batch.len() > 1 && (&batch[0].value, batch[0].length) == (&chosen.value, chosen.length);
        match change {
            0 if is_burst => batch.push(batch[0].clone()),
            1 if is_burst => _ = batch.pop(),
            2 if is_burst => batch.iter_mut().for_each(|job| job.value = value.clone()),
            3.. => batch
                .iter_mut()
                .filter(|job| job.value == chosen.value)
                .for_each(|job| job.value = value.clone()),
            _ => {}
        }
        batch
    };
    let batches = |instance: &TieredInstance| {
        instance
            .jobs()
            .chunk_by(|a, b| a.arrival == b.arrival)
            .flat_map(retune)
            .collect_vec()
    };
    let changed = family
        .iter()
        .map(batches)
        .filter(|jobs| jobs.len() <= MAX_JOBS)
        .map(TieredInstance::new)
        .unique()
        .collect_vec();
    (changed != family).then_some(changed)
}
