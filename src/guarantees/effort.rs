//! How long a design goes on: for a count of work, or for a time.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::monitor::{Deadline, Monitor};

/// No round begins after this much work. On two cores that is about a minute for lengths up to 4,
/// and a few minutes for longer ones.
const DEFAULT_WORK: u64 = 12_000_000;
/// A counted design also ends after this many rounds in a row that gain nothing.
const IDLE_ROUNDS: usize = 2;

pub(super) struct Effort<'a> {
    deadline: Deadline<'a>,
    monitor: &'a Monitor,
    /// Whether the work ends the design, so that the deadline is only a safeguard.
    is_counted: bool,
    /// Only its sum at the end of a round decides anything, so no thread's timing does.
    work: AtomicU64,
}

impl<'a> Effort<'a> {
    pub fn new(deadline: Deadline<'a>, monitor: &'a Monitor, is_counted: bool) -> Self {
        Self {
            deadline,
            monitor,
            is_counted,
            work: AtomicU64::new(0),
        }
    }

    /// Counts one step on an LP of this size. Its time was seen to grow as the power 3/2 of that.
    pub fn count(&self, size: usize) {
        self.work.fetch_add((size * size.isqrt()) as u64, Relaxed);
    }

    pub fn must_stop(&self) -> bool {
        self.deadline.is_over()
    }

    pub fn allows_a_round(&self, idle_rounds: usize) -> bool {
        let is_spent = self.work.load(Relaxed) >= DEFAULT_WORK || idle_rounds >= IDLE_ROUNDS;
        !(self.must_stop() || (self.is_counted && is_spent))
    }

    pub fn report(&self, status: &str) {
        if self.is_counted {
            self.monitor
                .report(self.work.load(Relaxed) as f64 / DEFAULT_WORK as f64, status);
        } else {
            self.deadline.report(status);
        }
    }
}
