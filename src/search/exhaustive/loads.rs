//! Loads: how likely the machine is, at each step, to be running one of some jobs.
//!
//! A load fixes exactly what those jobs earn at value 1. Each distinct load gets a number, and the
//! sums of loads are remembered, so that adding or comparing two is one look-up.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::algorithms::engine::Share;

/// Two loads are equal exactly when their numbers are. The default is the load of no jobs.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Load(u32);

/// At `time`, the probability of running goes up by `parts` of a share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Change {
    time: u64,
    parts: i64,
}

/// With probability `parts`, a job runs from `start` for `length` steps, on top of a load.
#[derive(PartialEq, Eq, Hash)]
struct Addition {
    load: Load,
    length: u32,
    start: u64,
    parts: u64,
}

pub(super) struct Loads {
    /// For each load its changes: by time, one to a time, and none of them 0.
    changes: Vec<Rc<[Change]>>,
    numbers: FxHashMap<Rc<[Change]>, Load>,
    additions: FxHashMap<Addition, Load>,
    sums: FxHashMap<(Load, Load), Load>,
    stored_changes: usize,
}

impl Default for Loads {
    fn default() -> Self {
        let mut loads = Self {
            changes: Vec::new(),
            numbers: FxHashMap::default(),
            additions: FxHashMap::default(),
            sums: FxHashMap::default(),
            stored_changes: 0,
        };
        loads.number(Vec::new());
        loads
    }
}

impl Loads {
    /// The number of things remembered, each of a few words.
    #[inline]
    pub fn size(&self) -> usize {
        self.stored_changes + self.additions.len() + self.sums.len()
    }

    /// The load with one more start of a job.
    #[inline]
    pub fn add_start(&mut self, load: Load, start: u64, length: u64, share: Share) -> Load {
        let addition = Addition {
            load,
            length: length as u32,
            start,
            parts: share.0,
        };
        match self.additions.get(&addition) {
            Some(known) => *known,
            None => self.work_out_addition(addition),
        }
    }

    #[cold]
    fn work_out_addition(&mut self, addition: Addition) -> Load {
        let begins = Change {
            time: addition.start,
            parts: addition.parts as i64,
        };
        let ends = Change {
            time: addition.start + u64::from(addition.length),
            parts: -begins.parts,
        };
        let sum = self.number([self.changes_of(addition.load), &[begins, ends]].concat());
        self.additions.insert(addition, sum);
        sum
    }

    #[inline]
    pub fn add(&mut self, first: Load, second: Load) -> Load {
        match self.sums.get(&(first, second)) {
            Some(known) => *known,
            None => self.work_out_sum(first, second),
        }
    }

    #[cold]
    fn work_out_sum(&mut self, first: Load, second: Load) -> Load {
        let sum = self.number([self.changes_of(first), self.changes_of(second)].concat());
        self.sums.insert((first, second), sum);
        sum
    }

    /// The loads, moved alike so that the earliest begins at time 0.
    pub fn moved_to_zero<const N: usize>(&mut self, loads: [Load; N]) -> [Load; N] {
        let beginning = |load: &Load| self.changes_of(*load).first().map(|change| change.time);
        let origin = loads.iter().filter_map(beginning).min().unwrap_or(0);
        loads.map(|load| {
            let mut changes = self.changes_of(load).to_vec();
            for change in &mut changes {
                change.time -= origin;
            }
            self.number(changes)
        })
    }

    fn changes_of(&self, load: Load) -> &[Change] {
        &self.changes[load.0 as usize]
    }

    /// The number of the load with these changes, which may come in any order.
    fn number(&mut self, mut changes: Vec<Change>) -> Load {
        changes.sort_by_key(|change| change.time);
        changes.dedup_by(|next, kept| {
            let is_same_time = next.time == kept.time;
            if is_same_time {
                kept.parts += next.parts;
            }
            is_same_time
        });
        changes.retain(|change| change.parts != 0);
        if let Some(known) = self.numbers.get(&changes[..]) {
            return *known;
        }
        let load = Load(self.changes.len() as u32);
        let changes: Rc<[Change]> = changes.into();
        self.stored_changes += changes.len();
        self.changes.push(changes.clone());
        self.numbers.insert(changes, load);
        load
    }
}
