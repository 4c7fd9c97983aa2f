//! Building the flow of a family.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::histories::tree;
use super::{Flow, Row, Scalar, State, Stretch};
use crate::ceilings::family::Setting;
use crate::certificate::TieredInstance;
use crate::error::{Error, Result};
use crate::model::Beta;
use crate::number::{EXACT_BITS, Rational};

/// Stretches, their pending jobs and the terms of the rows, for each variable allowed.
const ENTRIES_PER_VARIABLE: usize = 150;
const MAX_STEPS: u64 = 5_000;

/// A variable, the time at which it leaves the machine free, and the jobs then pending.
type Entry = (usize, u64, Vec<usize>);

struct Builder<'a, T> {
    flow: Flow<T>,
    beta: &'a Beta,
    powers: Vec<T>,
    /// Each kind's reward if it starts at once.
    rewards: Vec<T>,
    /// The states of the current history that have yet to get their moves.
    open: BTreeMap<(u64, Vec<usize>), Vec<usize>>,
    entries: usize,
    max_variables: usize,
}

impl<T: Scalar> Flow<T> {
    /// The game in which the machine begins busy for fewer than `beginnings` steps. `optima` holds
    /// each instance's benchmark, discounted to the first arrival of its top tier. In a history
    /// that ends its instances, the algorithm keeps its choices for `lookahead` more steps.
    pub fn new(
        family: &[TieredInstance],
        optima: &[Rational],
        Setting {
            beta,
            max_variables,
            ..
        }: Setting,
        beginnings: usize,
        lookahead: u64,
    ) -> Result<Self> {
        let (mut histories, ends) = tree(family);
        histories
            .iter_mut()
            .filter(|history| history.children.is_empty())
            .for_each(|leaf| leaf.horizon += lookahead);
        let jobs = family.iter().flat_map(TieredInstance::jobs);
        let kinds: Vec<(Rational, u64)> = jobs
            .map(|job| (&job.value, job.length))
            .unique()
            .sorted()
            .rev()
            .map(|(v, l)| (v.clone(), l))
            .collect();
        let longest = kinds.iter().map(|kind| kind.1).max().unwrap_or(0);
        let steps = histories
            .iter()
            .map(|history| history.horizon)
            .max()
            .unwrap_or(0)
            + longest;
        if steps > MAX_STEPS || steps * beta.bits() > EXACT_BITS / 2 {
            return Err(too_large());
        }
        // Rewards are measured against the largest value, so that floats do not overflow.
        let unit = kinds.first().map_or(Rational::ONE, |kind| kind.0.clone());
        let rewards = kinds
            .iter()
            .map(|(value, length)| T::of(&(value / &unit * beta.span(*length))))
            .collect();
        let states = (0..beginnings)
            .map(|busy| State {
                inflow: Vec::new(),
                moves: busy..busy + 1,
            })
            .collect();
        let flow = Self {
            histories,
            ends,
            kinds,
            stretches: Vec::new(),
            states,
            variables: beginnings,
            rows: Vec::new(),
        };
        let mut builder = Builder {
            flow,
            beta,
            powers: vec![T::of(&Rational::ONE)],
            rewards,
            open: BTreeMap::new(),
            entries: 0,
            max_variables,
        };
        builder.expand(
            (0..beginnings)
                .map(|busy| (busy, busy as u64, Vec::new()))
                .collect(),
        )?;
        for history in 1..builder.flow.histories.len() {
            let entries = builder.entries_of(history, family);
            builder.expand(entries)?;
        }
        for (index, optimum) in optima.iter().enumerate() {
            let row = builder
                .flow
                .row(builder.flow.ends[index], &T::of(&(&unit / optimum)));
            builder.count(row.len())?;
            builder.flow.rows.push(row);
        }
        Ok(builder.flow)
    }

    /// The rewards on the way to the history `end`, within its top tier.
    fn row(&self, end: usize, scale: &T) -> Row<T> {
        let (mut row, mut history, mut next_arrival) = (Vec::new(), end, u64::MAX);
        loop {
            let earlier = self.stretches[history]
                .iter()
                .filter(|stretch| stretch.from <= next_arrival);
            row.extend(earlier.filter_map(|stretch| {
                Some((
                    stretch.variable,
                    stretch.started.as_ref()?.1.clone() * scale,
                ))
            }));
            if history == self.histories[end].tier_root {
                return row;
            }
            (history, next_arrival) =
                (self.histories[history].parent, self.histories[history].time);
        }
    }
}

