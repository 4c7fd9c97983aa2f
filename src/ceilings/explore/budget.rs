//! Keeping a search to its time.
//!
//! An LP cannot be stopped once it has begun. So its time is foretold from its size and from the
//! LPs before it, and one that could not be finished and used is not begun.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::Options;
use crate::ceilings::flow::{Flow, Solved};
use crate::error::{Error, Result};
use crate::monitor::{Deadline, Monitor};

/// An LP is begun only if there is time for this many like it: itself, the last cut of its family,
/// the checker's work on that, and one to spare because a forecast is rough.
const LPS_IN_RESERVE: f64 = 4.0;
/// The pace that is assumed at first, near Clarabel's on one core. Its few terms are soon
/// outweighed by what is measured.
const FIRST_PACE: Pace = Pace {
    seconds: 0.01,
    terms: 1_000,
};

/// The time that the LPs have taken so far, and their size.
struct Pace {
    seconds: f64,
    terms: usize,
}

struct Clock<'a> {
    deadline: Deadline<'a>,
    ends_at: Instant,
    pace: Mutex<Pace>,
}

impl Clock<'_> {
    fn pace(&self) -> MutexGuard<'_, Pace> {
        self.pace.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn has_time_for(&self, terms: usize) -> bool {
        let pace = self.pace();
        let forecast = pace.seconds * terms as f64 / pace.terms as f64;
        let left = self.ends_at.saturating_duration_since(Instant::now());
        LPS_IN_RESERVE * forecast < left.as_secs_f64()
    }
}

/// What is left to a search. All its workers share one.
pub(super) struct Budget<'a> {
    monitor: &'a Monitor,
    /// `None` if the work is counted, so that nothing depends on the time.
    clock: Option<Clock<'a>>,
}

impl<'a> Budget<'a> {
    pub fn new(options: &Options, monitor: &'a Monitor) -> Result<Self> {
        let deadline = Deadline::after(options.seconds, monitor)?;
        let clock = Clock {
            deadline,
            ends_at: Instant::now() + Duration::from_secs_f64(options.seconds),
            pace: Mutex::new(FIRST_PACE),
        };
        Ok(Self {
            monitor,
            clock: options.rounds.is_none().then_some(clock),
        })
    }

    pub fn is_over(&self) -> bool {
        match &self.clock {
            Some(clock) => clock.deadline.is_over(),
            None => self.monitor.is_stopped(),
        }
    }

    /// Whether there is time to solve this flow, and to make a certificate of the answer.
    pub fn has_time_for(&self, flow: &Flow<f64>) -> bool {
        let is_in_time = |clock: &Clock| clock.has_time_for(flow.terms());
        !self.is_over() && self.clock.as_ref().is_none_or(is_in_time)
    }

    /// Solves the flow as [`Flow::solve`] does, if there is time for it.
    pub fn solve(&self, flow: &Flow<f64>, busy: &[f64], tolerance: f64) -> Result<Solved> {
        if !self.has_time_for(flow) {
            return Err(Error::Interrupted);
        }
        let started = Instant::now();
        let solved = flow.solve(busy, tolerance);
        if let Some(clock) = &self.clock {
            let mut pace = clock.pace();
            pace.seconds += started.elapsed().as_secs_f64();
            pace.terms += flow.terms();
        }
        solved
    }

    /// Shows the share of the time that has gone, if the work is timed.
    pub fn report_time(&self, status: &str) {
        if let Some(clock) = &self.clock {
            clock.deadline.report(status);
        }
    }

    /// Shows the share of counted work that is done.
    pub fn report_share(&self, done: f64, status: &str) {
        self.monitor.report(done, status);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_lp_is_begun_only_if_it_leaves_the_reserve() {
        // An hour is left, and a term takes a minute.
        let monitor = Monitor::default();
        let clock = Clock {
            deadline: Deadline::after(3600.0, &monitor).unwrap(),
            ends_at: Instant::now() + Duration::from_secs(3600),
            pace: Mutex::new(Pace {
                seconds: 600.0,
                terms: 10,
            }),
        };
        assert!(clock.has_time_for(5));
        assert!(
            !clock.has_time_for(50),
            "it would end in time, but leave none for its use"
        );
    }
}
