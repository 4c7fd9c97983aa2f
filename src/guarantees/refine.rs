//! Improving several modes at once, by a trust-region method.

use super::draft::{Draft, Problem};
use super::step::{Reach, Step};
use crate::effort::Effort;
use crate::error::Result;

/// How far one step may move a lag's probability. These came from trials on lengths up to 5.
const FIRST_RADIUS: f64 = 0.05;
const MAX_RADIUS: f64 = 0.15;
const MIN_RADIUS: f64 = 1e-5;
/// Most climbs end in ten steps, and those that take thirty gain little more.
const MAX_STEPS: usize = 30;
/// A climb is near its top once a step promises less than this. Only then are the dearer steps
/// worth their time: those that reach all modes, and the corrections.
const NEAR: f64 = 1e-2;
/// A climb is given up when this many steps like the last would not bring it to the bar.
const HOPE: f64 = 10.0;
/// The usual thresholds of a trust region, on the share of its promise that a step kept.
const GOOD_STEP: f64 = 0.6;
const POOR_STEP: f64 = 0.25;

/// A draft that is at least as good. It gives up once it has little hope of passing `bar`.
pub(super) fn refine(problem: &Problem, mut draft: Draft, bar: f64, effort: &Effort) -> Draft {
    let mut radius = FIRST_RADIUS;
    let mut reach = Reach::Used;
    for _ in 0..MAX_STEPS {
        if radius < MIN_RADIUS || effort.must_stop() {
            break;
        }
        // A step's time was seen to grow as the power 3/2 of its LP's size.
        let size = problem.size(draft.modes.len());
        effort.count((size * size.isqrt()) as u64);
        // A step on which a solver fails counts as a poor one.
        let Ok((stepped, promise)) = step(problem, &draft, radius, reach) else {
            radius /= 2.0;
            continue;
        };
        let gain = stepped.value - draft.value;
        if gain > 0.0 {
            draft = stepped;
        }
        let is_hopeless = draft.value + HOPE * promise < bar;
        if reach == Reach::All && (promise < problem.precision.least_gain || is_hopeless) {
            break;
        }
        if promise < NEAR {
            reach = Reach::All;
        }
        if gain > GOOD_STEP * promise {
            radius = (2.0 * radius).min(MAX_RADIUS);
        } else if gain < POOR_STEP * promise {
            radius /= 2.0;
        }
    }
    draft
}

/// The draft after one step, and the gain that the linear model promised.
fn step(problem: &Problem, draft: &Draft, radius: f64, reach: Reach) -> Result<(Draft, f64)> {
    let step = Step::new(problem, draft, radius, reach)?;
    let promise = step.promised - draft.value;
    let mut stepped = Draft::of(problem, step.modes.clone())?;
    let is_poor = stepped.value - draft.value < POOR_STEP * promise;
    if is_poor && promise < NEAR && promise > problem.precision.least_gain {
        let corrected = Draft::of(problem, step.corrected(problem)?)?;
        if corrected.value > stepped.value {
            stepped = corrected;
        }
    }
    Ok((stepped, promise))
}
