//! The floats of an exhaustive search. They may only say that a ratio is surely above the worst.

use super::size::MAX_EXHAUSTIVE_JOBS;
use crate::algorithms::KnownJob;
use crate::number::{Enclosure, Number, Real};
use crate::search::objective::{Objective, Size};

/// A float ratio is trusted to be above the worst only by this factor. Its own error is below 1e-12.
const MARGIN: f64 = 1.0 + 1e-11;
/// Smaller discounts count as 0, which the screen makes up for with an absolute slack.
const FLUSH: f64 = 1e-140;

/// A number for each rank. The length is a power of two, so a masked index needs no check.
pub(super) type ByRank = [f64; MAX_EXHAUSTIVE_JOBS];

pub(super) struct Screen {
    beta: Enclosure,
    discounts: Vec<f64>,
    /// Each length, and what a job of that length and value 1 earns if it starts at time 0.
    spans: Vec<(u64, f64)>,
    /// Rewards with `ours > factor · theirs + slack` are surely above the worst ratio.
    factor: f64,
    slack: f64,
}

fn flushed(value: Enclosure) -> f64 {
    Some(value.estimate())
        .filter(|float| *float >= FLUSH)
        .unwrap_or(0.0)
}

impl Screen {
    pub fn new(objective: &Objective, size: Size) -> Self {
        let (beta, steps) = (
            objective.beta.enclosure(),
            size.horizon + (size.jobs + 2) * objective.lengths.longest(),
        );
        let spans = objective
            .lengths
            .as_slice()
            .iter()
            .map(|&length| (length, beta.geometric_sum(length).estimate()))
            .collect();
        Self {
            beta,
            discounts: (0..steps).map(|time| flushed(beta.pow(time))).collect(),
            spans,
            factor: 0.0,
            slack: f64::INFINITY,
        }
    }

    #[inline]
    pub fn discount(&self, time: u64) -> f64 {
        self.discounts
            .get(time as usize)
            .copied()
            .unwrap_or_else(|| flushed(self.beta.pow(time)))
    }

    pub fn span(&self, length: u64) -> f64 {
        self.spans[self.spans.partition_point(|(other, _)| *other < length)].1
    }

    /// The optimum at value 1 of each subset of these jobs, which come by arrival with their spans.
    pub fn fill_optima(&self, jobs: &[(KnownJob, f64)], optima: &mut Vec<f64>) {
        let mut ends = vec![0; 1 << jobs.len()];
        optima.resize(ends.len(), 0.0);
        // With equal values any schedule that never idles is optimal, so each job just joins the end.
        for (position, (job, span)) in jobs.iter().enumerate() {
            for subset in 0..1 << position {
                let start = job.arrival().max(ends[subset]);
                ends[subset | 1 << position] = start + job.length();
                optima[subset | 1 << position] = optima[subset] + span * self.discount(start);
            }
        }
    }

    #[inline]
    pub fn is_suspect(&self, ours: f64, theirs: f64) -> bool {
        ours <= self.factor * theirs + self.slack
    }

    /// Takes a new worst ratio. Against another algorithm it may be too large to screen by.
    pub fn lower_to(&mut self, worst: &Real) {
        let factor = (Number::from(worst.clone()).upper() * MARGIN).max(FLUSH);
        if factor < 1e100 {
            (self.factor, self.slack) = (factor, (factor + 1.0) * FLUSH * 1e12);
        }
    }
}
