//! The rules as the checker sees them: asked afresh, once, and held to what they told the solver.

use std::cell::RefCell;
use std::hash::Hash;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::answers::{Answers, Id};
use super::tree::{ROOT, Tree};
use crate::error::{Error, Result};
use crate::number::Rational;
use crate::rules::Rules;

type Memory<Question, Answer> = RefCell<FxHashMap<Question, Answer>>;
type Moves<R> = Vec<(Rational, <R as Rules>::State)>;

pub(super) struct Replay<'a, R: Rules> {
    first: &'a Answers<'a, R>,
    tree: &'a Tree,
    requests: Memory<Vec<R::Request>, Vec<R::Request>>,
    moves: Memory<(usize, R::State, R::Request), Moves<R>>,
    finishes: Memory<(usize, R::State), Rational>,
}

impl<'a, R: Rules> Replay<'a, R> {
    pub fn new(first: &'a Answers<'a, R>, tree: &'a Tree) -> Self {
        Self {
            first,
            tree,
            requests: Memory::default(),
            moves: Memory::default(),
            finishes: Memory::default(),
        }
    }

    fn same_requests(&self, past: &[R::Request], again: &[R::Request]) -> Option<bool> {
        let request_of = |node: Id| self.tree.node(node).request;
        let mut children = self.tree.node(ROOT).children.clone();
        for request in past {
            let request = self.first.requests.id(request)?;
            let node = children.find(|&child| request_of(child) == request)?;
            children = self.tree.node(node).children.clone();
        }
        let again = again.iter().map(|request| self.first.requests.id(request));
        Some(same_sets(children.map(request_of), again))
    }

    fn same_moves(
        &self,
        (step, state, request): &(usize, R::State, R::Request),
        again: &Moves<R>,
    ) -> Option<bool> {
        let first = self.first;
        let key = (*step, first.states.id(state)?, first.requests.id(request)?);
        let numbered = |(amount, next): &_| first.amounts.id(amount).zip(first.states.id(next));
        let moves = first.options.get(&key)?.moves.iter().copied();
        Some(same_sets(moves, again.iter().map(numbered)))
    }

    fn same_finish(&self, (step, state): &(usize, R::State), again: &Rational) -> Option<bool> {
        let key = (*step, self.first.states.id(state)?);
        Some(self.first.amounts[*self.first.finishes.get(&key)?] == *again)
    }
}

/// `None` in the second answer is something that the first never had.
fn same_sets<T: Ord>(
    first: impl Iterator<Item = T>,
    again: impl Iterator<Item = Option<T>>,
) -> bool {
    let first = first.map(Some).sorted().dedup();
    first.eq(again.sorted().dedup())
}

fn once<Question: Eq + Hash, Answer: Clone>(
    memory: &Memory<Question, Answer>,
    question: Question,
    ask: impl FnOnce() -> Result<Answer>,
    is_same: impl FnOnce(&Question, &Answer) -> Option<bool>,
) -> Result<Answer> {
    if let Some(answer) = memory.borrow().get(&question) {
        return Ok(answer.clone());
    }
    let answer = ask()?;
    if is_same(&question, &answer) != Some(true) {
        let problem = "the rules answered differently when asked again; an answer must depend on \
                       its arguments alone, and equal states must compare equal";
        return Err(Error::invalid("", problem));
    }
    memory.borrow_mut().insert(question, answer.clone());
    Ok(answer)
}

impl<R: Rules> Rules for Replay<'_, R> {
    type State = R::State;
    type Request = R::Request;

    fn minimize(&self) -> bool {
        self.first.rules.minimize()
    }

    fn start(&self) -> R::State {
        self.first.rules.start()
    }

    fn requests(&self, past: &[R::Request]) -> Result<Vec<R::Request>> {
        let ask = || self.first.rules.requests(past);
        let is_same = |past: &Vec<_>, again: &Vec<_>| self.same_requests(past, again);
        once(&self.requests, past.to_vec(), ask, is_same)
    }

    fn moves(&self, step: usize, state: &R::State, request: &R::Request) -> Result<Moves<R>> {
        let question = (step, state.clone(), request.clone());
        let ask = || self.first.rules.moves(step, state, request);
        once(&self.moves, question, ask, |it, again| {
            self.same_moves(it, again)
        })
    }

    fn finish(&self, step: usize, state: &R::State) -> Result<Rational> {
        let question = (step, state.clone());
        let ask = || self.first.rules.finish(step, state);
        once(&self.finishes, question, ask, |it, again| {
            self.same_finish(it, again)
        })
    }

    fn request_label(&self, request: &R::Request) -> String {
        self.first.rules.request_label(request)
    }
}
