//! The floats of an exhaustive search. They may only say that a ratio is surely above the worst.

use super::layouts::Layout;
use super::positions::{ByPosition, Positions};
use crate::algorithms::engine::{Mass, Start};
use crate::number::{Enclosure, Number, Rational, Real, to_float};
use crate::search::objective::{Objective, Size};

/// A float ratio must be above the worst by this factor. Its own error is below 1e-12.
const MARGIN: f64 = 1.0 + 1e-11;
/// Smaller discounts and values count as 0, so that the product of two numbers here never underflows.
const SMALLEST_DISCOUNT: f64 = 1e-140;
/// More than a reward can lose that way: 16 jobs, each of up to 10^7 steps.
const GREATEST_LOSS: f64 = SMALLEST_DISCOUNT * 1e12;
/// Against another algorithm a ratio may be vast. Above this one, products could overflow.
const GREATEST_RATIO: f64 = 1e100;

pub(super) struct Screen {
    beta: Enclosure,
    /// The powers of β, for as long as an algorithm is likely to run.
    discounts: Vec<f64>,
    /// Each length, and what a job of that length and value 1 earns if it starts at time 0.
    spans: Vec<(u64, f64)>,
    /// The same for each job of the layout.
    job_spans: ByPosition<f64>,
    /// For each set of the layout's jobs at value 1: the optimum, and when its schedule ends.
    optima: Vec<f64>,
    ends: Vec<u64>,
    /// At a corner each job is worth `low_value`, and a top job `extra_value` more.
    pub low_value: f64,
    pub extra_value: f64,
    /// Rewards with `ours > factor · theirs + slack` are surely above the worst ratio.
    factor: f64,
    slack: f64,
}

fn unless_tiny(number: f64) -> f64 {
    if number >= SMALLEST_DISCOUNT {
        number
    } else {
        0.0
    }
}

fn float_discount(beta: Enclosure, time: u64) -> f64 {
    unless_tiny(beta.pow(time).estimate())
}

impl Screen {
    /// Until there is a worst ratio, it lets everything through.
    pub fn new(objective: &Objective, size: Size) -> Self {
        let beta = objective.beta.enclosure();
        let steps = size.horizon + (size.jobs + 2) * objective.lengths.longest();
        let with_span = |&length: &u64| (length, beta.geometric_sum(length).estimate());
        Self {
            beta,
            discounts: (0..steps).map(|time| float_discount(beta, time)).collect(),
            spans: objective.lengths.as_slice().iter().map(with_span).collect(),
            job_spans: ByPosition::default(),
            optima: Vec::new(),
            ends: Vec::new(),
            low_value: unless_tiny(to_float(&objective.low_value())),
            extra_value: unless_tiny(to_float(&(Rational::ONE - objective.low_value()))),
            factor: 0.0,
            slack: f64::INFINITY,
        }
    }

    #[inline]
    fn discount(&self, time: u64) -> f64 {
        match self.discounts.get(time as usize) {
            Some(discount) => *discount,
            None => float_discount(self.beta, time),
        }
    }

    /// Works out the optimum of each set of the layout's jobs.
    ///
    /// With equal values any schedule that never idles is optimal. The jobs come by arrival, so a
    /// set's schedule is that of the set without its last job, with that job joined to the end.
    pub fn take_up(&mut self, layout: &Layout) {
        self.optima.resize(1 << layout.jobs.len(), 0.0);
        self.ends.resize(1 << layout.jobs.len(), 0);
        for (position, job) in layout.jobs.iter().enumerate() {
            let at = self.spans.partition_point(|span| span.0 < job.length);
            let span = self.spans[at].1;
            self.job_spans[position] = span;
            for earlier in 0..1 << position {
                let set = earlier | 1 << position;
                let start = job.arrival.max(self.ends[earlier]);
                self.ends[set] = start + job.length;
                self.optima[set] = self.optima[earlier] + span * self.discount(start);
            }
        }
    }

    #[inline]
    pub fn optimum(&self, jobs: Positions) -> f64 {
        self.optima[usize::from(jobs)]
    }

    /// Adds to each job's reward what these starts earn at value 1.
    #[inline]
    pub fn add_rewards<M: Mass>(
        &self,
        starts: &[Start<M>],
        best_first: &[usize],
        rewards: &mut ByPosition<f64>,
    ) {
        for start in starts {
            let position = best_first[start.job.rank()];
            let if_certain = self.discount(start.time) * self.job_spans[position];
            rewards[position] += start.mass.approx() * if_certain;
        }
    }

    /// Whether `ours / theirs` may be as low as the worst ratio so far.
    #[inline]
    pub fn is_suspect(&self, ours: f64, theirs: f64) -> bool {
        ours <= self.factor * theirs + self.slack
    }

    /// Takes a new worst ratio.
    pub fn lower_to(&mut self, worst: &Real) {
        let upper = Number::from(worst.clone()).upper();
        let factor = (upper * MARGIN).max(SMALLEST_DISCOUNT);
        if factor < GREATEST_RATIO {
            self.factor = factor;
            self.slack = (factor + 1.0) * GREATEST_LOSS;
        }
    }
}
