//! Random branches to try: made up, or copied from elsewhere in the forest.

use rand::Rng;
use rand::distr::Distribution;
use rand::distr::weighted::WeightedIndex;
use rand::seq::IndexedRandom;

use super::draft::Branch;
use super::layer::Job;
use super::problem::Problem;
use super::solved::Solved;
use super::tune::rounded;

/// The most steps with arrivals in one branch.
const MAX_ARRIVALS: usize = 4;
/// The chance that a branch is a copy, and that a copy goes beside its model as a rival.
const COPIED: f64 = 0.6;
const BESIDE_ITS_MODEL: f64 = 0.2;
/// The chance that a copy's values change from one arrival on, and by what logarithm at most.
const RESCALED: f64 = 0.4;
const RESCALING: f64 = 0.15;
/// The chance that a copy which came out short gets a made-up job.
const EXTENDED: f64 = 0.5;
/// The chance that a made-up job comes in the very next step.
const AT_ONCE: f64 = 0.3;
/// The chance that a made-up job is endless, if it is of the longest length and if not.
const ENDLESS_IF_LONG: f64 = 0.15;
const ENDLESS_IF_SHORT: f64 = 0.7;

pub(super) struct Nursery<'a> {
    solved: &'a Solved,
    problem: &'a Problem<'a>,
    /// Draws a node, and an important one more often.
    nodes: WeightedIndex<f64>,
    children: Vec<Vec<usize>>,
}

impl<'a> Nursery<'a> {
    /// `None` if no node has any weight.
    pub fn new(solved: &'a Solved, problem: &'a Problem) -> Option<Self> {
        let mut children = vec![Vec::new(); solved.nodes.len()];
        for (index, node) in solved.draft.nodes.iter().enumerate() {
            if let Some(parent) = node.parent.filter(|_| solved.importance[index] > 0.0) {
                children[parent].push(index);
            }
        }
        let chances = solved.importance.iter().map(|it| it.sqrt());
        Some(Self {
            solved,
            problem,
            nodes: WeightedIndex::new(chances).ok()?,
            children,
        })
    }

    /// A node, and a branch to put below it.
    pub fn draw(&self, random: &mut impl Rng) -> (usize, Branch) {
        let mut below = self.nodes.sample(random);
        let arrivals = random.random_range(1..=MAX_ARRIVALS);
        let mut branch = Branch::new();
        let model = random
            .random_bool(COPIED)
            .then(|| self.model(random))
            .flatten();
        if let Some(model) = model {
            if random.random_bool(BESIDE_ITS_MODEL) {
                below = self.solved.draft.nodes[model].parent.unwrap_or(below);
            }
            branch = self.copy(model, below, arrivals, random);
        } else {
            for _ in 0..arrivals.min(MAX_ARRIVALS - 1) {
                self.extend(&mut branch, below, random);
            }
        }
        let wait = self.wait(below, random);
        let quiet = |steps| std::iter::repeat_n(Vec::new(), steps);
        (
            below,
            quiet(wait)
                .chain(branch)
                .chain(quiet(self.problem.k))
                .collect(),
        )
    }

    /// The quiet steps before a branch. There are none where the forest has them already.
    fn wait(&self, below: usize, random: &mut impl Rng) -> usize {
        let nodes = &self.solved.draft.nodes;
        let has_quiet_child = self.children[below]
            .iter()
            .any(|&it| nodes[it].jobs.is_empty());
        if has_quiet_child || nodes[below].parent.is_none() {
            return 0;
        }
        random.random_range(0..=self.problem.k)
    }

    /// A node at which something arrives.
    fn model(&self, random: &mut impl Rng) -> Option<usize> {
        let draft = &self.solved.draft;
        let mut path = draft.path_up(self.nodes.sample(random));
        path.find(|&node| !draft.nodes[node].jobs.is_empty())
    }

    /// A path down from `model`, scaled to follow `below`, and perhaps a little changed.
    fn copy(&self, model: usize, below: usize, arrivals: usize, random: &mut impl Rng) -> Branch {
        let Solved { draft, layers, .. } = self.solved;
        let above_model = draft.nodes[model].parent.unwrap_or(model);
        let mut scale = layers[below].top_value() / layers[above_model].top_value();
        let mut branch = Branch::new();
        let mut next = Some(model);
        let mut copied = 0;
        while let Some(node) = next.filter(|_| copied < arrivals) {
            let mut jobs = draft.nodes[node].jobs.clone();
            if !jobs.is_empty() {
                copied += 1;
                if random.random_bool(RESCALED) {
                    scale *= random.random_range(-RESCALING..RESCALING).exp();
                }
            }
            for job in &mut jobs {
                job.value = rounded(job.value * scale, self.problem);
            }
            branch.push(jobs);
            let chance = |child: &usize| self.solved.importance[*child].sqrt();
            next = self.children[node]
                .choose_weighted(random, chance)
                .ok()
                .copied();
        }
        while branch.last().is_some_and(Vec::is_empty) {
            branch.pop();
        }
        if copied < arrivals && random.random_bool(EXTENDED) {
            self.extend(&mut branch, below, random);
        }
        branch
    }

    /// Adds one made-up job, a few steps after the last.
    fn extend(&self, branch: &mut Branch, below: usize, random: &mut impl Rng) {
        let problem = self.problem;
        let values = branch.iter().flatten().map(|job| job.value);
        let top = values.fold(self.solved.layers[below].top_value(), f64::max);
        let length = any_length(problem, random);
        let endless = if length == problem.k {
            ENDLESS_IF_LONG
        } else {
            ENDLESS_IF_SHORT
        };
        let job = Job {
            length,
            value: rounded(top * any_growth(random).exp(), problem),
            endless: random.random_bool(endless),
        };
        let gap = match branch.len() {
            0 => 1,
            _ if random.random_bool(AT_ONCE) => 1,
            _ => random.random_range(0..=problem.k + 1),
        };
        branch.resize(branch.len() + gap, Vec::new());
        if let Some(last) = branch.last_mut() {
            last.push(job);
        }
    }
}

/// The longest length half of the time, and otherwise mostly one that does not divide it.
fn any_length(problem: &Problem, random: &mut impl Rng) -> usize {
    let any = problem
        .question
        .lengths
        .as_slice()
        .choose(random)
        .map(|&it| it as usize);
    let length = match random.random_range(0..10) {
        0..5 => None,
        5..9 => problem.misfits().choose(random).copied().or(any),
        _ => any,
    };
    length.unwrap_or(problem.k)
}

/// The logarithm of a new value over the best so far: a tie, a near tie, a fall, or mostly a rise.
fn any_growth(random: &mut impl Rng) -> f64 {
    match random.random_range(0..10) {
        0 => 0.0,
        1..3 => 10f64.powf(random.random_range(-3.0..-0.7)),
        3 => random.random_range(-0.4..0.0),
        _ => random.random_range(0.1..0.8),
    }
}
