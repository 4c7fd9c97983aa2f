//! The rules, as both ways of playing apply them.

use super::{Action, Fault, JobSet, KnownJob, Lineup, Mass, Outcome, Start, View};
use crate::error::Error;
use crate::model::{Beta, MAX_ARRIVAL};

/// The time of a turn that never comes.
pub(super) const NEVER: u64 = u64::MAX;

/// How long an algorithm may go on waiting after it could have finished everything.
#[derive(Clone, Copy)]
pub(crate) struct Patience {
    steps: u64,
}

impl Patience {
    /// The discount halves this often on its way down to 1e-14.
    const HALVINGS: f64 = 46.5;
    /// Even at a tiny β, an algorithm that pauses on purpose should get its exact reward.
    const FEWEST_STEPS: f64 = 100.0;
    /// Near β = 1 the discount hardly falls, and each step is a turn to play.
    const MOST_STEPS: f64 = 10_000.0;

    /// Long enough for the discount to fall to 1e-14, within bounds.
    pub fn at(beta: &Beta) -> Self {
        // The logarithm rounds to 0 near β = 1.
        let halvings_per_step = (-beta.enclosure().log2()).max(f64::MIN_POSITIVE);
        let steps = Self::HALVINGS / halvings_per_step;
        Self {
            steps: steps.clamp(Self::FEWEST_STEPS, Self::MOST_STEPS) as u64,
        }
    }
}

/// What follows a turn.
pub(super) enum Ruling {
    NextTurn(u64),
    /// The algorithm has waited too long. Nothing that it does from this time on is followed.
    CutOff(u64),
}

/// Lets the jobs in as they arrive, and checks each move.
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

    /// Carries out a turn. `take` removes a job from the pending ones, and says if it was there.
    #[inline(always)]
    pub fn apply<M: Mass>(
        &self,
        time: u64,
        action: Action,
        mass: &M,
        outcome: &mut Outcome<M>,
        mut take: impl FnMut(KnownJob) -> bool,
    ) -> Result<Ruling, Fault> {
        outcome.turns += 1;
        let illegal = |problem| Err(Fault::illegal(time, problem));
        let mut take = |job| self.lineup.has(job) && take(job);
        while let Some(job) = outcome.discarded.pop() {
            if !take(job) {
                return illegal("it discarded a job that is not pending");
            }
        }
        match action {
            Action::Start(job) => {
                if !take(job) {
                    return illegal("it started a job that is not pending");
                }
                outcome.starts.push(Start::new(job, time, mass));
                Ok(Ruling::NextTurn(time + job.length()))
            }
            Action::Wait => Ok(Ruling::NextTurn(self.next_arrival)),
            Action::WaitUntil(later) if later <= time => {
                illegal("it waited for a time that is not later")
            }
            Action::WaitUntil(later) if self.is_out_of_patience(later, mass) => {
                // The cap keeps later sums of times from overflowing.
                Ok(Ruling::CutOff(later.min(time + MAX_ARRIVAL)))
            }
            Action::WaitUntil(later) => Ok(Ruling::NextTurn(later.min(self.next_arrival))),
            Action::Fail(cause) => Err(Error::Algorithm(cause).into()),
        }
    }

    #[inline]
    fn is_out_of_patience<M: Mass>(&self, until: u64, mass: &M) -> bool {
        let Some(patience) = self.patience else {
            return false;
        };
        if self.next_arrival != NEVER {
            return false;
        }
        mass.is_negligible() || until > self.ample_time() + patience.steps
    }

    /// A time by which everything is done, even if the machine idles as long as it works.
    fn ample_time(&self) -> u64 {
        let jobs = &self.lineup.by_arrival;
        let last_arrival = jobs[jobs.len() - 1].arrival;
        let total_length: u64 = jobs.iter().map(|job| job.length()).sum();
        last_arrival + 2 * total_length
    }
}
