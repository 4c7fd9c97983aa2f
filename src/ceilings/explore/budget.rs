//! Keeping a search to its time.
//!
//! An LP cannot be stopped once it has begun. So its time is foretold from its size and from the
//! LPs before it, and one that could not be finished and used is not begun.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use crate::ceilings::flow::{Flow, Solved};
use crate::effort::Effort;
use crate::error::{Error, Result};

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

/// What is left to a search. All its workers share one.
pub(super) struct Budget<'a> {
    pub effort: &'a Effort<'a>,
    pace: Mutex<Pace>,
}

impl<'a> Budget<'a> {
    pub fn new(effort: &'a Effort<'a>) -> Self {
        Self {
            effort,
            pace: Mutex::new(FIRST_PACE),
        }
    }

    fn pace(&self) -> MutexGuard<'_, Pace> {
        self.pace.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether there is time to solve a flow with this many terms, and to certify the answer.
    pub fn has_time_for(&self, terms: usize) -> bool {
        let pace = self.pace();
        let forecast = pace.seconds * terms as f64 / pace.terms as f64;
        self.effort.has_time_for(LPS_IN_RESERVE * forecast)
    }

    /// Solves the flow as [`Flow::solve`] does, if there is time for it.
    pub fn solve(&self, flow: &Flow<f64>, busy: &[f64], tolerance: f64) -> Result<Solved> {
        let terms = flow.terms();
        if !self.has_time_for(terms) {
            return Err(Error::Interrupted);
        }
        let started = Instant::now();
        let solved = flow.solve(busy, tolerance);
        let mut pace = self.pace();
        pace.seconds += started.elapsed().as_secs_f64();
        pace.terms += terms;
        solved
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::monitor::Monitor;

    #[test]
    fn an_lp_is_begun_only_if_it_leaves_the_reserve() {
        // An hour is left, and a term takes a minute.
        let monitor = Monitor::default();
        let budget = Budget {
            effort: &Effort::new(Some(3600.0), None, &monitor).unwrap(),
            pace: Mutex::new(Pace {
                seconds: 600.0,
                terms: 10,
            }),
        };
        assert!(budget.has_time_for(5));
        assert!(
            !budget.has_time_for(50),
            "it would end in time, but leave none for its use"
        );
    }
}
