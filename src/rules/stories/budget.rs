//! What the story rules may spend on their answers, in work and in memory.

use std::cell::RefCell;

use crate::error::{Error, Result};
use crate::monitor::Monitor;
use crate::work::Work;

/// Work is counted in jobs that are copied into a move. This much is a few minutes…
const ALL_MOVES: u64 = 30_000_000_000;
/// …this much of it, about ten seconds, may go to the best schedules of what is left…
const BEST_SCHEDULES: u64 = 1_000_000_000;
/// …and after a stop, about two seconds are left to check the bound that was reached.
const AFTER_A_STOP: u64 = 200_000_000;
/// The bytes that the best schedules may take.
const MAX_BYTES: u64 = 1 << 30;

pub(super) struct Budget {
    monitor: Monitor,
    all_moves: RefCell<Work>,
    best_schedules: RefCell<Work>,
    after_a_stop: RefCell<Work>,
    bytes: RefCell<Work>,
}

impl Budget {
    pub fn new(monitor: &Monitor) -> Self {
        Self {
            monitor: monitor.clone(),
            all_moves: Work(ALL_MOVES).into(),
            best_schedules: Work(BEST_SCHEDULES).into(),
            after_a_stop: Work(AFTER_A_STOP).into(),
            bytes: Work(MAX_BYTES).into(),
        }
    }

    pub fn count_moves(&self, work: u64) -> Result<()> {
        if self.monitor.is_stopped() && self.after_a_stop.borrow_mut().spend(work).is_none() {
            return Err(Error::Interrupted);
        }
        spend(&self.all_moves, work)
    }

    pub fn count_schedules(&self, work: u64) -> Result<()> {
        spend(&self.best_schedules, work)
    }

    pub fn count_bytes(&self, bytes: u64) -> Result<()> {
        spend(&self.bytes, bytes)
    }
}

fn spend(left: &RefCell<Work>, amount: u64) -> Result<()> {
    let problem = "there are too many ways to schedule the jobs; \
                   lower `jobs`, `arrivals`, `horizon`, `lookahead` or `slots`";
    let spent = left.borrow_mut().spend(amount);
    spent.ok_or_else(|| Error::limit("", problem))
}
