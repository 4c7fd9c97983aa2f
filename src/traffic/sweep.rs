//! Gittins indices by the largest-remaining-index method, which here is Harrison's priority rule.
//!
//! The kinds are admitted one at a time. Let `ψ^l` be the mean discount of `l` steps and of then
//! clearing the admitted jobs, and let `C_l / (1 − β)` be what those jobs earn. The next kind is the
//! one with the greatest
//!
//! ```text
//! index(l, v) = (v (1 − β^l) + C_l) / (1 − ψ^l),
//! ```
//!
//! and admitting it adds `index · (the fall in ψ^l)` to each `C_l`. Waiting is the kind (1, 0). The
//! sweep ends when it is next, and the expected reward is its index over `β (1 − β)`. With the order
//! of the values forced on it, the sweep gives greedy's reward. `docs/policy.md` has the proofs.

use std::slice;

use itertools::Itertools;

use super::high_work::HighWork;
use super::model::{Kind, Model};
use super::scalar::Scalar;
use crate::algorithms::informed::{Informed, Rank};
use crate::error::{Error, Result};
use crate::monitor::Monitor;
use crate::number::{Enclosure, Rational, to_float};
use crate::work::Work;

/// Over all admissions, the lengths and the terms of the busy period's equation: about a second.
const MAX_WORK: u64 = 5_000_000;

/// Expected rewards from step 0.
#[derive(Clone, Copy)]
pub(crate) struct Rewards<T> {
    pub best: T,
    pub greedy: T,
    pub preemptive: T,
}

/// What follows from starting a job of one length.
struct Column<T> {
    length: u64,
    /// `1 − β^l`.
    own: T,
    /// `β^l`.
    delay: T,
    /// `1 − (ψ/β)^l`.
    cleared: T,
    /// `C_l`.
    earned: T,
}

impl<T: Scalar> Column<T> {
    fn reward(&self, value: T) -> T {
        value * self.own + self.earned
    }

    /// `1 − ψ^l`.
    fn time(&self) -> T {
        self.own + self.delay * self.cleared
    }

    fn index(&self, value: T) -> T {
        self.reward(value) / self.time()
    }
}

struct Sweep<'a, T> {
    model: &'a Model,
    monitor: &'a Monitor,
    budget: Work,
    work: HighWork,
    /// Shortest first. The first has length 1 even if no job does, since waiting takes one step.
    columns: Vec<Column<T>>,
}

impl<'a, T: Scalar> Sweep<'a, T> {
    fn new(model: &'a Model, monitor: &'a Monitor) -> Self {
        let (beta, leaving) = (T::of(model.beta.exact()), T::of(&model.beta.complement()));
        let lengths = [1].iter().chain(model.lengths.as_slice()).dedup();
        let columns = lengths.map(|&length| Column {
            length,
            own: leaving.at_least_once(length),
            delay: beta.power(length),
            cleared: T::ZERO,
            earned: T::ZERO,
        });
        Self {
            model,
            monitor,
            budget: Work(MAX_WORK),
            work: HighWork::new(model),
            columns: columns.collect(),
        }
    }

    fn position(&self, length: u64) -> usize {
        self.columns.partition_point(|it| it.length < length)
    }

    fn admit(&mut self, kinds: &[Kind], index: T) -> Result<()> {
        if self.monitor.is_stopped() {
            return Err(Error::Interrupted);
        }
        self.work.admit(kinds);
        let cost = self.work.terms() + self.columns.len();
        self.budget.spend(cost as u64).ok_or_else(|| {
            let problem = "the steps bring too many different amounts of work, which is past \
                           the limit; use a longer step";
            Error::limit("`step`", problem)
        })?;
        let root = T::root(&self.work);
        for column in &mut self.columns {
            let cleared = root.at_least_once(column.length);
            column.earned = column.earned + index * column.delay * cleared.less(column.cleared);
            column.cleared = cleared;
        }
        Ok(())
    }

