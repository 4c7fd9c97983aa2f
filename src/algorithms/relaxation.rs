//! `opt*`, followed online one unit at a time.

use super::engine::JobSet;
use super::{Action, KnownJob, View};
use crate::error::{Error, Result};

/// The most outcomes that one uniform draw may have.
const MAX_DRAWS: u64 = 10_000;

/// The greatest total length that an algorithm can follow in each of `draws` outcomes.
pub(super) fn max_total_length(draws: u64) -> u64 {
    (300_000_000 / draws).min(20_000_000)
}

pub(super) fn check_draws(name: &str, draws: Option<u64>) -> Result<u64> {
    let problem = format!(
        "it would draw from more than {MAX_DRAWS} outcomes, which is the limit; use shorter lengths"
    );
    draws
        .filter(|draws| *draws <= MAX_DRAWS)
        .ok_or_else(|| Error::limit(name, problem))
}

/// One step of `opt*`.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub time: u64,
    pub job: KnownJob,
    pub is_first: bool,
}

/// The steps of `opt*` up to now.
#[derive(Default)]
pub(super) struct Relaxation {
    pub units: Vec<Unit>,
    time: u64,
    arrivals_read: usize,
    unstarted: JobSet,
    /// Jobs begun, with their units left. Each is better than those below it.
    begun: Vec<(KnownJob, u64)>,
}

impl Relaxation {
    #[inline]
    pub fn catch_up(&mut self, view: &View) {
        if self.units.capacity() == 0 {
            self.units.reserve(32);
        }
        while self.time <= view.time() {
            let unread = &view.arrived()[self.arrivals_read..];
            for job in unread.iter().take_while(|job| job.arrival() <= self.time) {
                self.unstarted.insert(*job);
                self.arrivals_read += 1;
            }
            let challenger = self
                .unstarted
                .best(view)
                .filter(|job| self.begun.last().is_none_or(|(running, _)| job > running));
            if let Some(job) = challenger {
                self.unstarted.remove(job);
                self.begun.push((job, job.length()));
            }
            let Some((job, left)) = self.begun.pop() else {
                self.time = unread.first().map_or(view.time() + 1, |job| job.arrival());
                continue;
            };
            self.units.push(Unit {
                time: self.time,
                job,
                is_first: challenger.is_some(),
            });
            if left > 1 {
                self.begun.push((job, left - 1));
            }
            self.time += 1;
        }
    }

    /// Waits for the next unit.
    pub fn wait(&self) -> Action {
        if self.begun.is_empty() && self.unstarted.is_empty() {
            Action::Wait
        } else {
            Action::WaitUntil(self.time)
        }
    }
}
