//! How long a search goes on: for a count of work, a number of rounds, or a time.

use std::time::Instant;

use super::Options;
use crate::error::Result;
use crate::monitor::{Deadline, Monitor};

/// A unit of work takes two or three nanoseconds on two cores. So this makes about ten seconds
/// in all, with the design and the pruning.
const DEFAULT_WORK: usize = 2_800_000_000;
/// Bounded values gain less from a long search.
const DEFAULT_WORK_WITHIN_A_SPREAD: usize = 2_000_000_000;
/// An LP takes about this much for each unit of its size, on one core.
pub(super) const WORK_PER_LP_SIZE: usize = 30_000;
/// A timed search leaves this many times its last round for the next one and for the pruning.
const ROUNDS_IN_RESERVE: f64 = 2.5;

enum Limit {
    Work(usize),
    Rounds(u64),
    Seconds(f64),
}

pub(super) struct Effort<'a> {
    limit: Limit,
    deadline: Deadline<'a>,
    monitor: &'a Monitor,
    work: usize,
    pub rounds: u64,
    began: Instant,
    last_round_seconds: f64,
}

impl<'a> Effort<'a> {
    pub fn new(options: &Options, monitor: &'a Monitor) -> Result<Self> {
        let limit = match (options.rounds, options.seconds, &options.spread) {
            (Some(rounds), ..) => Limit::Rounds(rounds),
            (None, Some(seconds), _) => Limit::Seconds(seconds),
            (None, None, Some(_)) => Limit::Work(DEFAULT_WORK_WITHIN_A_SPREAD),
            (None, None, None) => Limit::Work(DEFAULT_WORK),
        };
        Ok(Self {
            limit,
            deadline: Deadline::after(options.seconds.unwrap_or(Deadline::MAX_SECONDS), monitor)?,
            monitor,
            work: 0,
            rounds: 0,
            began: Instant::now(),
            last_round_seconds: 0.0,
        })
    }

    /// Whether the time is up, or the search was stopped.
    pub fn must_stop(&self) -> bool {
        self.deadline.is_over()
    }

    /// The share of the effort that is spent.
    fn spent(&self) -> f64 {
        match self.limit {
            Limit::Work(most) => self.work as f64 / most as f64,
            Limit::Rounds(0) => 1.0,
            Limit::Rounds(most) => self.rounds as f64 / most as f64,
            Limit::Seconds(most) => {
                let reserve = ROUNDS_IN_RESERVE * self.last_round_seconds;
                (self.began.elapsed().as_secs_f64() + reserve) / most
            }
        }
    }

    pub fn allows_a_round(&self) -> bool {
        !self.must_stop() && self.spent() < 1.0
    }

    pub fn count(&mut self, work: usize) {
        self.work = self.work.saturating_add(work);
    }

    pub fn end_round(&mut self, began: Instant, status: &str) {
        self.rounds += 1;
        self.last_round_seconds = began.elapsed().as_secs_f64();
        self.monitor.report(self.spent(), status);
    }
}
