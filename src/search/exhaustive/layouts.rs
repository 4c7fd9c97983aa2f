//! The units of work: arrivals and lengths, without an order of values.

use super::judge::Set;
use super::size::starts_at_zero;
use crate::search::Shard;
use crate::search::objective::{Objective, Size};

/// Jobs by arrival. Of those that arrive together, the one listed first is always the better, so
/// the layouts and their orders yield each ordered instance exactly once.
pub(super) struct Layout {
    pub index: u64,
    pub jobs: Vec<(u64, u64)>,
}

impl Layout {
    /// The jobs that arrive together with the one before them.
    pub fn followers(&self) -> Set {
        (1..self.jobs.len())
            .filter(|&at| self.jobs[at].0 == self.jobs[at - 1].0)
            .map(|at| 1 << at)
            .sum()
    }

    /// The number of ordered instances with this layout.
    pub fn orders(&self) -> u64 {
        let factorial = |count: usize| (1..=count as u64).product::<u64>();
        self.jobs
            .chunk_by(|a, b| a.0 == b.0)
            .fold(factorial(self.jobs.len()), |orders, group| {
                orders / factorial(group.len())
            })
    }
}

/// An odometer over the layouts: fewest jobs first, and longest jobs first.
pub(super) struct Layouts<'a> {
    lengths: &'a [u64],
    size: Size,
    /// How many leading arrivals stay at 0.
    pinned: usize,
    shard: Shard,
    index: u64,
    arrivals: Vec<u64>,
    /// Positions in `lengths`, from its end.
    choices: Vec<usize>,
}

impl<'a> Layouts<'a> {
    pub fn new(objective: &Objective<'a>, size: Size, shard: Option<Shard>) -> Self {
        let (pinned, shard) = (
            starts_at_zero(objective).into(),
            shard.unwrap_or(Shard { index: 1, count: 1 }),
        );
        Self {
            lengths: objective.lengths.as_slice(),
            size,
            pinned,
            shard,
            index: 0,
            arrivals: vec![0],
            choices: vec![0],
        }
    }

    /// The next layouts of this shard: a few milliseconds' worth, or none at the end.
    pub fn next_batch(&mut self) -> Vec<Layout> {
        let wanted = (200_000 / (1..=self.arrivals.len()).product::<usize>()).clamp(1, 32);
        let mut batch = Vec::with_capacity(wanted);
        while batch.len() < wanted && self.arrivals.len() as u64 <= self.size.jobs {
            if self.index % self.shard.count + 1 == self.shard.index {
                let lengths = self
                    .choices
                    .iter()
                    .map(|choice| self.lengths[self.lengths.len() - 1 - choice]);
                batch.push(Layout {
                    index: self.index,
                    jobs: self.arrivals.iter().copied().zip(lengths).collect(),
                });
            }
            self.advance();
        }
        batch
    }

    fn advance(&mut self) {
        self.index += 1;
        if let Some(at) = self
            .choices
            .iter()
            .rposition(|choice| choice + 1 < self.lengths.len())
        {
            self.choices[at] += 1;
            self.choices[at + 1..].fill(0);
            return;
        }
        self.choices.fill(0);
        match self
            .arrivals
            .iter()
            .rposition(|arrival| arrival + 1 < self.size.horizon)
            .filter(|at| *at >= self.pinned)
        {
            Some(at) => {
                let later = self.arrivals[at] + 1;
                self.arrivals[at..].fill(later);
            }
            None => {
                (self.arrivals, self.choices) = (
                    vec![0; self.arrivals.len() + 1],
                    vec![0; self.arrivals.len() + 1],
                )
            }
        }
    }
}