    /// Admits the kinds in the best order, and gives the index of waiting. `visit` sees each index
    /// before its kind is admitted, and last that of waiting, with no kind.
    ///
    /// In enclosures the order is only a guess. So an index reaches up to its rivals', and then the
    /// upper ends are those of a sweep that admits each kind early, and the lower ends late.
    fn by_index(&mut self, mut visit: impl FnMut(&Self, T, Option<&Kind>)) -> Result<T> {
        // For each length, the kinds that are left, with the best last.
        let mut queues = vec![Vec::new(); self.columns.len()];
        for kind in self.model.kinds.iter().rev() {
            queues[self.position(kind.length)].push((kind, T::of(&kind.value)));
        }
        let mut level = T::of(&self.model.kinds[0].value);
        loop {
            let waiting = self.columns[0].index(T::ZERO);
            let mut rivals = vec![(None, waiting)];
            for (at, (queue, column)) in queues.iter().zip(&self.columns).enumerate() {
                let head = queue.last();
                rivals.extend(head.map(|&(_, value)| (Some(at), column.index(value))));
            }
            let (mut chosen, mut index) = rivals[0];
            for &rival in &rivals {
                if rival.1.rough() > index.rough() {
                    (chosen, index) = rival;
                }
            }
            let index = rivals.iter().fold(index, |it, rival| it.up_to(rival.1));
            level = level.lesser(index);
            let kind = chosen.and_then(|at| queues[at].pop()).map(|head| head.0);
            visit(self, level, kind);
            match kind {
                Some(kind) => self.admit(slice::from_ref(kind), level)?,
                None => return Ok(level),
            }
        }
    }

    /// Admits the kinds by value. It gives greedy's index of waiting, and `(1 − β) · E[opt*]`.
    fn by_value(&mut self) -> Result<(T, T)> {
        let ties = self.model.kinds.chunk_by(|a, b| a.value == b.value);
        let mut ties = ties.peekable();
        let mut preemptive = T::ZERO;
        while let Some(kinds) = ties.next() {
            // Greedy does not look at lengths, so the next of these jobs has a random one.
            let value = &kinds[0].value;
            let (mut reward, mut time) = (T::ZERO, T::ZERO);
            for kind in kinds {
                let (column, rate) = (&self.columns[self.position(kind.length)], T::of(&kind.rate));
                reward = reward + rate * column.reward(T::of(value));
                time = time + rate * column.time();
            }
            self.admit(kinds, reward / time)?;

            let next_value = ties.peek().map(|next| next[0].value.clone());
            let fall: Rational = value - next_value.unwrap_or_default();
            let step = &self.columns[0];
            preemptive = preemptive + T::of(&fall) * step.cleared / step.time();
        }
        Ok((self.columns[0].index(T::ZERO), preemptive))
    }
}

impl Model {
    pub fn estimated_rewards(&self, monitor: &Monitor) -> Result<Rewards<f64>> {
        self.rewards(monitor)
    }

    /// Greedy's is proved if the arrivals are Poisson, or if no two kinds have one value.
    pub fn enclosed_rewards(&self, monitor: &Monitor) -> Result<Rewards<Enclosure>> {
        self.rewards(monitor)
    }

    fn rewards<T: Scalar>(&self, monitor: &Monitor) -> Result<Rewards<T>> {
        let best: T = Sweep::new(self, monitor).by_index(|_, _, _| {})?;
        let (greedy, preemptive): (T, T) = Sweep::new(self, monitor).by_value()?;
        let (beta, leaving) = (T::of(self.beta.exact()), T::of(&self.beta.complement()));
        Ok(Rewards {
            best: best / (beta * leaving),
            greedy: greedy / (beta * leaving),
            preemptive: preemptive / leaving,
        })
    }

    /// The best policy, in floats.
    pub fn informed(&self, monitor: &Monitor) -> Result<Informed> {
        let all_jobs: f64 = self.kinds.iter().map(|kind| to_float(&kind.rate)).sum();
        let mut ranks = Vec::new();
        let mut ahead = 0.0;
        Sweep::new(self, monitor).by_index(|sweep, index: f64, kind| {
            let value_at = |&length: &u64| {
                // Rounding must not put a price on a job that takes no longer than waiting.
                if length == 1 && kind.is_none() {
                    return 0.0;
                }
                let column = &sweep.columns[sweep.position(length)];
                (index * column.time()).less(column.earned) / column.own
            };
            ranks.push(Rank {
                index,
                values: self.lengths.as_slice().iter().map(value_at).collect(),
                ahead,
            });
            ahead += kind.map_or(0.0, |kind| to_float(&kind.rate)) / all_jobs;
        })?;
        ranks.reverse();
        Ok(Informed::new(&self.lengths, ranks))
    }
}
