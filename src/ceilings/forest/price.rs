//! The pricing problem of the column generation, solved by predictive regret matching.
//!
//! The LP's algorithm enters a new branch in a known distribution of states. It goes on by a play
//! `x`, and each end or restart of the branch is a row whose slack is linear in `x`. The branch cuts
//! off the LP's solution if
//!
//! ```text
//! max over x  of  min over rows  of  slack(row, x)  <  0
//! ```
//!
//! That is a small zero-sum game. Regret matching solves it far sooner than an LP could be set up.

use super::layer::Layer;
use super::problem::Problem;
use super::solved::{Solved, cost_of_delay};

/// A state that is less likely than this is left out.
const NEGLIGIBLE_PROBABILITY: f64 = 1e-6;
/// Puts the slacks of ends and of restarts on about one scale, on which regret matching converges sooner.
const DELAYS_PER_POTENTIAL: f64 = 2.0;
/// A choice takes as long as this many products, and building a trial as this many iterations.
const WORK_PER_CHOICE: usize = 8;
const SETUP_ITERATIONS: usize = 20;

/// A choice of either player, with what it has learnt.
#[derive(Clone, Copy, Default)]
struct Choice {
    probability: f64,
    regret: f64,
    /// What it would pay in the present iteration.
    payoff: f64,
}

/// Moves the probabilities toward the choices that would have paid more, and gives the mean payoff.
/// The last regret counts twice, as a forecast of the next.
fn match_regrets(choices: &mut [Choice]) -> f64 {
    let mean: f64 = choices.iter().map(|it| it.probability * it.payoff).sum();
    let mut total = 0.0;
    for choice in choices.iter_mut() {
        let gain = choice.payoff - mean;
        choice.regret = (choice.regret + gain).max(0.0);
        total += (choice.regret + gain).max(0.0);
    }
    if total > 0.0 {
        for choice in choices {
            choice.probability = (choice.regret + choice.payoff - mean).max(0.0) / total;
        }
    }
    mean
}

fn even(count: usize) -> impl Iterator<Item = Choice> {
    let choice = Choice {
        probability: 1.0 / count as f64,
        ..Choice::default()
    };
    std::iter::repeat_n(choice, count)
}

struct Edge {
    from: usize,
    to: usize,
    reward: f64,
}

/// The slack of an end or a restart, which is linear in the algorithm's play.
struct Row {
    constant: f64,
    per_earned: f64,
    per_state: Vec<f64>,
}

/// One node of the branch, with only the states that can be reached.
struct Stage {
    edges: Vec<Edge>,
    choices: Vec<Choice>,
    rows: Vec<Row>,
    /// For each state after the step: its probability on the way down, its value on the way up.
    states: Vec<f64>,
}

pub(super) struct Trial {
    entering: Vec<f64>,
    stages: Vec<Stage>,
    /// For the rows of all stages.
    adversary: Vec<Choice>,
    mean_weights: Vec<f64>,
    iterations: usize,
}

impl Trial {
    pub fn new(
        solved: &Solved,
        potentials: &[Vec<f64>],
        below: usize,
        branch: &[Layer],
        problem: &Problem,
    ) -> Self {
        let entry = &solved.nodes[below];
        let states = 0..entry.states.len();
        let mut reached: Vec<usize> = states
            .filter(|&it| entry.states[it] > NEGLIGIBLE_PROBABILITY)
            .collect();
        let entering = reached.iter().map(|&it| entry.states[it]).collect();
        let mut stages = Vec::new();
        for layer in branch {
            let mut stage;
            (stage, reached) = Stage::new(layer, &reached);
            let per_earned = 1.0 / (DELAYS_PER_POTENTIAL * cost_of_delay(layer, problem));
            stage.rows.extend(layer.ends.iter().map(|end| {
                Row {
                    constant: (entry.earned - solved.ratio * end.benchmark) * per_earned,
                    per_earned,
                    per_state: reached
                        .iter()
                        .map(|&it| end.rests[it] * per_earned)
                        .collect(),
                }
            }));
            let with_origins = potentials.iter().zip(&solved.nodes);
            stage.rows.extend(with_origins.map(|(potential, origin)| {
                Row {
                    constant: dot(potential, &origin.states),
                    per_earned: 0.0,
                    per_state: reached
                        .iter()
                        .map(|&it| -potential[layer.after[it].busy])
                        .collect(),
                }
            }));
            stages.push(stage);
        }
        let rows = stages.iter().map(|stage| stage.rows.len()).sum();
        Self {
            entering,
            stages,
            adversary: even(rows).collect(),
            mean_weights: vec![0.0; rows],
            iterations: 0,
        }
    }

