//! The tree of arrival histories, with a node for each batch of arrivals.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::certificate::{TieredInstance, TieredJob};

#[derive(Clone, Default)]
pub(super) struct History {
    pub parent: usize,
    pub children: Vec<usize>,
    /// When the last batch arrived.
    pub time: u64,
    /// The last time at which anything may arrive next.
    pub horizon: u64,
    /// The highest tier so far, and the history in which it first appeared.
    pub tier: u64,
    pub tier_root: usize,
    /// The history is the first `jobs` jobs of the instance `witness`, and `batch` are the last of them.
    pub witness: usize,
    pub jobs: usize,
    pub batch: Range<usize>,
}

/// The histories, parents first, from the empty one; and the history at which each instance ends.
pub(super) fn tree(family: &[TieredInstance]) -> (Vec<History>, Vec<usize>) {
    let mut histories = vec![History::default()];
    let mut known: FxHashMap<(usize, &[TieredJob]), usize> = FxHashMap::default();
    let mut ends = Vec::with_capacity(family.len());
    for (witness, instance) in family.iter().enumerate() {
        let mut parent = 0;
        for batch in instance.jobs().chunk_by(|a, b| a.arrival == b.arrival) {
            parent = *known.entry((parent, batch)).or_insert_with(|| {
                let (index, time) = (histories.len(), batch[0].arrival);
                let above = &mut histories[parent];
                above.children.push(index);
                above.horizon = above.horizon.max(time);
                let tier = batch.iter().map(|job| job.tier).fold(above.tier, u64::max);
                let tier_root = if parent > 0 && tier == above.tier {
                    above.tier_root
                } else {
                    index
                };
                let (first, jobs) = (above.jobs, above.jobs + batch.len());
                let children = Vec::new();
                histories.push(History {
                    parent,
                    children,
                    time,
                    horizon: time,
                    tier,
                    tier_root,
                    witness,
                    jobs,
                    batch: first..jobs,
                });
                index
            });
        }
        ends.push(parent);
    }
    (histories, ends)
}
