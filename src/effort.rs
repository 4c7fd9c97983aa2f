//! How long a search goes on: for a time, for a count of work, or until it is stopped.
//!
//! A search that is only counted gives the same result on any machine.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use crate::error::{Error, Result};
use crate::monitor::Monitor;

/// About four months.
const MAX_SECONDS: f64 = 1e7;

/// What a search may spend, and what it has spent. All its threads share one.
pub(crate) struct Effort<'a> {
    monitor: &'a Monitor,
    seconds: Option<f64>,
    began: Instant,
    /// In whatever unit the search counts.
    work: Option<u64>,
    counted: AtomicU64,
}

impl<'a> Effort<'a> {
    /// A limit that is `None` is never reached.
    pub fn new(seconds: Option<f64>, work: Option<u64>, monitor: &'a Monitor) -> Result<Self> {
        if seconds.is_some_and(|seconds| seconds.is_nan() || seconds < 0.0) {
            let problem = "give a time of 0 or more, such as 30";
            return Err(Error::invalid("`seconds`", problem));
        }
        if seconds > Some(MAX_SECONDS) {
            let problem = format!("the limit is {MAX_SECONDS}; lower it");
            return Err(Error::limit("`seconds`", problem));
        }
        Ok(Self {
            monitor,
            seconds,
            began: Instant::now(),
            work,
            counted: AtomicU64::new(0),
        })
    }

    pub fn is_counted(&self) -> bool {
        self.work.is_some()
    }

    pub fn count(&self, work: u64) {
        self.counted.fetch_add(work, Relaxed);
    }

    /// Whether the search was stopped, or its time is up. This may be asked at any moment.
    pub fn must_stop(&self) -> bool {
        !self.has_time_for(0.0)
    }

    /// Whether the search is still on after this many seconds more.
    pub fn has_time_for(&self, more: f64) -> bool {
        let is_in_time = |seconds| self.elapsed() + more < seconds;
        !self.monitor.is_stopped() && self.seconds.is_none_or(is_in_time)
    }

    /// `None` if there is no time limit.
    pub fn seconds_left(&self) -> Option<f64> {
        self.seconds
            .map(|seconds| (seconds - self.elapsed()).max(0.0))
    }

    /// Whether there is also work left. Ask only between rounds, when no thread is counting, so that
    /// the answer does not depend on their timing.
    pub fn allows_a_round(&self) -> bool {
        !self.must_stop()
            && self
                .work
                .is_none_or(|work| self.counted.load(Relaxed) < work)
    }

    /// Tells the monitor how near the nearer limit is.
    pub fn report(&self, status: &str) {
        let share = |spent: f64, most: f64| if spent < most { spent / most } else { 1.0 };
        let counted = self.counted.load(Relaxed) as f64;
        let of_work = self.work.map_or(0.0, |work| share(counted, work as f64));
        let of_time = self.seconds.map_or(0.0, |most| share(self.elapsed(), most));
        self.monitor.report(of_work.max(of_time), status);
    }

    fn elapsed(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counted_work_ends_the_rounds_and_interrupts_none() {
        let monitor = Monitor::default();
        let effort = Effort::new(None, Some(10), &monitor).unwrap();
        effort.count(9);
        assert!(effort.allows_a_round());
        effort.count(1);
        assert!(!effort.allows_a_round() && !effort.must_stop());
        monitor.stop();
        assert!(effort.must_stop());
    }

    #[test]
    fn a_time_is_kept_to_and_checked() {
        let monitor = Monitor::default();
        let timed = |seconds| Effort::new(Some(seconds), None, &monitor);
        assert!(timed(0.0).unwrap().must_stop());
        let hour = timed(3600.0).unwrap();
        assert!(hour.has_time_for(60.0) && !hour.has_time_for(3600.0));
        for (seconds, code) in [(-1.0, 2), (f64::NAN, 2), (f64::INFINITY, 3)] {
            assert_eq!(timed(seconds).err().unwrap().exit_code(), code);
        }
    }
}
