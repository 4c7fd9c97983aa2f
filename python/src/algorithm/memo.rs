//! The moves that an algorithm has made, as a decision tree for each of its memories.
//!
//! A step lies below all the questions that the algorithm asked on its way to it, and below the
//! sides of the coins that it tossed. A turn that gives the same answers reaches that step, and the
//! algorithm could not have done anything else there.

use std::collections::{HashMap, HashSet};

use super::live_turn::{Coin, LiveTurn};
use super::memory::Memory;
use super::question::{Answer, JobName, Question};

/// Past about this many bytes everything is forgotten, and learned again as it is needed.
const CAPACITY: usize = 256 << 20;
/// A node, and its entry among its parent's children.
const NODE_BYTES: usize = size_of::<Node>() + size_of::<(Answer, Position)>();
/// A snapshot holds its contents about this often: as objects, and as a key in each language.
const COPIES_IN_A_SNAPSHOT: usize = 3;

/// What an algorithm does next in a turn.
#[derive(Clone)]
pub enum Step {
    Toss(Coin),
    /// It starts a job or idles for a step, and the turn is over.
    Move {
        job: Option<JobName>,
        memory: Memory,
    },
}

/// A node of the tree. It lasts until the next turn starts.
#[derive(Clone, Copy)]
pub struct Position(usize);

enum Content {
    /// No turn has come this far yet.
    Unknown,
    Question(Question),
    Step(Step),
}

struct Node {
    content: Content,
    parent: Option<Position>,
    /// Sorted by the answer, or by the side of the coin.
    children: Vec<(Answer, Position)>,
}

#[derive(Default)]
pub struct Memo {
    nodes: Vec<Node>,
    roots: HashMap<Memory, Position>,
    snapshot_bytes: usize,
    steps_learned: u64,
}

impl Memo {
    /// How many steps were ever added.
    pub fn steps_learned(&self) -> u64 {
        self.steps_learned
    }

    /// Where a turn with this memory starts.
    pub fn start(&mut self, memory: &Memory) -> Position {
        if self.nodes.len() * NODE_BYTES + self.snapshot_bytes > CAPACITY {
            *self = Self {
                steps_learned: self.steps_learned,
                ..Self::default()
            };
        }
        if let Some(root) = self.roots.get(memory) {
            return *root;
        }
        let root = self.add_node(None);
        self.roots.insert(memory.clone(), root);
        self.snapshot_bytes += COPIES_IN_A_SNAPSHOT * memory.key().len();
        root
    }

    /// Answers questions until it comes to a step, or to a place where no turn has been.
    pub fn recall(&mut self, position: &mut Position, live: &LiveTurn) -> Option<Step> {
        loop {
            match &self.nodes[position.0].content {
                Content::Unknown => return None,
                Content::Step(step) => return Some(step.clone()),
                Content::Question(question) => {
                    *position = self.child(*position, question.answer(live));
                }
            }
        }
    }

    /// Goes on from where `recall` failed: adds the questions not yet asked, and then the step.
    pub fn remember(
        &mut self,
        mut position: Position,
        questions: &[Question],
        live: &LiveTurn,
        step: Step,
    ) -> Position {
        let mut asked = self.questions_above(position);
        for &question in questions {
            if asked.insert(question) {
                self.nodes[position.0].content = Content::Question(question);
                position = self.child(position, question.answer(live));
            }
        }
        if let Step::Move { memory, .. } = &step {
            self.snapshot_bytes += COPIES_IN_A_SNAPSHOT * memory.key().len();
        }
        self.nodes[position.0].content = Content::Step(step);
        self.steps_learned += 1;
        position
    }

    pub fn after_toss(&mut self, position: Position, side: usize) -> Position {
        self.child(position, Some(side as u64))
    }

    fn questions_above(&self, mut position: Position) -> HashSet<Question> {
        let mut questions = HashSet::new();
        while let Some(parent) = self.nodes[position.0].parent {
            if let Content::Question(question) = self.nodes[parent.0].content {
                questions.insert(question);
            }
            position = parent;
        }
        questions
    }

    /// The node that this answer leads to, which is made if it is new.
    fn child(&mut self, parent: Position, answer: Answer) -> Position {
        let children = &self.nodes[parent.0].children;
        match children.binary_search_by_key(&answer, |child| child.0) {
            Ok(at) => children[at].1,
            Err(at) => {
                let child = self.add_node(Some(parent));
                let children = &mut self.nodes[parent.0].children;
                // Most nodes only ever have one child.
                children.reserve_exact(1);
                children.insert(at, (answer, child));
                child
            }
        }
    }

    fn add_node(&mut self, parent: Option<Position>) -> Position {
        self.nodes.push(Node {
            content: Content::Unknown,
            parent,
            children: Vec::new(),
        });
        Position(self.nodes.len() - 1)
    }
}
