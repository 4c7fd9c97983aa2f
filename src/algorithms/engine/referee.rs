//! The rules, as both ways of playing apply them.

use super::{Action, Fault, JobSet, KnownJob, Lineup, Mass, Outcome, Start, View};
use crate::error::Error;
use crate::model::{Beta, MAX_ARRIVAL};

/// The time of a turn that never comes.
pub(super) const NEVER: u64 = u64::MAX;

/// How long an algorithm may go on waiting after it could have finished everything.
#[derive(Clone, Copy)]
pub(crate) struct Patience(u64);

impl Patience {
    /// Long enough for the discount to fall to 1e-14, within bounds.
    pub fn at(beta: &Beta) -> Self {
        Self((46.5 / -beta.enclosure().log2().min(-1e-9)).clamp(100.0, 10_000.0) as u64)
    }
}

/// What follows a turn.
pub(super) enum Ruling {
    NextTurn(u64),
    /// The algorithm has waited too long. Nothing that it does from this time on is followed.
    CutOff(u64),
}

pub(super) struct Referee<'a> {
    lineup: &'a Lineup<'a>,
    patience: Option<Patience>,
    arrived: usize,
    pub next_arrival: u64,
}

impl<'a> Referee<'a> {
    #[inline]
    pub fn new(lineup: &'a Lineup<'a>, patience: Option<Patience>) -> Self {
        Self {
            lineup,
            patience,
            arrived: 0,
            next_arrival: lineup.by_arrival.first().map_or(NEVER, |job| job.arrival),
        }
    }

    /// Adds the jobs that arrive up to `time` to `live`.
    #[inline]
    pub fn admit(&mut self, time: u64, live: &mut JobSet) -> View<'a> {
        let jobs = &self.lineup.by_arrival;
        while self.next_arrival <= time {
            live.insert(jobs[self.arrived]);
            self.arrived += 1;
            self.next_arrival = jobs.get(self.arrived).map_or(NEVER, |job| job.arrival);
        }
        View {
            time,
            arrived: &jobs[..self.arrived],
            lineup: self.lineup,
        }
    }

    /// Carries out a turn. `take` removes a job from the pending ones and says whether it was there.
    #[inline(always)]
    pub fn apply<M: Mass>(
        &self,
        time: u64,
        action: Action,
        mass: &M,
        outcome: &mut Outcome<M>,
        mut take: impl FnMut(KnownJob) -> bool,
    ) -> Result<Ruling, Fault> {
        let mut take = |job| self.lineup.has(job) && take(job);
        while let Some(job) = outcome.discarded.pop() {
            if !take(job) {
                return Err(Fault::illegal(
                    time,
                    "it discarded a job that is not pending",
                ));
            }
        }
        match action {
            Action::Start(job) if take(job) => {
                outcome.starts.push(Start {
                    job,
                    time,
                    mass: mass.clone(),
                });
                Ok(Ruling::NextTurn(time + job.length()))
            }
            Action::Start(_) => Err(Fault::illegal(time, "it started a job that is not pending")),
            Action::Wait => Ok(Ruling::NextTurn(self.next_arrival)),
            Action::WaitUntil(later) if later <= time => Err(Fault::illegal(
                time,
                "it waited for a time that is not later",
            )),
            Action::WaitUntil(later) if self.is_out_of_patience(later, mass) => {
                Ok(Ruling::CutOff(later.min(time + MAX_ARRIVAL)))
            }
            Action::WaitUntil(later) => Ok(Ruling::NextTurn(later.min(self.next_arrival))),
            Action::Fail(cause) => Err(Error::Algorithm(cause).into()),
        }
    }

    #[inline]
    fn is_out_of_patience<M: Mass>(&self, until: u64, mass: &M) -> bool {
        self.patience.is_some_and(|patience| {
            self.next_arrival == NEVER && (mass.is_negligible() || until > self.limit(patience))
        })
    }

    fn limit(&self, Patience(steps): Patience) -> u64 {
        let jobs = &self.lineup.by_arrival;
        jobs[jobs.len() - 1].arrival + 2 * jobs.iter().map(|job| job.length()).sum::<u64>() + steps
    }

    /// Records the jobs that an outcome still had when it was cut off at `time`.
    #[cold]
    pub fn cut_off<M: Mass>(
        &self,
        time: u64,
        mass: &M,
        pending: impl Iterator<Item = KnownJob>,
        outcome: &mut Outcome<M>,
    ) {
        let starts = pending.map(|job| Start {
            job,
            time,
            mass: mass.clone(),
        });
        outcome.unresolved.extend(starts);
    }
}
