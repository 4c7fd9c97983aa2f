//! Forests in floats, before they have weights.

use super::layer::Job;
use super::problem::Problem;
use crate::certificate::ForestCertificate;
use crate::number::{Rational, to_float};

/// The arrivals at each of some steps in a row.
pub(super) type Branch = Vec<Vec<Job>>;

#[derive(Clone)]
pub(super) struct Node {
    pub forest: usize,
    /// `None` for a forest's origin, which stands before time 0.
    pub parent: Option<usize>,
    pub jobs: Vec<Job>,
    /// For each job, the last change of its value's logarithm, or 0.
    pub steps: Vec<f64>,
    /// For how many rounds in a row it has had no weight.
    pub idle_rounds: usize,
    /// Whether it stays in any case.
    pub is_pinned: bool,
}

#[derive(Clone)]
pub(super) struct Draft {
    /// For each forest. There are none if nothing restarts, and then there is one forest.
    pub potentials: Vec<Vec<Rational>>,
    /// Each after its parent.
    pub nodes: Vec<Node>,
}

impl Node {
    fn new(forest: usize, parent: Option<usize>, jobs: Vec<Job>) -> Self {
        Self {
            forest,
            parent,
            steps: vec![0.0; jobs.len()],
            jobs,
            idle_rounds: 0,
            is_pinned: parent.is_none(),
        }
    }
}

impl Draft {
    /// Forests with nothing but their origins. Node `r` is the origin of forest `r`.
    pub fn new(potentials: Vec<Vec<Rational>>) -> Self {
        let origins = (0..potentials.len().max(1)).map(|it| Node::new(it, None, Vec::new()));
        Self {
            nodes: origins.collect(),
            potentials,
        }
    }

    pub fn forest_count(&self) -> usize {
        self.potentials.len().max(1)
    }

    pub fn float_potentials(&self) -> Vec<Vec<f64>> {
        let floats = |potential: &Vec<Rational>| potential.iter().map(to_float).collect();
        self.potentials.iter().map(floats).collect()
    }

    /// The child with these arrivals, which is added if need be. Equal histories have to share
    /// their node, or the algorithm could tell them apart.
    fn child(&mut self, parent: usize, jobs: &[Job]) -> usize {
        let is_same = |node: &Node| node.parent == Some(parent) && node.jobs == jobs;
        if let Some(offset) = self.nodes[parent..].iter().position(is_same) {
            return parent + offset;
        }
        let forest = self.nodes[parent].forest;
        self.nodes
            .push(Node::new(forest, Some(parent), jobs.to_vec()));
        self.nodes.len() - 1
    }

    /// Adds a branch below a node, and gives its last node.
    pub fn add(&mut self, below: usize, branch: &[Vec<Job>]) -> usize {
        branch
            .iter()
            .fold(below, |parent, jobs| self.child(parent, jobs))
    }

    /// Adds a certificate's histories, each to the forest with its potential or else to the last.
    pub fn add_histories(&mut self, certificate: &ForestCertificate, problem: &Problem) {
        for forest in &certificate.forests {
            let mut potentials = self.potentials.iter();
            let same = potentials.position(|it| Some(it) == forest.potential.as_ref());
            let origin = same.unwrap_or(self.forest_count() - 1);
            let mut places: Vec<usize> = Vec::new();
            for node in &forest.nodes {
                let jobs = node.jobs.iter().map(|job| Job {
                    length: job.length as usize,
                    value: problem.within_spread(to_float(&job.value)),
                    endless: job.endless,
                });
                let parent = node.parent.map_or(origin, |parent| places[parent]);
                places.push(self.child(parent, &jobs.collect::<Vec<_>>()));
            }
        }
    }

    /// The node and its ancestors, without the origin.
    pub fn path_up(&self, node: usize) -> impl Iterator<Item = usize> {
        let path = std::iter::successors(Some(node), |&node| self.nodes[node].parent);
        path.filter(|&node| self.nodes[node].parent.is_some())
    }

    /// Keeps the origins, the wanted nodes and their ancestors.
    pub fn retain(&mut self, mut wanted: Vec<bool>) {
        for (index, node) in self.nodes.iter().enumerate().rev() {
            match node.parent {
                Some(parent) => wanted[parent] |= wanted[index],
                None => wanted[index] = true,
            }
        }
        let mut places = Vec::with_capacity(wanted.len());
        for (mut node, is_wanted) in std::mem::take(&mut self.nodes).into_iter().zip(wanted) {
            places.push(self.nodes.len());
            if is_wanted {
                node.parent = node.parent.map(|parent| places[parent]);
                self.nodes.push(node);
            }
        }
    }
}
