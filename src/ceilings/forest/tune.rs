//! Tuning the values: each takes a step the way that lowers the ratio.
//!
//! The ratio has kinks wherever the algorithm changes its play, so only the sign of a slope is
//! used. A step grows while that sign stays, and shrinks when it turns. What matters of a value is
//! how it compares with the best one before it, its *anchor*, so a job moves along with its anchor.

use super::draft::Draft;
use super::layer::run_benchmark;
use super::problem::Problem;
use super::solved::Solved;

/// The significant digits of a value, which are enough for the nearest tie that an LP resolves.
const VALUE_DIGITS: usize = 6;
/// Steps are changes of a value's logarithm.
const LEAST_STEP: f64 = 2e-5;
const FIRST_STEP_FROM_A_TIE: f64 = 1e-3;
const FIRST_STEP_SHARE: f64 = 0.2;
const GREATEST_FIRST_STEP: f64 = 0.02;
const GREATEST_STEP: f64 = 0.1;
const GROWTH: f64 = 1.3;
const SHRINKAGE: f64 = 0.5;
/// A slope below this share of its node's importance is noise.
const FLAT: f64 = 1e-6;

/// The value as a short decimal within the spread.
pub(super) fn rounded(value: f64, problem: &Problem) -> f64 {
    let digits = format!("{value:.*e}", VALUE_DIGITS - 1);
    problem.within_spread(digits.parse().unwrap_or(value))
}

/// For each node and each job so far, how the ratio grows with the logarithm of that job's value
/// while both players keep to their strategies. Only the node's own step and ends are counted.
fn own_slopes(solved: &Solved, problem: &Problem) -> Vec<Vec<f64>> {
    let mut all = Vec::new();
    for (index, (layer, node)) in solved.layers.iter().zip(&solved.nodes).enumerate() {
        let mut slopes = vec![0.0; layer.jobs.len()];
        let mut credit =
            |job: Option<usize>, amount: f64| job.map_or((), |it| slopes[it] += amount);
        for (made, probability) in layer.moves.iter().zip(&node.moves) {
            credit(
                made.started,
                probability * made.reward * solved.stakes[index],
            );
        }
        for (end, weight) in layer
            .ends
            .iter()
            .zip(&node.ends)
            .filter(|(_, it)| **it > 0.0)
        {
            let stake = weight / end.benchmark;
            for (state, probability) in node.states.iter().enumerate() {
                layer.run_rest(Some(state), end.flood, problem, |job, earned| {
                    credit(job, stake * probability * earned);
                });
            }
            let path = solved.draft.path_up(index).map(|it| &solved.layers[it]);
            run_benchmark(path, end, problem, |job, earned| {
                credit(job, -stake * solved.ratio * earned);
            });
        }
        all.push(slopes);
    }
    all
}

/// Sets the next step of each job in a copy of the solved draft.
pub(super) fn choose_steps(draft: &mut Draft, solved: &Solved, problem: &Problem) {
    let mut slopes = own_slopes(solved, problem);
    for (index, layer) in solved.layers.iter().enumerate().rev() {
        let node = &mut draft.nodes[index];
        let Some(parent) = node.parent else { continue };
        let earlier = &solved.layers[parent].jobs;
        let mut own = std::mem::take(&mut slopes[index]);
        let first_twin = earlier.len() + node.jobs.len();
        for (twin, &job) in layer.twinned.iter().enumerate() {
            own[job] += own[first_twin + twin];
        }
        let top = solved.layers[parent].top_value();
        let anchor = earlier.iter().position(|job| job.value == top);
        for (at, (job, step)) in node.jobs.iter().zip(&mut node.steps).enumerate() {
            let slope = own[earlier.len() + at];
            let is_flat = slope.abs() <= FLAT * solved.importance[index];
            *step = if is_flat {
                0.0
            } else {
                next_step(*step, -slope.signum(), job.value / top)
            };
            if let Some(anchor) = anchor.filter(|_| problem.question.spread.is_none()) {
                own[anchor] += slope;
            }
        }
        for (sum, slope) in slopes[parent].iter_mut().zip(own) {
            *sum += slope;
        }
    }
}

fn next_step(last: f64, direction: f64, over_anchor: f64) -> f64 {
    let size = if last == 0.0 {
        first_step(over_anchor)
    } else if last * direction > 0.0 {
        last.abs() * GROWTH
    } else {
        last.abs() * SHRINKAGE
    };
    direction * size.clamp(LEAST_STEP, GREATEST_STEP)
}

/// A near tie is delicate, so its first step stays well short of its anchor.
fn first_step(over_anchor: f64) -> f64 {
    if over_anchor == 1.0 {
        return FIRST_STEP_FROM_A_TIE;
    }
    (FIRST_STEP_SHARE * over_anchor.ln().abs()).min(GREATEST_FIRST_STEP)
}

/// Changes each value by its own step, and by those of its anchors. Bounded values have none.
pub(super) fn take_steps(draft: &mut Draft, problem: &Problem) {
    // For each node, the best value so far as it was, and the factor by which that has changed.
    let mut anchors: Vec<(f64, f64)> = Vec::new();
    for node in &mut draft.nodes {
        let anchor = node.parent.map_or((0.0, 1.0), |parent| anchors[parent]);
        let carried = if problem.question.spread.is_some() {
            1.0
        } else {
            anchor.1
        };
        let mut best = anchor;
        for (job, step) in node.jobs.iter_mut().zip(&node.steps) {
            let factor = carried * step.exp();
            if job.value > best.0 {
                best = (job.value, factor);
            }
            job.value = rounded(job.value * factor, problem);
        }
        anchors.push(best);
    }
}

/// Makes all steps smaller, after they have gone too far.
pub(super) fn shrink_steps(draft: &mut Draft) {
    for step in draft.nodes.iter_mut().flat_map(|node| &mut node.steps) {
        *step *= SHRINKAGE;
    }
}
