//! The units of work: arrivals and lengths, without an order of values.

use itertools::Itertools;

use crate::search::Shard;
use crate::search::objective::{Objective, Size};
use crate::search::ordered::Shape;

/// A chunk covers about this many orders at most, which take a few milliseconds.
const ORDERS_IN_A_CHUNK: u64 = 200_000;
/// Small layouts still come few at a time, so that all threads get some and progress is seen.
const MAX_LAYOUTS_IN_A_CHUNK: u64 = 32;

/// Whether instances in which nothing arrives at time 0 can be left out.
pub(super) fn starts_at_zero(objective: &Objective) -> bool {
    objective
        .players()
        .all(|player| player.profile().ignores_clock)
}

/// The number of ordered instances that are covered.
pub(super) fn instances(objective: &Objective, size: Size) -> f64 {
    let lengths = objective.lengths.as_slice().len() as f64;
    // With equal values only the arrivals in rising order remain.
    let arrivals = |times: u64, job: u64| match objective.is_tied() {
        true => (times + job - 1) as f64 / job as f64,
        false => times as f64,
    };
    let sequences = |times: u64, jobs: u64| -> f64 {
        (1..=jobs)
            .map(|job| arrivals(times, job) * lengths)
            .product()
    };
    let mut total = 0.0;
    for jobs in 1..=size.jobs {
        let mut count = sequences(size.horizon, jobs);
        if starts_at_zero(objective) {
            count -= sequences(size.horizon - 1, jobs);
        }
        total += count;
    }
    total
}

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
    /// The layout of these jobs, which come best first, and the position of each in it.
    pub fn of(jobs: &[Shape], is_tied: bool) -> (Self, Vec<usize>) {
        let ranks = (0..jobs.len()).sorted_by_key(|&rank| jobs[rank].arrival);
        let ranks = ranks.collect_vec();
        let layout = Self {
            index: 0,
            jobs: ranks.iter().map(|&rank| jobs[rank]).collect(),
            is_tied,
        };
        let best_first = (0..jobs.len()).sorted_by_key(|&position| ranks[position]);
        (layout, best_first.collect())
    }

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
