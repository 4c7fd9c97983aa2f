//! What a forest file holds: arrival histories, with one step to a node.

use crate::number::Rational;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Forest {
    /// A number for each busy time below the longest length. `None` stands for all 0.
    pub potential: Option<Vec<Rational>>,
    /// Each after its parent.
    pub nodes: Vec<Node>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Node {
    /// `None` at time 0.
    pub parent: Option<usize>,
    pub jobs: Vec<Release>,
    pub ends: Vec<End>,
    pub restarts: Vec<Restart>,
}

/// A job that arrives at a node.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Release {
    pub length: u64,
    pub value: Rational,
    /// Whether it stands for as many equal jobs as are needed.
    pub endless: bool,
}

/// The instance that stops at a node.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct End {
    pub weight: Rational,
    /// The value of endless jobs that still arrive at the next step.
    pub flood: Option<Rational>,
}

/// Beginning a forest at the next step, with vastly greater values.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Restart {
    pub forest: usize,
    pub weight: Rational,
}

impl Forest {
    /// Each node's time.
    pub fn times(&self) -> Vec<u64> {
        let mut times: Vec<u64> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            times.push(node.parent.map_or(0, |parent| times[parent] + 1));
        }
        times
    }

    /// The nodes, each followed at once by all that lie below it.
    pub fn depth_first(&self) -> Vec<usize> {
        let mut children = vec![Vec::new(); self.nodes.len()];
        let mut to_visit = Vec::new();
        for (index, node) in self.nodes.iter().enumerate().rev() {
            match node.parent {
                Some(parent) => children[parent].push(index),
                None => to_visit.push(index),
            }
        }
        let mut order = Vec::with_capacity(self.nodes.len());
        while let Some(index) = to_visit.pop() {
            order.push(index);
            to_visit.append(&mut children[index]);
        }
        order
    }
}

impl Node {
    /// The values of its jobs and of its floods.
    pub fn values(&self) -> impl Iterator<Item = &Rational> + Clone {
        let floods = self.ends.iter().filter_map(|end| end.flood.as_ref());
        self.jobs.iter().map(|job| &job.value).chain(floods)
    }
}

/// The path of a node in the file, for a message.
pub(super) fn place(forest: usize, node: usize) -> String {
    format!("forests[{forest}].nodes[{node}]")
}
