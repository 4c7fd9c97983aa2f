//! One climb of a local search: a single job, and a fixed number of changes that grow from it.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rand::Rng;

use super::changes::Changes;
use super::score::{Score, Trial};
use super::sketch::{Batch, NEAR_TIE, Scale};
use crate::error::Result;
use crate::model::Instance;
use crate::search::objective::Objective;

/// The share of steps that push values, where the algorithm reads them.
const PUSH_SHARE: f64 = 0.15;
/// A push halves its way to a threshold this many times.
const HALVINGS: u32 = 6;
/// At first, a step may typically give up this share of the ratio's distance from 1.
const HEAT: f64 = 0.02;
/// Scores closer than this are equal; their rounding differs with the instance.
const TIE: f64 = 1e-12;
/// The batches that a climb has room for at first: one that blocks and one that waits.
const FIRST_ROOM: f64 = 2.0;

/// An instance on a climb's way.
#[derive(Clone)]
struct Point {
    batches: Vec<Batch>,
    trial: Trial,
    score: Score,
}

pub(super) struct Climber<'a> {
    pub objective: &'a Objective<'a>,
    pub scale: &'a Scale<'a>,
    pub changes: Changes<'a>,
    /// The instances tried by this climb, and by all.
    pub played: u64,
    pub played_in_all: &'a AtomicU64,
}

impl Climber<'_> {
    /// The lowest score in `steps` instances of at most `room` batches, and where it was.
    pub fn climb(
        &mut self,
        steps: u64,
        room: u64,
        is_over: impl Fn() -> bool,
    ) -> Result<(Score, Instance)> {
        let batches = vec![self.changes.first_batch()];
        let trial = self.play(&batches)?;
        let mut point = self.point(batches, trial, f64::INFINITY)?;
        let mut best = point.clone();
        while self.played < steps && !is_over() {
            let done = self.played as f64 / steps as f64;
            let room = (FIRST_ROOM + done * room as f64).min(room as f64) as usize;
            let here = point.score.log_ratio;
            // A change for the worse may lead somewhere better, while there is time to get there.
            let luck = -(1.0 - self.changes.random.random::<f64>()).ln();
            let leeway = HEAT * (1.0 - done).powi(2) * luck * here.abs().min(1.0);
            let bar = here + TIE + leeway;
            let next = if point.score.top.is_none() && self.changes.random.random_bool(PUSH_SHARE) {
                self.push(&point)?
            } else {
                self.change(&point, room, bar)?
            };
            if let Some(next) = next
                && next.score.log_ratio <= bar
            {
                point = next;
                if point.score.log_ratio < best.score.log_ratio - TIE {
                    best = point.clone();
                }
            }
        }
        Ok((best.score, best.trial.instance))
    }

    fn play(&mut self, batches: &[Batch]) -> Result<Trial> {
        self.played += 1;
        self.played_in_all.fetch_add(1, Relaxed);
        Trial::play(self.objective, self.scale.instance(batches)?)
    }

    fn point(&self, batches: Vec<Batch>, trial: Trial, bar: f64) -> Result<Point> {
        Ok(Point {
            score: trial.score(self.objective, bar)?,
            batches,
            trial,
        })
    }

    fn change(&mut self, from: &Point, room: usize, bar: f64) -> Result<Option<Point>> {
        let mut batches = from.batches.clone();
        for _ in 0..self.changes.random.random_range(1..=2) {
            self.changes.change(&mut batches, room);
        }
        let trial = self.play(&batches)?;
        self.point(batches, trial, bar).map(Some)
    }

    /// Moves some values in the direction that lowers the ratio, up to where the play changes.
    ///
    /// While the play stays the same, the algorithm's reward is linear in the values and the
    /// optimum is convex. So the lowest ratio is at a tie, or at one of the algorithm's thresholds.
    fn push(&mut self, from: &Point) -> Result<Option<Point>> {
        let group = self.changes.group(&from.batches);
        let direction = -slope(from, &group).signum();
        let moved = |scale: &Scale, distance: f64| {
            let mut batches = from.batches.clone();
            for (batch, _) in batches.iter_mut().zip(&group).filter(|pair| *pair.1) {
                batch.magnitude = scale.clamp(batch.magnitude + direction * distance);
            }
            batches
        };
        let bar = from.score.log_ratio;
        let mut far = self
            .changes
            .step()
            .min(room_to_a_tie(from, &group, direction));
        let batches = moved(self.scale, far);
        let trial = self.play(&batches)?;
        let is_same_play = trial.has_same_play(&from.trial);
        let end = self.point(batches, trial, bar)?;
        if is_same_play || end.score.log_ratio < bar {
            return Ok(Some(end));
        }

        let mut near = 0.0;
        let mut last_alike = None;
        for _ in 0..HALVINGS {
            let middle = f64::midpoint(near, far);
            let batches = moved(self.scale, middle);
            let trial = self.play(&batches)?;
            if trial.has_same_play(&from.trial) {
                near = middle;
                last_alike = Some((batches, trial));
            } else {
                far = middle;
            }
        }
        let point = last_alike.map(|(batches, trial)| self.point(batches, trial, bar));
        point.transpose()
    }
}

/// How fast the ratio rises with the group's values.
fn slope(point: &Point, group: &[bool]) -> f64 {
    let mut slopes = point.score.slopes.iter();
    let mut total = 0.0;
    for (batch, is_member) in point.batches.iter().zip(group) {
        let of_batch: f64 = slopes.by_ref().take(batch.copies as usize).sum();
        total += if *is_member { of_batch } else { 0.0 };
    }
    total
}

/// How far the group can move before it nearly ties with a batch that it does not tie with yet.
fn room_to_a_tie(point: &Point, group: &[bool], direction: f64) -> f64 {
    let magnitudes = |in_group: bool| {
        let marked = point.batches.iter().zip(group);
        marked.filter_map(move |(batch, is_member)| {
            (*is_member == in_group).then_some(batch.magnitude)
        })
    };
    magnitudes(true)
        .flat_map(|ours| magnitudes(false).map(move |other| (other - ours) * direction - NEAR_TIE))
        .filter(|room| *room > NEAR_TIE)
        .fold(f64::INFINITY, f64::min)
}
