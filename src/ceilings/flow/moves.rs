//! Listing the algorithm's states and moves, history by history.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{Commitment, Flow, MAX_STEPS, Scalar, Started, State, too_large};
use crate::certificate::TieredInstance;
use crate::error::Result;
use crate::model::Beta;
use crate::number::Rational;

/// The largest flow. Clarabel already needs seconds and hundreds of megabytes for it.
const MAX_VARIABLES: usize = 400_000;
/// Forced moves take memory but no variable, so memory has a limit of its own. An entry is a
/// pending job in a commitment, or a term in a row.
const MAX_ENTRIES: usize = 150 * MAX_VARIABLES;
/// A commitment's own fields take about as much memory as this many entries.
const ENTRIES_PER_COMMITMENT: usize = 8;
/// The backlog at the last arrival may take as long again as the arrivals themselves.
const MAX_FREE_AT: u64 = 2 * MAX_STEPS;

/// What tells the states of one history apart. Earlier ones come first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Situation {
    time: u64,
    pending: Vec<usize>,
}

pub(super) struct Builder<'a, T> {
    pub flow: Flow<T>,
    beta: &'a Beta,
    /// The powers of β, as far as they have been needed.
    powers: Vec<T>,
    /// Each kind's reward if it starts at once.
    rewards: Vec<T>,
    /// The states of the current history that have yet to get their moves, with their inflow.
    open: BTreeMap<Situation, Vec<usize>>,
    entries: usize,
}

impl<'a, T: Scalar> Builder<'a, T> {
    /// Rewards will be measured in multiples of `unit`.
    pub fn new(flow: Flow<T>, beta: &'a Beta, unit: &Rational) -> Self {
        let rewards = flow
            .kinds
            .iter()
            .map(|kind| T::of(&(&kind.value / unit * beta.span(kind.length))))
            .collect();
        Self {
            flow,
            beta,
            powers: vec![T::of(&Rational::ONE)],
            rewards,
            open: BTreeMap::new(),
            entries: 0,
        }
    }

    /// Gives every history its commitments, states and variables.
    pub fn add_moves(&mut self, family: &[TieredInstance]) -> Result<()> {
        self.add_history(vec![Commitment {
            variable: 0,
            from: 0,
            free_at: 0,
            pending: Vec::new(),
            started: None,
        }])?;
        for history in self.flow.histories() {
            self.add_history(self.inherited(history, family))?;
        }
        Ok(())
    }

    /// Notes that memory was taken, and refuses a flow that has grown too large.
    pub fn count_entries(&mut self, entries: usize) -> Result<()> {
        self.entries += entries;
        if self.entries > MAX_ENTRIES || self.flow.variables > MAX_VARIABLES {
            return Err(too_large());
        }
        Ok(())
    }

    /// The parent's commitments that this history's batch can meet, with the batch now pending.
    /// They keep their variables, since the algorithm could not know that the batch would come.
    fn inherited(&self, index: usize, family: &[TieredInstance]) -> Vec<Commitment<T>> {
        let history = &self.flow.histories[index];
        let arrived = self.arrived_kinds(index, family);
        // A new tier makes every older job worthless.
        let keeps_older_jobs = history.tier_root != index;
        let mut inherited = Vec::new();
        for commitment in &self.flow.commitments[history.parent] {
            if !commitment.holds_at(history.last_arrival) {
                continue;
            }
            let mut pending = arrived.clone();
            if keeps_older_jobs {
                pending.extend(&commitment.pending);
            }
            pending.sort_unstable();
            inherited.push(Commitment {
                variable: commitment.variable,
                from: 0,
                free_at: commitment.free_at.max(history.last_arrival),
                pending,
                started: None,
            });
        }
        inherited
    }

