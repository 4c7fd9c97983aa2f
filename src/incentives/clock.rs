//! Discounted time: `x = E[β^start] · (1 + β + … + β^(length − 1))`.

use super::Starts;
use crate::error::Result;
use crate::model::{Beta, Instance, Job, Schedule, Slot};
use crate::number::{Rational, Real};

/// A sum of discounted times, each weighted by the value of a job of some instance.
#[derive(Default)]
pub(super) struct Tally {
    seen: Vec<Slot>,
    cut_off: Vec<Slot>,
}

impl Tally {
    /// Adds `length` steps from these starts, at the value of the job at `position`.
    pub fn add(&mut self, starts: &Starts, length: u64, position: usize) {
        let slot = |(start, probability): &(u64, Rational)| Slot {
            job: position,
            start: *start,
            length,
            probability: probability.clone(),
        };
        self.seen.extend(starts.seen.iter().map(slot));
        self.cut_off.extend(starts.cut_off.iter().map(slot));
    }
}

/// Turns starts into discounted time, counted from step 0.
pub(crate) struct Clock<'a> {
    beta: &'a Beta,
    /// What ends later than this is only enclosed.
    exact_steps: u64,
    /// One job of value 1, whose reward is its time.
    unit: Instance,
}

impl<'a> Clock<'a> {
    pub fn new(beta: &'a Beta, exact_steps: u64) -> Result<Self> {
        Ok(Self {
            beta,
            exact_steps,
            unit: Instance::new(vec![Job::new(0, 1, 1)?])?,
        })
    }

    /// The time of a job's first `length` ads.
    pub fn time(&self, starts: &Starts, length: u64) -> Real {
        self.time_within(self.exact_steps, starts, length)
    }

    /// Whether the `lying` ads get more time than the `honest` ones. Each side is a job's starts
    /// and the number of its ads that count. `None` if enclosures cannot tell.
    pub fn gains(&self, honest: (&Starts, u64), lying: (&Starts, u64)) -> Option<bool> {
        if honest.0.is_same_as(lying.0) && lying.1 <= honest.1 {
            return Some(false);
        }
        // Enclosures decide nearly all cases, and far more quickly.
        for exact_steps in [0, self.exact_steps] {
            let honest = self.time_within(exact_steps, honest.0, honest.1);
            let lying = self.time_within(exact_steps, lying.0, lying.1);
            if honest.is_surely_below(&lying) {
                return Some(true);
            }
            let are_exact = honest.exact().is_some() && lying.exact().is_some();
            if are_exact || lying.is_surely_below(&honest) {
                return Some(false);
            }
        }
        None
    }

    /// The tally's sum, with the values of this instance. Nothing may start before its origin.
    pub(super) fn total(&self, tally: Tally, values: &Instance) -> Real {
        self.total_within(self.exact_steps, tally, values)
    }

    fn time_within(&self, exact_steps: u64, starts: &Starts, length: u64) -> Real {
        let mut tally = Tally::default();
        tally.add(starts, length, 0);
        self.total_within(exact_steps, tally, &self.unit)
    }

    fn total_within(&self, exact_steps: u64, tally: Tally, values: &Instance) -> Real {
        let worth = |slots: Vec<Slot>| -> Real {
            let Some(end) = slots.iter().map(Slot::end).max() else {
                return 0.into();
            };
            let schedule = Schedule::new(slots);
            if end <= exact_steps {
                schedule.reward(values, self.beta) * &self.beta.pow(values.origin()).into()
            } else {
                let unit = self.beta.enclosure().pow(values.origin());
                Real::Enclosed(schedule.enclosed_reward(values, self.beta) * unit)
            }
        };
        let at_least = worth(tally.seen);
        if tally.cut_off.is_empty() {
            return at_least;
        }
        let at_most = at_least.clone() + &worth(tally.cut_off);
        at_least.hull(&at_most)
    }
}
