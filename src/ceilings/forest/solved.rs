//! A draft with its LP solved.

use super::draft::Draft;
use super::layer::Layer;
use super::problem::Problem;
use super::program::{self, NodeSolution};
use crate::error::{Error, Result};
use crate::lp::Solver;

/// The largest LP, in moves and restarts. It takes Clarabel some seconds and 300 MB.
pub(super) const MAX_SIZE: usize = 120_000;
/// A weight below this many tolerances is the solver's noise.
const NOISE_IN_TOLERANCES: f64 = 10.0;

pub(super) struct Solved {
    pub draft: Draft,
    /// For each node.
    pub layers: Vec<Layer>,
    pub nodes: Vec<NodeSolution>,
    /// The solver's float for the game's value. It is no bound.
    pub ratio: f64,
    /// For each node, the weights of the ends at and below it, each over its benchmark.
    pub stakes: Vec<f64>,
    /// For each node, about how much of the ratio is decided at and below it.
    pub importance: Vec<f64>,
}

/// What a layer adds to the LP.
pub(super) fn size(layer: &Layer, draft: &Draft) -> usize {
    layer.moves.len() + 2 * draft.potentials.len()
}

/// About what an algorithm loses at a layer by being a whole long job late.
pub(super) fn cost_of_delay(layer: &Layer, problem: &Problem) -> f64 {
    layer.discount * layer.top_value() * problem.share(problem.k).powi(2)
}

fn layers(draft: &Draft, problem: &Problem) -> Result<Vec<Layer>> {
    let too_large = || Error::limit("`lengths`", "the forest's LP is past the limit");
    let mut layers: Vec<Layer> = Vec::new();
    let mut total = 0;
    for node in &draft.nodes {
        let layer = match node.parent {
            Some(parent) => layers[parent]
                .next(&node.jobs, problem)
                .ok_or_else(too_large)?,
            None => Layer::origin(problem),
        };
        total += size(&layer, draft);
        if total > MAX_SIZE {
            return Err(too_large());
        }
        if layer.ends.iter().any(|end| !end.benchmark.is_normal()) {
            return Err(Solver::Clarabel.failure("the rewards are too far apart for floats"));
        }
        layers.push(layer);
    }
    Ok(layers)
}

impl Solved {
    pub fn new(draft: Draft, problem: &Problem, tolerance: f64) -> Result<Self> {
        let layers = layers(&draft, problem)?;
        let (ratio, mut nodes) = program::solve(&draft, &layers, problem, tolerance)?;
        let weights = nodes
            .iter_mut()
            .flat_map(|it| it.ends.iter_mut().chain(&mut it.restarts));
        for weight in weights.filter(|weight| **weight < NOISE_IN_TOLERANCES * tolerance) {
            *weight = 0.0;
        }
        let mut solved = Self {
            stakes: vec![0.0; nodes.len()],
            importance: vec![0.0; nodes.len()],
            draft,
            layers,
            nodes,
            ratio,
        };
        solved.sum_weights(problem);
        Ok(solved)
    }

    fn sum_weights(&mut self, problem: &Problem) {
        for (index, node) in self.draft.nodes.iter().enumerate().rev() {
            let Some(parent) = node.parent else { continue };
            let (layer, weights) = (&self.layers[index], &self.nodes[index]);
            let ends = weights.ends.iter().zip(&layer.ends);
            self.stakes[index] += ends
                .map(|(weight, end)| weight / end.benchmark)
                .sum::<f64>();
            self.stakes[parent] += self.stakes[index];
            let in_ends = self.stakes[index] * cost_of_delay(layer, problem);
            let own = in_ends + weights.restarts.iter().sum::<f64>();
            self.importance[index] = self.importance[index].max(own);
            self.importance[parent] = self.importance[parent].max(self.importance[index]);
        }
    }

    pub fn size(&self) -> usize {
        self.layers.iter().map(|it| size(it, &self.draft)).sum()
    }

    /// The nodes that have any weight, the most important first. None comes before its parent.
    pub fn by_importance(&self) -> Vec<usize> {
        let nodes = self.draft.forest_count()..self.nodes.len();
        let mut weighted: Vec<usize> = nodes.filter(|&it| self.importance[it] > 0.0).collect();
        weighted.sort_by(|&a, &b| self.importance[b].total_cmp(&self.importance[a]));
        weighted
    }
}
