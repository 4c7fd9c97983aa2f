//! All sequences of requests, as a tree. Shorter sequences have lower numbers, so the game at a
//! smaller horizon is the nodes up to some number.

use std::iter::successors;
use std::ops::Range;

use itertools::Itertools;

use super::answers::{Answers, Id};
use crate::error::{Error, Result};
use crate::monitor::Monitor;
use crate::rules::{MAX_SEQUENCES, MAX_STEPS, Rules, ask};

/// The empty sequence.
pub(super) const ROOT: Id = 0;
/// The most requests in all sequences together, since the rules are shown each sequence whole.
const MAX_TOTAL_LENGTH: usize = 50_000_000;
/// So small a game is solved even after a stop, so that there is a bound to give.
const SEQUENCES_BEFORE_A_STOP: Id = 30;

pub(super) struct Node {
    pub parent: Id,
    /// The last request.
    pub request: Id,
    pub children: Range<Id>,
}

pub(super) struct Tree {
    nodes: Vec<Node>,
    /// The nodes with 0, 1, … requests.
    pub levels: Vec<Range<Id>>,
}

impl Tree {
    /// Lists the sequences level by level. If the monitor stops it, the last levels are missing.
    pub fn new<R: Rules>(answers: &mut Answers<R>, monitor: &Monitor) -> Result<Self> {
        let root = Node {
            parent: ROOT,
            request: 0,
            children: 0..0,
        };
        let mut level = ROOT..ROOT + 1;
        let mut tree = Self {
            nodes: vec![root],
            levels: Vec::new(),
        };
        let mut total_length = 0;
        while !level.is_empty() {
            let step = tree.levels.len();
            if step > MAX_STEPS {
                let problem = format!(
                    "a sequence goes on past {MAX_STEPS} requests, which is the limit; \
                     the game ends only where there is no request, so give none sooner"
                );
                return Err(Error::limit("requests", problem));
            }
            monitor.report(0.0, &format!("listing step {step}"));
            tree.levels.push(level.clone());
            for node in level.clone() {
                if monitor.is_stopped() && tree.may_stop_after(step) {
                    return Ok(tree);
                }
                total_length += (step + 1) * tree.add_children(node, answers)?;
                if tree.nodes.len() - 1 > MAX_SEQUENCES || total_length > MAX_TOTAL_LENGTH {
                    return Err(tree.too_large(step));
                }
            }
            level = level.end..tree.nodes.len() as Id;
        }
        Ok(tree)
    }

    /// Gives their number.
    fn add_children<R: Rules>(&mut self, parent: Id, answers: &mut Answers<R>) -> Result<usize> {
        let past = self.path(parent).into_iter();
        let past = past.map(|node| answers.requests[self.node(node).request].clone());
        let requests = ask::requests(answers.rules, &past.collect_vec())?;
        let (first, count) = (self.nodes.len(), requests.len());
        self.nodes[parent as usize].children = first as Id..(first + count) as Id;
        self.nodes.extend(requests.into_iter().map(|request| Node {
            parent,
            request: answers.requests.add(request),
            children: 0..0,
        }));
        Ok(count)
    }

    fn too_large(&self, step: usize) -> Error {
        let problem = format!(
            "it has {} sequences of up to {step} requests, and at least {} with one more. The \
             limits are {MAX_SEQUENCES} sequences, and {MAX_TOTAL_LENGTH} requests in all of \
             them; end the game after {step} requests or fewer, or offer fewer at each step",
            self.levels[step].end - 1,
            self.nodes.len() - 1
        );
        Error::limit("the game", problem)
    }

    /// Whether a stop may give up all that is past `horizon`.
    pub fn may_stop_after(&self, horizon: usize) -> bool {
        self.levels[horizon].end > SEQUENCES_BEFORE_A_STOP
    }

    pub fn node(&self, node: Id) -> &Node {
        &self.nodes[node as usize]
    }

    /// The nodes on the way to this one, itself included and the root not.
    pub fn path(&self, node: Id) -> Vec<Id> {
        let upward = successors(Some(node), |&node| Some(self.node(node).parent));
        let mut path = upward.take_while(|&node| node != ROOT).collect_vec();
        path.reverse();
        path
    }
}
