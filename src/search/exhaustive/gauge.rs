//! Estimating a search's work from a sample of its plays.
//!
//! How many orders one play stands for, and how many turns it has, depend on the algorithm. So
//! both are counted on seeded random instances. No clock is read, and every machine and every shard
//! comes to the same estimate.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::layouts::{Layout, instances, starts_at_zero};
use super::partial_order::{PartialOrder, count_orders};
use super::plays::{Halt, Plays};
use crate::model::Beta;
use crate::monitor::Monitor;
use crate::search::objective::{Objective, Size};
use crate::search::ordered::{Shape, lineup};

// Work is in seconds of one core.
const LAYOUT: f64 = 300e-9;
/// For each set of a layout's jobs, whose optimum is tabulated.
const SET: f64 = 3e-9;
const PLAY: f64 = 150e-9;
const TOP_SET: f64 = 10e-9;
const TURN: f64 = 25e-9;
/// With probabilities in fractions, every tie with the worst ratio is also settled anew.
const TURN_IN_FRACTIONS: f64 = 3e-6;
/// An algorithm that cannot run in parallel is taken to be in Python, and leaves a core idle.
const INTERPRETED_TURN: f64 = 10e-6;

/// About how much slower a search is when the screen lets most instances through.
const UNSCREENED_SLOWDOWN: f64 = 4.0;
/// The screen takes discounts below about 2^−465 for 0. This is where that begins to matter.
const UNDERFLOW_LOG2: f64 = -400.0;
/// Within this of β = 1, many ratios differ by less than the screen's margin.
const NEAR_ONE: f64 = 1e-8;

const FEWEST_SAMPLES: u32 = 8;
const MOST_SAMPLES: u32 = 400;
/// The samples for one size stop at this much work.
const SAMPLING_WORK: f64 = 0.02;
/// The fewest samples are enough if they put the work this many times below a budget.
const CLEAR_FACTOR: f64 = 100.0;

pub(super) struct Gauge<'a> {
    objective: &'a Objective<'a>,
    plays: Plays<'a>,
    slowdown: f64,
}

impl<'a> Gauge<'a> {
    pub fn new(objective: &'a Objective<'a>, monitor: &'a Monitor) -> Self {
        Self {
            objective,
            plays: Plays::new(objective, monitor),
            slowdown: slowdown(objective.beta, objective.lengths.longest()),
        }
    }

    /// The work of a search of this size, as closely as it takes to compare it with `budget`.
    pub fn work(&mut self, size: Size, budget: f64) -> Result<f64, Halt> {
        let mut random = ChaCha8Rng::seed_from_u64(0);
        let instances = instances(self.objective, size) * self.slowdown;
        let (mut spent, mut shares, mut estimate) = (0.0, 0.0, 0.0);
        for count in 1..=MOST_SAMPLES {
            let mut jobs = self.draw(size, &mut random);
            // Long jobs cost the most, so even a single sample has one.
            if count == 1 {
                jobs[0].length = self.objective.lengths.longest();
            }
            let (work, share) = self.sample(&jobs)?;
            spent += work;
            shares += share;
            estimate = instances * shares / f64::from(count);
            let is_clear = count >= FEWEST_SAMPLES && estimate * CLEAR_FACTOR < budget;
            if is_clear || spent > SAMPLING_WORK {
                break;
            }
        }
        Ok(estimate)
    }

    /// An ordered instance with the most jobs, as nearly all have. The best job comes first.
    fn draw(&self, size: Size, random: &mut ChaCha8Rng) -> Vec<Shape> {
        let lengths = self.objective.lengths;
        let mut jobs = Vec::new();
        for _ in 0..size.jobs {
            let length = lengths.as_slice().choose(random).copied();
            jobs.push(Shape {
                length: length.unwrap_or(lengths.longest()),
                arrival: random.random_range(0..size.horizon),
            });
        }
        if starts_at_zero(self.objective) {
            let first = random.random_range(0..jobs.len());
            jobs[first].arrival = 0;
        }
        if self.objective.is_tied() {
            jobs.sort_by_key(|job| job.arrival);
        }
        jobs
    }

    /// The work of playing this instance, and the instance's share of all that a search spends.
    fn sample(&mut self, jobs: &[Shape]) -> Result<(f64, f64), Halt> {
        let (layout, best_first) = Layout::of(jobs, self.objective.is_tied());
        let mut lineup = lineup(&layout.jobs);
        let mut known = PartialOrder::of(&layout);
        self.plays
            .play(&mut lineup, &best_first, &mut known, &mut Vec::new())?;
        let mut top_sets = Vec::new();
        known.list_top_sets(&best_first, &mut top_sets);

        let turns = self.plays.turns() as f64;
        let play = PLAY + TOP_SET * top_sets.len() as f64 + turns * self.work_of_a_turn();
        let preparation = LAYOUT + SET * f64::from(1 << jobs.len());
        let share = play / count_orders(&top_sets) + preparation / layout.orders() as f64;
        Ok((play, share))
    }

    fn work_of_a_turn(&self) -> f64 {
        if !self.objective.is_parallel() {
            INTERPRETED_TURN
        } else if self.plays.all_starts().is_none() {
            TURN_IN_FRACTIONS
        } else {
            TURN
        }
    }
}

/// 1, unless floats tell little: where a job that waits for two long ones earns next to nothing
/// that they can hold, or where all discounts look alike.
fn slowdown(beta: &Beta, k: u64) -> f64 {
    let underflows = beta.enclosure().pow(2 * k).log2() < UNDERFLOW_LOG2;
    if underflows || beta.approx() > 1.0 - NEAR_ONE {
        UNSCREENED_SLOWDOWN
    } else {
        1.0
    }
}
