//! The LP that finds a draft's weights.
//!
//! The algorithm is a flow through the states of each forest, from a distribution over busy times
//! that it may choose. It maximises the least ratio of any end. At no node may it be busier, by a
//! forest's potential, than it is where that forest begins. The duals of those two kinds of row are
//! the weights of the ends and of the restarts.

use itertools::Itertools;

use super::draft::Draft;
use super::layer::Layer;
use super::problem::Problem;
use crate::error::Result;
use crate::lp::{Program, Solver, Terms};

/// What the solver found at one node.
#[derive(Default)]
pub(super) struct NodeSolution {
    /// The probability of each move, and of each state after the step.
    pub moves: Vec<f64>,
    pub states: Vec<f64>,
    /// What the algorithm has earned on average.
    pub earned: f64,
    /// The weight of each end, and of a restart of each forest.
    pub ends: Vec<f64>,
    pub restarts: Vec<f64>,
}

/// The variables of one node.
#[derive(Default)]
struct Variables {
    /// For each move, unless it is forced.
    moves: Vec<Option<usize>>,
    /// For each state after the step, those that sum to its probability.
    states: Vec<Vec<usize>>,
    /// What has been earned, as one variable with its unit. Empty before the first start.
    earned: Terms,
    /// The probabilities of being busy for at least 1, 2, … more steps.
    tails: Vec<usize>,
}

#[derive(Default)]
struct Builder {
    program: Program,
    /// They go in last, so that the first duals are the weights.
    equalities: Vec<(Terms, f64)>,
}

/// The least ratio, and the solution at each node.
pub(super) fn solve(
    draft: &Draft,
    layers: &[Layer],
    problem: &Problem,
    tolerance: f64,
) -> Result<(f64, Vec<NodeSolution>)> {
    let mut builder = Builder::default();
    let ratio = builder.program.variable(1.0);
    let mut variables: Vec<Variables> = Vec::new();
    for (node, layer) in draft.nodes.iter().zip(layers) {
        let mut own = match node.parent {
            Some(parent) => builder.add_step(layer, &variables[parent]),
            None => builder.add_origin(layer),
        };
        if !draft.potentials.is_empty() {
            own.tails = builder.add_tails(layer, &own, problem.k);
        }
        variables.push(own);
    }
    let potentials = draft.float_potentials();
    for (layer, own) in layers.iter().zip(&variables).skip(draft.forest_count()) {
        builder.add_ends(layer, own, ratio);
        for (potential, origin) in potentials.iter().zip(&variables) {
            builder.add_restart(potential, own, origin);
        }
    }
    for (terms, limit) in builder.equalities {
        builder.program.equal(terms, limit);
    }
    let answer = Solver::Clarabel.solve(&builder.program, tolerance)?;

    let mut duals = answer.duals.into_iter().flatten();
    let mut solutions: Vec<NodeSolution> = Vec::new();
    for ((node, layer), own) in draft.nodes.iter().zip(layers).zip(&variables) {
        let mut solution = own.read(layer, node.parent.map(|it| &solutions[it]), &answer.values);
        if node.parent.is_some() {
            solution.ends.extend(duals.by_ref().take(layer.ends.len()));
            solution
                .restarts
                .extend(duals.by_ref().take(potentials.len()));
        }
        solutions.push(solution);
    }
    Ok((answer.values[ratio], solutions))
}

fn times(variables: &[usize], factor: f64) -> impl Iterator<Item = (usize, f64)> {
    variables.iter().map(move |&variable| (variable, factor))
}

impl Builder {
    /// A new variable that equals the sum of these terms.
    fn define(&mut self, mut terms: Terms) -> usize {
        let variable = self.program.variable(0.0);
        terms.push((variable, -1.0));
        self.equalities.push((terms, 0.0));
        variable
    }

