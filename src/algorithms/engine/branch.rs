//! One outcome of the coins so far, and the merging of those that come to the same state.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::referee::NEVER;
use super::{JobSet, Mass};

/// Up to this many branches, comparing all pairs beats hashing.
const FEW_BRANCHES: usize = 16;

/// All that decides how a branch goes on.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct State<Memory> {
    pub next_turn: u64,
    /// The jobs that this branch has started or discarded and some other branch may not have.
    pub gone: JobSet,
    pub memory: Memory,
}

pub(super) struct Branch<Memory, M> {
    pub state: State<Memory>,
    pub mass: M,
}

/// Leaves one branch for each state, with the probability of all that had it.
#[inline]
pub(super) fn merge<Memory: Eq + Hash, M: Mass>(branches: &mut Vec<Branch<Memory, M>>) {
    if branches.len() > FEW_BRANCHES {
        return merge_by_hashing(branches);
    }
    for index in (1..branches.len()).rev() {
        let state = &branches[index].state;
        let earlier = &branches[..index];
        if let Some(first) = earlier.iter().position(|other| other.state == *state) {
            let duplicate = branches.swap_remove(index);
            branches[first].mass.absorb(&duplicate.mass);
        }
    }
}

/// It keeps the branches in their order. The map's own depends on ranks, and so on the future.
fn merge_by_hashing<Memory: Eq + Hash, M: Mass>(branches: &mut Vec<Branch<Memory, M>>) {
    branches.retain(|branch| branch.state.next_turn != NEVER);
    let mut first_with_state = FxHashMap::default();
    let mut is_duplicate = vec![false; branches.len()];
    for (index, Branch { state, mass }) in branches.iter_mut().enumerate() {
        match first_with_state.entry(&*state) {
            Entry::Vacant(entry) => {
                entry.insert(mass);
            }
            Entry::Occupied(mut first) => {
                first.get_mut().absorb(mass);
                is_duplicate[index] = true;
            }
        }
    }
    let mut is_duplicate = is_duplicate.into_iter();
    branches.retain(|_| is_duplicate.next() == Some(false));
}
