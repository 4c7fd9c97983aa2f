//! The tree of arrival histories, with a node for each batch of jobs that arrive together.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::certificate::{TieredInstance, TieredJob};

/// The root of the tree, in which nothing has arrived.
pub(super) const EMPTY_HISTORY: usize = 0;

#[derive(Clone, Default)]
pub(super) struct History {
    pub parent: usize,
    pub last_arrival: u64,
    /// The last time at which anything may arrive next.
    pub horizon: u64,
    /// The highest tier so far.
    pub tier: u64,
    /// The history in which that tier first appeared.
    pub tier_root: usize,
    /// An instance that begins with this history.
    pub instance: usize,
    /// Where the last batch stands among that instance's jobs.
    pub batch: Range<usize>,
}

pub(super) struct Tree {
    /// Parents come before their children.
    pub histories: Vec<History>,
    /// The history at which each instance ends.
    pub ends: Vec<usize>,
}

impl Tree {
    pub fn of(family: &[TieredInstance]) -> Self {
        let mut tree = Self {
            histories: vec![History::default()],
            ends: Vec::with_capacity(family.len()),
        };
        let mut children: FxHashMap<(usize, &[TieredJob]), usize> = FxHashMap::default();
        for (index, instance) in family.iter().enumerate() {
            let mut history = EMPTY_HISTORY;
            for batch in instance.jobs().chunk_by(|a, b| a.arrival == b.arrival) {
                history = *children
                    .entry((history, batch))
                    .or_insert_with(|| tree.add_child(history, batch, index));
            }
            tree.ends.push(history);
        }
        tree
    }

    /// Adds the history in which `batch` follows `parent`, as it does in `instance`.
    fn add_child(&mut self, parent: usize, batch: &[TieredJob], instance: usize) -> usize {
        let child = self.histories.len();
        let arrival = batch[0].arrival;
        let before = &mut self.histories[parent];
        before.horizon = before.horizon.max(arrival);

        let tier = batch.iter().map(|job| job.tier).fold(before.tier, u64::max);
        let opens_tier = parent == EMPTY_HISTORY || tier > before.tier;
        let history = History {
            parent,
            last_arrival: arrival,
            horizon: arrival,
            tier,
            tier_root: if opens_tier { child } else { before.tier_root },
            instance,
            batch: before.batch.end..before.batch.end + batch.len(),
        };
        self.histories.push(history);
        child
    }
}
