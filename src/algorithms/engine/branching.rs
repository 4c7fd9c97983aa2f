//! Playing every outcome of the coins at once, and merging those that come to the same state.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::coins::Coins;
use super::referee::{NEVER, Referee, Ruling};
use super::{Fault, JobSet, KnownJob, Lineup, Mass, Outcome, Patience, Turn};
use crate::algorithms::Algorithm;
use crate::error::Error;

const MAX_BRANCHES: usize = 100_000;
/// Branches alive, summed over the moments at which any of them has a turn.
const MAX_WORK: usize = 2_000_000_000;
const MAX_STARTS: usize = 50_000_000;
/// Up to this many branches, comparing all pairs beats hashing.
const FEW: usize = 16;

#[derive(Clone, PartialEq, Eq, Hash)]
struct State<Memory> {
    next_turn: u64,
    /// The jobs that this branch has started or discarded and some other branch may not have.
    gone: JobSet,
    memory: Memory,
}

struct Branch<Memory, M> {
    state: State<Memory>,
    mass: M,
}

#[inline(never)]
pub(super) fn play<A: Algorithm, M: Mass>(
    algorithm: &A,
    lineup: &Lineup,
    patience: Option<Patience>,
    outcome: &mut Outcome<M>,
) -> Result<(), Fault> {
    outcome.clear();
    let (mut plan, mut coins, mut live) = (A::Plan::default(), Coins::default(), JobSet::EMPTY);
    let mut referee = Referee::new(lineup, patience);
    let mut time = referee.next_arrival;
    let mut branches = Vec::with_capacity(8);
    branches.push(Branch {
        state: State {
            next_turn: time,
            gone: JobSet::EMPTY,
            memory: A::Memory::default(),
        },
        mass: M::CERTAIN,
    });
    let (mut taken, mut work) = (Vec::new(), 0);
    while time != NEVER {
        let view = referee.admit(time, &mut live);
        algorithm.observe(&mut plan, &view);
        let before = branches.len();
        for index in 0..before {
            let state = &mut branches[index].state;
            if state.next_turn != time {
                continue;
            }
            if !live.exceeds(&state.gone) {
                state.next_turn = referee.next_arrival;
                continue;
            }
            loop {
                let Branch { state, mass } = &mut branches[index];
                let mut memory = state.memory.clone();
                let mut turn = Turn {
                    view,
                    live: &live,
                    gone: &state.gone,
                    coins: &mut coins,
                    discarded: &mut outcome.discarded,
                };
                let action = algorithm.decide(&plan, &mut memory, &mut turn);
                if let Some(misuse) = coins.misuse {
                    return Err(Fault::illegal(time, misuse));
                }
                let mass = coins.weigh(mass).ok_or(Fault::Indivisible)?;
                let is_last = !coins.next_replay();
                let mut gone = if is_last {
                    std::mem::take(&mut state.gone)
                } else {
                    state.gone.clone()
                };
                let take = |job: KnownJob| {
                    let was_pending = live.contains(job) && !gone.contains(job);
                    gone.insert(job);
                    if !JobSet::is_cheap(job) {
                        taken.push(job);
                    }
                    was_pending
                };
                let next_turn = match referee.apply(time, action, &mass, outcome, take)? {
                    Ruling::NextTurn(next) => next,
                    Ruling::CutOff(at) => {
                        referee.cut_off(at, &mass, live.without(&gone, &view), outcome);
                        NEVER
                    }
                };
                let branch = Branch {
                    state: State {
                        next_turn,
                        gone,
                        memory,
                    },
                    mass,
                };
                if is_last {
                    branches[index] = branch;
                    break;
                }
                branches.push(branch);
                if branches.len() > MAX_BRANCHES {
                    return Err(too_many_outcomes());
                }
            }
        }
        if branches.len() > before {
            outcome.tossed_coins = true;
            merge(&mut branches);
        }
        // Forgetting what every branch is done with keeps `gone` small on a large instance.
        for job in taken.drain(..) {
            if branches
                .iter()
                .all(|branch| branch.state.gone.contains(job))
            {
                live.remove(job);
                branches
                    .iter_mut()
                    .for_each(|branch| _ = branch.state.gone.remove(job));
            }
        }
        work += branches.len();
        if work > MAX_WORK || outcome.starts.len() > MAX_STARTS {
            return Err(too_many_outcomes());
        }
        time = branches
            .iter()
            .map(|branch| branch.state.next_turn)
            .min()
            .unwrap_or(NEVER);
    }
    Ok(())
}

#[inline]
fn merge<Memory: Eq + Hash, M: Mass>(branches: &mut Vec<Branch<Memory, M>>) {
    if branches.len() > FEW {
        merge_by_hashing(branches);
        return;
    }
    for index in (1..branches.len()).rev() {
        if let Some(twin) = branches[..index]
            .iter()
            .position(|other| other.state == branches[index].state)
        {
            let duplicate = branches.swap_remove(index);
            branches[twin].mass.absorb(&duplicate.mass);
        }
    }
}

/// It keeps the branches in their order. The map's own order depends on ranks, and so on the future.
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

#[cold]
fn too_many_outcomes() -> Fault {
    Error::limit(
        "the algorithm",
        "its coins have more outcomes than the limit allows; use fewer or shorter jobs",
    )
    .into()
}
