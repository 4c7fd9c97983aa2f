//! The game in numbers, and each instance's offline optimum.
//!
//! Amounts are whole *gains*: a cost is a negative gain. An instance's *size* is the magnitude of
//! its optimum, and a *score* is a gain over that size. So the algorithm always wants a high score,
//! which is the ratio for rewards and minus the ratio for costs.

use std::ops::Range;

use dashu_base::Abs;

use super::answers::Id;
use super::tree::{ROOT, Tree};
use crate::error::Error;
use crate::number::{IBig, Rational};

#[derive(Clone, Copy)]
pub(super) struct Move {
    pub gain: Id,
    /// The position of the next state in its stage.
    pub to: Id,
}

/// What a node's last request does to the states of its parent. Nodes share stages where they can.
/// A node with no children needs only `closings`.
#[derive(Default)]
pub(super) struct Stage {
    /// For each of the parent's states, the best gain of a move and then the finish.
    pub closings: Vec<Id>,
    /// The moves of all the parent's states, and where those of each state end.
    pub moves: Vec<Move>,
    pub ends: Vec<Id>,
    /// The states that the moves reach, and the gain of finishing in each.
    pub states: Vec<Id>,
    pub finishes: Vec<Id>,
}

impl Stage {
    /// The moves of each of the parent's states.
    pub fn moves_by_state(&self) -> impl Iterator<Item = &[Move]> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        let ranges = starts.zip(&self.ends);
        ranges.map(|(start, &end)| &self.moves[start as usize..end as usize])
    }
}

pub(super) struct Game<'a> {
    pub minimize: bool,
    pub tree: &'a Tree,
    /// The most requests that a sequence has for now, and the most that there are stages for.
    pub horizon: usize,
    pub last_horizon: usize,
    pub stages: Vec<Stage>,
    /// For each node.
    pub stage_of: Vec<Id>,
    pub gains: Vec<IBig>,
    /// For each node up to the horizon. It is an instance unless this is 0.
    sizes: Vec<IBig>,
}

impl<'a> Game<'a> {
    /// The game before its survey.
    pub fn new(minimize: bool, tree: &'a Tree, root: Stage) -> Self {
        Self {
            minimize,
            tree,
            horizon: 0,
            last_horizon: 0,
            stages: vec![root],
            stage_of: vec![0],
            gains: Vec::new(),
            sizes: Vec::new(),
        }
    }

    pub fn sign(&self) -> i8 {
        if self.minimize { -1 } else { 1 }
    }

    /// The ratio of a score, or the score of a ratio.
    pub fn signed(&self, number: &Rational) -> Rational {
        number * IBig::from(self.sign())
    }

    /// The node's children within the horizon.
    pub fn children(&self, node: Id) -> Range<Id> {
        match node < self.tree.levels[self.horizon].start {
            true => self.tree.node(node).children.clone(),
            false => 0..0,
        }
    }

    pub fn instances(&self) -> u64 {
        self.sizes.iter().filter(|size| !size.is_zero()).count() as u64
    }

    pub fn stage(&self, node: Id) -> &Stage {
        &self.stages[self.stage_of[node as usize] as usize]
    }

    pub fn gain(&self, gain: Id) -> &IBig {
        &self.gains[gain as usize]
    }

    pub fn size(&self, node: Id) -> &IBig {
        &self.sizes[node as usize]
    }

    pub fn is_instance(&self, node: Id) -> bool {
        !self.size(node).is_zero()
    }

    /// Moves on to `horizon`, which is 0 or one more than before.
    pub fn reach(&mut self, horizon: usize) {
        let sizes = match horizon {
            0 => vec![self.gain(self.stage(ROOT).finishes[0]).abs()],
            _ => {
                let mut sizes = Vec::new();
                self.add_sizes(ROOT, &[IBig::ZERO], horizon, &mut sizes);
                sizes
            }
        };
        self.sizes.extend(sizes);
        self.horizon = horizon;
    }

    /// The sizes of the nodes that are `steps` below `node`, in order. `best` has the best gain on
    /// the way to each of its states.
    fn add_sizes(&self, node: Id, best: &[IBig], steps: usize, sizes: &mut Vec<IBig>) {
        for child in self.tree.node(node).children.clone() {
            let stage = self.stage(child);
            if steps == 1 {
                let closed = best.iter().zip(&stage.closings);
                let totals = closed.map(|(so_far, &closing)| so_far + self.gain(closing));
                sizes.push(totals.max().expect("there is a state").abs());
                continue;
            }
            let mut after: Vec<Option<IBig>> = vec![None; stage.states.len()];
            for (so_far, moves) in best.iter().zip(stage.moves_by_state()) {
                for step in moves {
                    let reached = &mut after[step.to as usize];
                    *reached = reached.take().max(Some(so_far + self.gain(step.gain)));
                }
            }
            let after: Vec<IBig> = after.into_iter().flatten().collect();
            self.add_sizes(child, &after, steps - 1, sizes);
        }
    }
}

/// The error for a game whose size passes a limit at `horizon`.
pub(super) fn too_large(horizon: usize, size: String) -> Error {
    let problem = format!(
        "at horizon {horizon} it has {size}, which is past the limit; lower the horizon to {}, \
         or have fewer requests or states",
        horizon - 1
    );
    Error::limit("the game", problem)
}