    fn add_origin(&mut self, layer: &Layer) -> Variables {
        let busy_times = layer.after.iter().map(|_| self.program.variable(0.0));
        let busy_times = busy_times.collect_vec();
        self.equalities
            .push((times(&busy_times, 1.0).collect(), 1.0));
        Variables {
            states: busy_times.into_iter().map(|it| vec![it]).collect(),
            ..Variables::default()
        }
    }

    fn add_step(&mut self, layer: &Layer, parent: &Variables) -> Variables {
        let mut own = Variables {
            states: vec![Vec::new(); layer.after.len()],
            earned: parent.earned.clone(),
            ..Variables::default()
        };
        let mut rewards = Terms::new();
        for choices in layer.moves.chunk_by(|a, b| a.from == b.from) {
            let inflow = &parent.states[choices[0].from];
            if let [forced] = choices {
                own.moves.push(None);
                own.states[forced.to].extend(inflow);
                continue;
            }
            let mut balance: Terms = times(inflow, -1.0).collect();
            for made in choices {
                let variable = self.program.variable(0.0);
                own.moves.push(Some(variable));
                own.states[made.to].push(variable);
                balance.push((variable, 1.0));
                rewards.push((variable, made.reward));
            }
            self.equalities.push((balance, 0.0));
        }
        if !rewards.is_empty() {
            // Values grow along a path, so each node measures earnings by its own benchmark.
            let unit = layer.ends[0].benchmark;
            let terms = rewards.iter().chain(&parent.earned);
            let earned = self.define(terms.map(|&(it, gain)| (it, gain / unit)).collect());
            own.earned = vec![(earned, unit)];
        }
        own
    }

    fn add_tails(&mut self, layer: &Layer, own: &Variables, k: usize) -> Vec<usize> {
        let mut by_busy_time = vec![Terms::new(); k];
        for (state, inflow) in layer.after.iter().zip(&own.states) {
            by_busy_time[state.busy].extend(times(inflow, 1.0));
        }
        let mut tails: Vec<usize> = Vec::new();
        for mut terms in by_busy_time.into_iter().skip(1).rev() {
            terms.extend(tails.last().map(|&longer| (longer, 1.0)));
            tails.push(self.define(terms));
        }
        tails.reverse();
        tails
    }

    fn add_ends(&mut self, layer: &Layer, own: &Variables, ratio: usize) {
        for end in &layer.ends {
            let rests = own.states.iter().zip(&end.rests);
            let rests = rests.flat_map(|(inflow, &rest)| times(inflow, rest));
            let earnings = rests.chain(own.earned.iter().copied());
            let shortfall = earnings.map(|(it, gain)| (it, -gain / end.benchmark));
            self.program
                .at_most(shortfall.chain([(ratio, 1.0)]).collect(), 0.0);
        }
    }

    /// A potential's mean is the sum of its rises, each times the probability of passing it.
    fn add_restart(&mut self, potential: &[f64], own: &Variables, origin: &Variables) {
        let rises = potential.windows(2).map(|pair| pair[1] - pair[0]);
        let mut excess = Terms::new();
        for ((rise, &here), &there) in rises.zip(&own.tails).zip(&origin.tails) {
            excess.extend([(here, rise), (there, -rise)]);
        }
        self.program.at_most(excess, 0.0);
    }
}

impl Variables {
    fn read(&self, layer: &Layer, parent: Option<&NodeSolution>, values: &[f64]) -> NodeSolution {
        let sum = |inflow: &Vec<usize>| inflow.iter().map(|&it| values[it]).sum();
        let before = parent.map_or(&[][..], |parent| &parent.states);
        let moves = self.moves.iter().zip(&layer.moves);
        NodeSolution {
            moves: moves
                .map(|(own, made)| own.map_or(before[made.from], |it| values[it]))
                .collect(),
            states: self.states.iter().map(sum).collect(),
            earned: self
                .earned
                .iter()
                .map(|&(it, unit)| values[it] * unit)
                .sum(),
            ..NodeSolution::default()
        }
    }
}
