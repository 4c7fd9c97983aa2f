//! Aiming values at a tie, or at a threshold where the algorithm's moves change.
//!
//! While the play stays the same, the algorithm's reward is linear in the values and the optimum is
//! convex. So the lowest ratio is where the play is about to change.

use super::judge::{Judge, Point};
use super::sketch::{Batch, NEAR_TIE, Scale};
use crate::error::Result;

/// A push halves its way to a threshold this many times. Later and shorter pushes get closer.
const HALVINGS: u32 = 7;

/// Moves the group's magnitudes by up to `step`, in the direction that lowers the ratio. It never
/// returns a higher point than `from`.
pub(super) fn push(judge: &mut Judge, from: &Point, group: &[bool], step: f64) -> Result<Point> {
    let direction = -slope(from, group).signum();
    let scale = judge.scale;
    let bar = from.score.log_ratio;

    let mut far = step.min(room_to_a_tie(from, group, direction));
    let end = judge.point(moved(from, group, direction * far, scale), bar)?;
    if end.score.log_ratio < bar || end.trial.has_same_play(&from.trial) {
        return Ok(end.or_lower(from.clone()));
    }

    let mut near = 0.0;
    let mut last_alike = (from.batches.clone(), from.trial.clone());
    for _ in 0..HALVINGS {
        let middle = f64::midpoint(near, far);
        let batches = moved(from, group, direction * middle, scale);
        let trial = judge.play(&batches)?;
        if trial.has_same_play(&from.trial) {
            near = middle;
            last_alike = (batches, trial);
        } else {
            far = middle;
        }
    }
    let (batches, trial) = last_alike;
    Ok(judge.score(batches, trial, bar)?.or_lower(from.clone()))
}

fn moved(from: &Point, group: &[bool], offset: f64, scale: &Scale) -> Vec<Batch> {
    let mut batches = from.batches.clone();
    for (batch, &is_member) in batches.iter_mut().zip(group) {
        if is_member {
            batch.magnitude = scale.clamp(batch.magnitude + offset);
        }
    }
    batches
}

/// How fast the ratio rises with the group's values.
fn slope(point: &Point, group: &[bool]) -> f64 {
    let mut slopes = point.score.slopes.iter();
    let mut total = 0.0;
    for (batch, &is_member) in point.batches.iter().zip(group) {
        let of_batch: f64 = slopes.by_ref().take(batch.copies as usize).sum();
        if is_member {
            total += of_batch;
        }
    }
    total
}

/// How far the group can move before it nearly ties with a batch that it does not tie with yet.
fn room_to_a_tie(point: &Point, group: &[bool], direction: f64) -> f64 {
    let magnitudes = |are_members: bool| {
        let marked = point.batches.iter().zip(group);
        let chosen = marked.filter(move |(_, is_member)| **is_member == are_members);
        chosen.map(|(batch, _)| batch.magnitude)
    };
    magnitudes(true)
        .flat_map(|ours| magnitudes(false).map(move |other| (other - ours) * direction - NEAR_TIE))
        .filter(|room| *room > NEAR_TIE)
        .fold(f64::INFINITY, f64::min)
}
