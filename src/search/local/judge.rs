//! Playing and scoring the instances of one climb.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::score::{Score, Trial};
use super::sketch::{Batch, Scale};
use crate::error::Result;
use crate::search::objective::Objective;

/// An instance on a climb's way.
#[derive(Clone)]
pub(super) struct Point {
    /// In order of arrival.
    pub batches: Vec<Batch>,
    pub trial: Trial,
    pub score: Score,
}

impl Point {
    /// The one with the lower score; this one if they tie.
    pub fn or_lower(self, other: Self) -> Self {
        self.unless_above(other.score.log_ratio, other)
    }

    pub fn unless_above(self, bar: f64, fallback: Self) -> Self {
        if self.score.log_ratio <= bar {
            self
        } else {
            fallback
        }
    }
}

pub(super) struct Judge<'a> {
    pub objective: &'a Objective<'a>,
    pub scale: &'a Scale<'a>,
    /// The instances tried by this climb, and by all.
    pub played: u64,
    pub played_in_all: &'a AtomicU64,
}

impl Judge<'_> {
    pub fn play(&mut self, batches: &[Batch]) -> Result<Trial> {
        self.played += 1;
        self.played_in_all.fetch_add(1, Relaxed);
        Trial::play(self.objective, self.scale.instance(batches)?)
    }

    /// A score above `bar` is only known to be above it.
    pub fn point(&mut self, batches: Vec<Batch>, bar: f64) -> Result<Point> {
        let trial = self.play(&batches)?;
        self.score(batches, trial, bar)
    }

    /// The same for batches that were played already.
    pub fn score(&self, batches: Vec<Batch>, trial: Trial, bar: f64) -> Result<Point> {
        Ok(Point {
            score: trial.score(self.objective, bar)?,
            batches,
            trial,
        })
    }
}