    /// About the nanoseconds that it has taken, counted and not timed.
    pub fn work(&self) -> usize {
        let choices = |it: &Stage| WORK_PER_CHOICE * (it.edges.len() + it.rows.len());
        let products = |it: &Stage| it.rows.len() * it.states.len();
        let per_iteration: usize = self
            .stages
            .iter()
            .map(|it| choices(it) + products(it))
            .sum();
        per_iteration * (self.iterations + SETUP_ITERATIONS)
    }

    /// Plays on, and gives by how much the best reply to the adversary's mean play falls short.
    pub fn play(&mut self, iterations: usize) -> f64 {
        let mut weights = vec![0.0; self.adversary.len()];
        for _ in 0..iterations {
            self.iterations += 1;
            self.find_slacks();
            match_regrets(&mut self.adversary);
            // Later iterations are nearer to the equilibrium, so they count for more.
            let share = 3.0 / (self.iterations as f64 + 2.0);
            for (at, choice) in self.adversary.iter().enumerate() {
                weights[at] = choice.probability;
                self.mean_weights[at] += share * (choice.probability - self.mean_weights[at]);
            }
            self.reply(&weights, match_regrets);
        }
        let best =
            |choices: &mut [Choice]| choices.iter().map(|it| it.payoff).fold(f64::MIN, f64::max);
        -self.reply(&self.mean_weights.clone(), best)
    }

    fn find_slacks(&mut self) {
        let mut before = &self.entering;
        let mut earned = 0.0;
        let mut picks = self.adversary.iter_mut();
        for stage in &mut self.stages {
            stage.states.fill(0.0);
            for (edge, choice) in stage.edges.iter().zip(&stage.choices) {
                let probability = before[edge.from] * choice.probability;
                stage.states[edge.to] += probability;
                earned += probability * edge.reward;
            }
            for (row, pick) in stage.rows.iter().zip(picks.by_ref()) {
                pick.payoff =
                    -(row.constant + row.per_earned * earned + dot(&row.per_state, &stage.states));
            }
            before = &stage.states;
        }
    }

    /// The algorithm's payoff against these weights, when `decide` values each state's choices.
    fn reply(&mut self, weights: &[f64], decide: impl Fn(&mut [Choice]) -> f64) -> f64 {
        let (mut total, mut stake) = (0.0, 0.0);
        let mut weights = weights.iter().rev();
        let mut later: Vec<f64> = Vec::new();
        for stage in self.stages.iter_mut().rev() {
            later.resize(stage.states.len(), 0.0);
            stage.states.copy_from_slice(&later);
            for (row, &weight) in stage.rows.iter().rev().zip(weights.by_ref()) {
                if weight > 0.0 {
                    total += weight * row.constant;
                    stake += weight * row.per_earned;
                    let terms = stage.states.iter_mut().zip(&row.per_state);
                    terms.for_each(|(value, slack)| *value += weight * slack);
                }
            }
            for (edge, choice) in stage.edges.iter().zip(&mut stage.choices) {
                choice.payoff = edge.reward * stake + stage.states[edge.to];
            }
            later.clear();
            let mut first = 0;
            for edges in stage.edges.chunk_by(|a, b| a.from == b.from) {
                later.push(match &mut stage.choices[first..first + edges.len()] {
                    [forced] => forced.payoff,
                    choices => decide(choices),
                });
                first += edges.len();
            }
        }
        total + dot(&later, &self.entering)
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Stage {
    /// Also gives the layer's states that are reached from those in `before`.
    fn new(layer: &Layer, before: &[usize]) -> (Self, Vec<usize>) {
        let (mut edges, mut choices, mut reached) = (Vec::new(), Vec::new(), Vec::new());
        let mut places = vec![None; layer.after.len()];
        let by_state: Vec<_> = layer.moves.chunk_by(|a, b| a.from == b.from).collect();
        for (from, &state) in before.iter().enumerate() {
            choices.extend(even(by_state[state].len()));
            for made in by_state[state] {
                let to = *places[made.to].get_or_insert_with(|| {
                    reached.push(made.to);
                    reached.len() - 1
                });
                let reward = made.reward;
                edges.push(Edge { from, to, reward });
            }
        }
        let stage = Self {
            edges,
            choices,
            rows: Vec::new(),
            states: vec![0.0; reached.len()],
        };
        (stage, reached)
    }
}