    /// The kinds of the jobs in this history's last batch that are of its highest tier.
    fn arrived_kinds(&self, index: usize, family: &[TieredInstance]) -> Vec<usize> {
        let history = &self.flow.histories[index];
        let kinds = &self.flow.kinds;
        family[history.instance].jobs()[history.batch.clone()]
            .iter()
            .filter(|job| job.tier == history.tier)
            .map(|job| {
                kinds.partition_point(|kind| (&kind.value, kind.length) > (&job.value, job.length))
            })
            .collect()
    }

    /// Plays out the next history from the commitments with which it begins.
    fn add_history(&mut self, inherited: Vec<Commitment<T>>) -> Result<()> {
        self.flow.commitments.push(Vec::new());
        for commitment in inherited {
            self.follow(commitment)?;
        }
        // Every move leads to a later time, so the earliest open state has all of its inflow.
        while let Some((situation, inflow)) = self.open.pop_first() {
            self.add_state(&situation, inflow)?;
        }
        Ok(())
    }

    fn current_history(&self) -> usize {
        self.flow.commitments.len() - 1
    }

    /// Adds a state with its moves: to wait for one step, or to start a job.
    fn add_state(&mut self, situation: &Situation, inflow: Vec<usize>) -> Result<()> {
        let Situation { time, pending } = situation;
        // Of the pending jobs of one length, only the best is worth starting.
        let worth_starting = (0..pending.len())
            .unique_by(|&position| self.flow.kinds[pending[position]].length)
            .collect_vec();
        let wait = self.flow.variables;
        self.flow.variables += 1 + worth_starting.len();
        self.flow.states.push(State {
            inflow,
            moves: wait..self.flow.variables,
        });
        self.follow(Commitment {
            variable: wait,
            from: time + 1,
            free_at: time + 1,
            pending: pending.clone(),
            started: None,
        })?;
        for (variable, position) in (wait + 1..).zip(worth_starting) {
            let start = self.start(variable, *time, pending, position);
            self.follow(start)?;
        }
        Ok(())
    }

    /// The commitment made by starting the job at `position` among the pending ones.
    fn start(
        &mut self,
        variable: usize,
        time: u64,
        pending: &[usize],
        position: usize,
    ) -> Commitment<T> {
        // Rewards are discounted to the tier's first arrival, as the optima are.
        let tier_root = self.flow.histories[self.current_history()].tier_root;
        let delay = time - self.flow.last_arrival(tier_root);
        let mut pending = pending.to_vec();
        let kind = pending.remove(position);
        let reward = self.rewards[kind].clone() * self.discount(delay as usize);
        Commitment {
            variable,
            from: time + 1,
            free_at: time + self.flow.kinds[kind].length,
            pending,
            started: Some(Started { kind, reward }),
        }
    }

    /// `β^delay`.
    fn discount(&mut self, delay: usize) -> &T {
        while self.powers.len() <= delay {
            let last = self.powers[self.powers.len() - 1].clone();
            self.powers.push(last * &T::of(self.beta.exact()));
        }
        &self.powers[delay]
    }

    /// Records the commitment and the forced ones after it, up to the next real choice.
    fn follow(&mut self, first: Commitment<T>) -> Result<()> {
        let history = self.current_history();
        let mut next = Some(first);
        while let Some(commitment) = next.take() {
            self.count_entries(ENTRIES_PER_COMMITMENT + commitment.pending.len())?;
            if commitment.free_at > MAX_FREE_AT {
                return Err(too_large());
            }
            let time = commitment.free_at;
            let pending = &commitment.pending;
            if pending.is_empty() {
                // There is nothing to decide until a job arrives.
            } else if time < self.flow.horizon(history) {
                let pending = pending.clone();
                let inflow = self.open.entry(Situation { time, pending }).or_default();
                inflow.push(commitment.variable);
            } else {
                // Nothing more can arrive, so the best job goes first.
                next = Some(self.start(commitment.variable, time, pending, 0));
            }
            self.flow.commitments[history].push(commitment);
        }
        Ok(())
    }
}
