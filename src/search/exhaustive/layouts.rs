//! The units of work: arrivals and lengths, without an order of values.

use super::size::starts_at_zero;
use crate::search::Shard;
use crate::search::objective::{Objective, Size};
use crate::search::ordered::Shape;

/// A chunk covers about this many orders at most, which take a few milliseconds.
const ORDERS_IN_A_CHUNK: u64 = 200_000;
/// Small layouts still come few at a time, so that all threads get some and progress is seen.
const MAX_LAYOUTS_IN_A_CHUNK: u64 = 32;

/// Jobs by arrival. Of those that arrive together, the one listed first is always the better, so
/// the layouts and their orders yield each ordered instance exactly once.
pub(super) struct Layout {
    pub index: u64,
    pub jobs: Vec<Shape>,
    /// Whether all values are equal. Each job is then better than all that are listed after it.
    pub is_tied: bool,
}

fn factorial(count: usize) -> u64 {
    (1..=count as u64).product()
}

impl Layout {
    /// The number of ordered instances with this layout.
    pub fn orders(&self) -> u64 {
        if self.is_tied {
            return 1;
        }
        let mut orders = factorial(self.jobs.len());
        for together in self.jobs.chunk_by(|a, b| a.arrival == b.arrival) {
            orders /= factorial(together.len());
        }
        orders
    }
}

/// An odometer over the layouts: fewest jobs first, and longest jobs first.
pub(super) struct Layouts<'a> {
    lengths: &'a [u64],
    size: Size,
    /// Whether the first arrival stays at 0.
    starts_at_zero: bool,
    is_tied: bool,
    shard: Shard,
    index: u64,
    arrivals: Vec<u64>,
    /// Positions in `lengths`, from its end.
    choices: Vec<usize>,
}

impl<'a> Layouts<'a> {
    pub fn new(objective: &Objective<'a>, size: Size, shard: Option<Shard>) -> Self {
        Self {
            lengths: objective.lengths.as_slice(),
            size,
            starts_at_zero: starts_at_zero(objective),
            is_tied: objective.is_tied(),
            shard: shard.unwrap_or(Shard { index: 1, count: 1 }),
            index: 0,
            arrivals: vec![0],
            choices: vec![0],
        }
    }

    /// The next layouts of this shard, or none at the end.
    pub fn next_chunk(&mut self) -> Vec<Layout> {
        let fitting = ORDERS_IN_A_CHUNK / factorial(self.arrivals.len());
        let wanted = fitting.clamp(1, MAX_LAYOUTS_IN_A_CHUNK) as usize;
        let mut chunk = Vec::with_capacity(wanted);
        while chunk.len() < wanted && self.arrivals.len() as u64 <= self.size.jobs {
            if self.index % self.shard.count + 1 == self.shard.index {
                chunk.push(self.current());
            }
            self.advance();
        }
        chunk
    }

    fn current(&self) -> Layout {
        let shape = |(&arrival, choice): (&u64, &usize)| Shape {
            arrival,
            length: self.lengths[self.lengths.len() - 1 - choice],
        };
        Layout {
            index: self.index,
            jobs: self.arrivals.iter().zip(&self.choices).map(shape).collect(),
            is_tied: self.is_tied,
        }
    }

    fn advance(&mut self) {
        self.index += 1;
        if self.advance_lengths() || self.advance_arrivals() {
            return;
        }
        let count = self.arrivals.len() + 1;
        self.arrivals = vec![0; count];
        self.choices = vec![0; count];
    }

    /// False if the lengths were the last ones, and have begun again.
    fn advance_lengths(&mut self) -> bool {
        for choice in self.choices.iter_mut().rev() {
            *choice += 1;
            if *choice < self.lengths.len() {
                return true;
            }
            *choice = 0;
        }
        false
    }

    /// False if the arrivals were the last ones.
    fn advance_arrivals(&mut self) -> bool {
        let first_free = usize::from(self.starts_at_zero);
        for at in (first_free..self.arrivals.len()).rev() {
            let later = self.arrivals[at] + 1;
            if later < self.size.horizon {
                self.arrivals[at..].fill(later);
                return true;
            }
        }
        false
    }
}
