//! From forests to a finite family of instances.
//!
//! A forest may begin after any history and restart without end, which no list can. So an instance
//! has up to three parts, each a tier above the last: a ladder of long jobs, which makes the
//! algorithm as busy as `phase`; one history of a forest; and in place of a restart, a ladder again.

use itertools::Itertools;

use crate::certificate::forest::Forest;
use crate::certificate::{ForestCertificate, TieredInstance, TieredJob};
use crate::number::Rational;

/// Endless jobs become a burst that lasts until the discount has fallen to this…
const NEGLIGIBLE_DISCOUNT: f64 = 1e-3;
/// …or for this many steps. A longer one gains little, and is slow to check.
const LONGEST_BURST: u64 = 48;

struct Unroller<'a> {
    /// The instances that force c(k).
    ladder: &'a [TieredInstance],
    longest: u64,
    burst_steps: u64,
}

/// The ladder, and each of its instances with each ending in the place of its last job.
pub(super) fn family(
    forests: &ForestCertificate,
    ladder: &[TieredInstance],
) -> Vec<TieredInstance> {
    let steps = NEGLIGIBLE_DISCOUNT.log(forests.beta().approx()).ceil() as u64;
    let unroller = Unroller {
        ladder,
        longest: forests.lengths().longest(),
        burst_steps: steps.clamp(1, LONGEST_BURST),
    };
    // The ladder already stands for the forests that have a lone job.
    let has_more_jobs = |forest: &&Forest| forest.nodes.iter().flat_map(|it| &it.jobs).count() > 1;
    let traps = forests.forests.iter().filter(has_more_jobs);
    let endings = traps.flat_map(|trap| unroller.endings(trap));

    let mut family = ladder.to_vec();
    for ending in endings {
        for (last, before) in ladder.iter().filter_map(|it| it.jobs().split_last()) {
            let jobs = followed_by(before, &ending, last.arrival, last.tier);
            family.push(TieredInstance::new(jobs));
        }
    }
    family.into_iter().unique().collect()
}

impl Unroller<'_> {
    /// Each way through the forest from time 0: to an end, or to a restart and on with the ladder.
    fn endings(&self, forest: &Forest) -> Vec<Vec<TieredJob>> {
        let mut histories: Vec<Vec<TieredJob>> = Vec::new();
        let mut endings = Vec::new();
        for (node, time) in forest.nodes.iter().zip(forest.times()) {
            let mut history = node.parent.map_or(Vec::new(), |it| histories[it].clone());
            for job in &node.jobs {
                match job.endless {
                    true => history.extend(self.burst(time, job.length, &job.value)),
                    false => history.push(TieredJob::new(time, job.length, job.value.clone())),
                }
            }
            for end in &node.ends {
                let flood = end.flood.iter();
                let flood = flood.flat_map(|value| self.burst(time + 1, self.longest, value));
                endings.push(history.iter().cloned().chain(flood).collect());
            }
            if !node.restarts.is_empty() {
                let restarted =
                    |next: &TieredInstance| followed_by(&history, next.jobs(), time + 1, 1);
                endings.extend(self.ladder.iter().map(restarted));
            }
            histories.push(history);
        }
        endings
    }

    fn burst(&self, time: u64, length: u64, value: &Rational) -> Vec<TieredJob> {
        let count = self.burst_steps.div_ceil(length) as usize;
        vec![TieredJob::new(time, length, value.clone()); count]
    }
}

/// The first jobs, and then the later ones, moved up by so many steps and tiers.
fn followed_by(first: &[TieredJob], later: &[TieredJob], steps: u64, tiers: u64) -> Vec<TieredJob> {
    let moved = later.iter().map(|job| TieredJob {
        arrival: job.arrival + steps,
        tier: job.tier + tiers,
        ..job.clone()
    });
    first.iter().cloned().chain(moved).collect()
}