impl<T: Scalar> Builder<'_, T> {
    fn count(&mut self, entries: usize) -> Result<()> {
        self.entries += entries;
        if self.entries > ENTRIES_PER_VARIABLE * self.max_variables
            || self.flow.variables > self.max_variables
        {
            Err(too_large())
        } else {
            Ok(())
        }
    }

    /// The stretches of the parent that this history's batch interrupts.
    fn entries_of(&self, index: usize, family: &[TieredInstance]) -> Vec<Entry> {
        let (history, kinds) = (&self.flow.histories[index], &self.flow.kinds);
        let batch = family[history.witness].jobs()[history.batch.clone()]
            .iter()
            .filter(|job| job.tier == history.tier);
        let arrived = batch
            .map(|job| kinds.partition_point(|kind| (&kind.0, kind.1) > (&job.value, job.length)))
            .collect_vec();
        let met = self.flow.stretches[history.parent]
            .iter()
            .filter(|stretch| (stretch.from..=stretch.to).contains(&history.time));
        met.map(|stretch| {
            let kept = stretch
                .pending
                .iter()
                .filter(|_| history.tier_root != index);
            (
                stretch.variable,
                stretch.free_at.max(history.time),
                kept.chain(&arrived).copied().sorted_unstable().collect(),
            )
        })
        .collect()
    }

    /// Adds the next history's stretches, states and variables.
    fn expand(&mut self, entries: Vec<Entry>) -> Result<()> {
        self.flow.stretches.push(Vec::new());
        for (variable, free_at, pending) in entries {
            self.follow(Stretch {
                variable,
                from: 0,
                to: 0,
                free_at,
                pending,
                started: None,
            })?;
        }
        while let Some(((time, pending), inflow)) = self.open.pop_first() {
            let first = self.flow.variables;
            let idle = Stretch {
                variable: first,
                from: time + 1,
                to: 0,
                free_at: time + 1,
                pending: pending.clone(),
                started: None,
            };
            // Of the pending jobs of one length, only the best is worth starting.
            let candidates = (0..pending.len())
                .unique_by(|&at| self.flow.kinds[pending[at]].1)
                .collect_vec();
            self.flow.variables += 1 + candidates.len();
            self.flow.states.push(State {
                inflow,
                moves: first..self.flow.variables,
            });
            self.follow(idle)?;
            for (variable, position) in (first + 1..).zip(candidates) {
                let start = self.start(variable, time, &pending, position);
                self.follow(start)?;
            }
        }
        Ok(())
    }

    fn start(
        &mut self,
        variable: usize,
        time: u64,
        pending: &[usize],
        position: usize,
    ) -> Stretch<T> {
        let histories = &self.flow.histories;
        let wait =
            (time - histories[histories[self.flow.stretches.len() - 1].tier_root].time) as usize;
        while self.powers.len() <= wait {
            self.powers
                .push(self.powers[self.powers.len() - 1].clone() * &T::of(self.beta.exact()));
        }
        let mut pending = pending.to_vec();
        let kind = pending.remove(position);
        let started = Some((kind, self.rewards[kind].clone() * &self.powers[wait]));
        Stretch {
            variable,
            from: time + 1,
            to: 0,
            free_at: time + self.flow.kinds[kind].1,
            pending,
            started,
        }
    }

    /// Records the stretch and the forced ones after it, up to the next real choice.
    fn follow(&mut self, mut stretch: Stretch<T>) -> Result<()> {
        let history = self.flow.stretches.len() - 1;
        loop {
            self.count(8 + stretch.pending.len())?;
            if stretch.free_at > 2 * MAX_STEPS {
                return Err(too_large());
            }
            stretch.to = if stretch.pending.is_empty() {
                u64::MAX
            } else {
                stretch.free_at
            };
            let forced = match stretch.free_at {
                _ if stretch.pending.is_empty() => None,
                time if time < self.flow.histories[history].horizon => {
                    self.open
                        .entry((time, stretch.pending.clone()))
                        .or_default()
                        .push(stretch.variable);
                    None
                }
                // Nothing more can arrive, so the best job goes first.
                time => Some(self.start(stretch.variable, time, &stretch.pending, 0)),
            };
            self.flow.stretches[history].push(stretch);
            let Some(next) = forced else { return Ok(()) };
            stretch = next;
        }
    }
}

fn too_large() -> Error {
    let problem = "its game has more variables or steps than the limit; use fewer or earlier jobs";
    Error::limit("the family", problem)
}
