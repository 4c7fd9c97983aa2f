//! `opt*`, followed online one unit at a time.

use super::engine::{JobSet, LineupId};
use super::{Action, KnownJob, View};
use crate::error::{Error, Result};

/// The most outcomes that one uniform draw may have. The engine follows each of them.
const MAX_DRAWS: u64 = 10_000;
/// The most units to keep, which take under a gigabyte.
const MAX_UNITS: u64 = 20_000_000;
/// The most units to read over all outcomes, which take some seconds.
const MAX_UNITS_READ: u64 = 300_000_000;
/// Room for the units of a typical play in a search, so that their list need not grow.
const USUAL_UNITS: usize = 24;

/// The greatest total length that an algorithm can follow in each of `draws` outcomes.
pub(super) fn max_total_length(draws: u64) -> u64 {
    (MAX_UNITS_READ / draws).min(MAX_UNITS)
}

pub(super) fn check_draws(name: &str, draws: Option<u64>) -> Result<u64> {
    match draws {
        Some(draws) if draws <= MAX_DRAWS => Ok(draws),
        _ => {
            let problem = format!(
                "it would draw from more than {MAX_DRAWS} outcomes, which is the limit; \
                 use shorter lengths"
            );
            Err(Error::limit(name, problem))
        }
    }
}

/// One step in which `opt*` runs a job.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Unit {
    /// The step.
    pub time: u64,
    /// The best job that has arrived and that `opt*` has not finished.
    pub job: KnownJob,
    /// Whether `opt*` runs this job for the first time.
    pub is_first: bool,
}

/// A job that `opt*` has begun.
struct Begun {
    job: KnownJob,
    units_left: u64,
}

/// The schedule of `opt*` up to now, for an algorithm that follows it.
///
/// `opt*` is the optimum of the relaxed problem, in which jobs may be interrupted. It runs a unit
/// of the best unfinished job at each step, and so needs nothing of the future. Make this an
/// algorithm's [`Plan`](super::Algorithm::Plan), and call [`catch_up`](Self::catch_up) in
/// `observe`. The [module's example](super) does so.
#[derive(Default)]
pub struct Relaxation {
    pub(super) units: Vec<Unit>,
    /// The first step that is not worked out yet.
    time: u64,
    lineup: LineupId,
    arrivals_read: usize,
    unfinished: JobSet,
    /// Each is better than those below it.
    begun: Vec<Begun>,
}

impl Relaxation {
    /// The units so far, earliest first. Steps in which `opt*` idles have none.
    #[inline]
    pub fn units(&self) -> &[Unit] {
        &self.units
    }

    /// Works out the steps up to and including the current one.
    #[inline]
    pub fn catch_up(&mut self, view: &View) {
        // Whatever it holds from another play would stand for other jobs here.
        if self.lineup != view.lineup_id() {
            *self = Self {
                units: Vec::with_capacity(USUAL_UNITS),
                lineup: view.lineup_id(),
                ..Self::default()
            };
        }
        while self.time <= view.time() {
            let next_arrival = self.read_arrivals(view);
            match self.unfinished.best(view) {
                Some(job) => self.run_unit(job),
                None => self.time = next_arrival.unwrap_or(view.time() + 1),
            }
        }
    }

    /// Takes in the jobs that have arrived by `self.time`, and says when the next known one does.
    #[inline]
    fn read_arrivals(&mut self, view: &View) -> Option<u64> {
        for job in &view.arrived()[self.arrivals_read..] {
            if job.arrival() > self.time {
                return Some(job.arrival());
            }
            self.unfinished.insert(*job);
            self.arrivals_read += 1;
        }
        None
    }

    #[inline]
    fn run_unit(&mut self, job: KnownJob) {
        let resumed = self.begun.pop_if(|begun| begun.job == job);
        self.units.push(Unit {
            time: self.time,
            job,
            is_first: resumed.is_none(),
        });
        self.time += 1;
        let units_left = resumed.map_or(job.length(), |begun| begun.units_left) - 1;
        if units_left == 0 {
            self.unfinished.remove(job);
        } else {
            self.begun.push(Begun { job, units_left });
        }
    }

    /// The action that idles until `opt*` runs its next unit.
    #[inline]
    pub fn wait(&self) -> Action {
        if self.unfinished.is_empty() {
            Action::Wait
        } else {
            Action::WaitUntil(self.time)
        }
    }
}
