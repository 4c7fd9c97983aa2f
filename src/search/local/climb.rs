//! One climb of a local search: a random instance, and a fixed number of small changes to it.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use itertools::Itertools;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::score::{Score, score};
use crate::error::Result;
use crate::model::{Instance, Job};
use crate::monitor::Deadline;
use crate::number::{Rational, power_of_ten};
use crate::search::objective::{Objective, Size};

/// Enough to try each kind of change on each job about ten times.
const STEPS_PER_JOB: u64 = 100;
/// A climb begins with at most this many jobs, since known witnesses are small.
const MAX_FIRST_JOBS: u64 = 8;
/// Values range from 1 to 10 to this power: room for five jobs that each dominate the last.
const MAX_MAGNITUDE: f64 = 60.0;
/// How far a magnitude may move, from breaking a tie to making a job dominant.
const MAGNITUDE_STEPS: [f64; 5] = [1e-5, 0.02, 0.3, 2.0, 12.0];
/// Digits of a value after its first: one more than the smallest step needs.
const DECIMALS: i32 = 6;
/// Scores closer than this are equal; their rounding differs with the instance.
const TIE: f64 = 1e-12;

/// A job in a form that is easy to change.
#[derive(Clone, Copy)]
struct Draft {
    arrival: u64,
    length: u64,
    /// The value's base-10 logarithm.
    magnitude: f64,
}

impl Draft {
    fn job(&self) -> Result<Job> {
        let digits = (10f64.powf(self.magnitude.fract()) * 10f64.powi(DECIMALS)).round() as u64;
        let scale = power_of_ten(self.magnitude as isize - DECIMALS as isize);
        Job::new(self.arrival, self.length, Rational::from(digits) * scale)
    }
}

fn instance(drafts: &[Draft]) -> Result<Instance> {
    let by_arrival = drafts.iter().sorted_by_key(|draft| draft.arrival);
    Instance::new(by_arrival.map(Draft::job).try_collect()?)
}

pub(super) struct Climber<'a> {
    objective: &'a Objective<'a>,
    size: Size,
    random: ChaCha8Rng,
}

impl<'a> Climber<'a> {
    /// Each climb has random numbers of its own, so it is the same on any thread.
    pub fn new(objective: &'a Objective<'a>, size: Size, seed: u64, climb: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(climb);
        Self {
            objective,
            size,
            random,
        }
    }

    /// The lowest score that it reached, and where. It adds each instance tried to `played`.
    pub fn climb(&mut self, deadline: Deadline, played: &AtomicU64) -> Result<(Score, Instance)> {
        let mut drafts = self.first_drafts();
        let mut best = score(self.objective, &instance(&drafts)?)?;
        for _ in 0..STEPS_PER_JOB * self.size.jobs {
            if deadline.is_over() {
                break;
            }
            let mut changed = drafts.clone();
            for _ in 0..self.random.random_range(1..=2) {
                self.change(&mut changed);
            }
            let new = score(self.objective, &instance(&changed)?)?;
            played.fetch_add(1, Relaxed);
            // Equal scores are accepted, to walk across the plateaus that ordinal algorithms have.
            if new.log_ratio <= best.log_ratio + TIE {
                drafts = changed;
                best.log_ratio = best.log_ratio.min(new.log_ratio);
                best.top = new.top;
            }
        }
        Ok((best, instance(&drafts)?))
    }

    /// A long job, and a few more that each lie near the one before.
    fn first_drafts(&mut self) -> Vec<Draft> {
        let arrival = if self.random.random_bool(0.5) {
            0
        } else {
            self.random.random_range(0..self.size.horizon)
        };
        let mut drafts = vec![Draft {
            arrival,
            length: self.objective.lengths.longest(),
            magnitude: 1.0,
        }];
        let most = self.size.jobs.min(MAX_FIRST_JOBS);
        for _ in 1..self.random.random_range(1..=most) {
            drafts.push(self.near(drafts[drafts.len() - 1]));
        }
        drafts
    }

    /// A job near `model` in time, since jobs far apart do not interact.
    fn near(&mut self, model: Draft) -> Draft {
        let reach = if self.random.random_bool(0.5) {
            1
        } else {
            self.objective.lengths.longest() + 1
        };
        let earliest = model.arrival.saturating_sub(reach);
        let latest = (model.arrival + reach).min(self.size.horizon - 1);
        let arrival = self.random.random_range(earliest..=latest);

        let step = self.one_of(&MAGNITUDE_STEPS);
        let magnitude = model.magnitude + self.random.random_range(-step..step);
        Draft {
            arrival,
            length: self.one_of(self.objective.lengths.as_slice()),
            magnitude: magnitude.clamp(0.0, MAX_MAGNITUDE),
        }
    }

    fn one_of<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.random_range(0..items.len())]
    }

    /// Adds a job, drops one, or changes one: a little, or to be like some other job.
    fn change(&mut self, drafts: &mut Vec<Draft>) {
        let at = self.random.random_range(0..drafts.len());
        let other = self.one_of(drafts);
        let beside = self.near(drafts[at]);
        let elsewhere = self.near(other);
        let has_room = (drafts.len() as u64) < self.size.jobs;
        match self.random.random_range(0..9) {
            0 | 1 if has_room => drafts.push(elsewhere),
            0 | 2 if drafts.len() > 1 => {
                drafts.swap_remove(at);
            }
            3 => drafts[at].arrival = beside.arrival,
            4 => drafts[at].length = beside.length,
            5 => drafts[at].magnitude = elsewhere.magnitude,
            6 => drafts[at] = elsewhere,
            _ => drafts[at].magnitude = beside.magnitude,
        }
    }
}
