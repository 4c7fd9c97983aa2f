//! What the rules have answered. The solver asks each question once, and then works with numbers.

use std::hash::Hash;
use std::ops::Index;

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::number::Rational;
use crate::rules::{Rules, ask};
use crate::work::footprint;

/// The number of a state, a request, an amount or a node.
pub(super) type Id = u32;

/// Distinct items, numbered as they come.
pub(super) struct Numbered<T> {
    items: Vec<T>,
    ids: FxHashMap<T, Id>,
    bytes: u64,
}

impl<T: Clone + Eq + Hash> Numbered<T> {
    pub fn new() -> Self {
        Self {
            items: Vec::new(),
            ids: FxHashMap::default(),
            bytes: 0,
        }
    }

    pub fn add(&mut self, item: T) -> Id {
        self.id(&item).unwrap_or_else(|| {
            let id = self.items.len() as Id;
            self.bytes += 2 * footprint(&item);
            self.items.push(item.clone());
            self.ids.insert(item, id);
            id
        })
    }

    pub fn id(&self, item: &T) -> Option<Id> {
        self.ids.get(item).copied()
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }
}

impl<T> Index<Id> for Numbered<T> {
    type Output = T;
    fn index(&self, id: Id) -> &T {
        &self.items[id as usize]
    }
}

/// What a state can do about a request.
pub(super) struct Options {
    /// Each is an amount and the next state.
    pub moves: Vec<(Id, Id)>,
    /// The best that a move and then the finish add up to.
    pub closing: Id,
}

pub(super) struct Answers<'a, R: Rules> {
    pub rules: &'a R,
    pub states: Numbered<R::State>,
    pub requests: Numbered<R::Request>,
    pub amounts: Numbered<Rational>,
    /// By step, state and request.
    pub options: FxHashMap<(usize, Id, Id), Options>,
    /// By step and state.
    pub finishes: FxHashMap<(usize, Id), Id>,
    /// How many moves the rules have given in all.
    pub moves: usize,
}

impl<'a, R: Rules> Answers<'a, R> {
    pub fn new(rules: &'a R) -> Self {
        Self {
            rules,
            states: Numbered::new(),
            requests: Numbered::new(),
            amounts: Numbered::new(),
            options: FxHashMap::default(),
            finishes: FxHashMap::default(),
            moves: 0,
        }
    }

    /// About the memory that the states and amounts take.
    pub fn bytes(&self) -> u64 {
        self.states.bytes + self.amounts.bytes
    }

    pub fn options(&mut self, step: usize, state: Id, request: Id) -> Result<&Options> {
        let key = (step, state, request);
        if !self.options.contains_key(&key) {
            let options = self.ask_options(step, state, request)?;
            self.moves += options.moves.len();
            self.options.insert(key, options);
        }
        Ok(&self.options[&key])
    }

    fn ask_options(&mut self, step: usize, state: Id, request: Id) -> Result<Options> {
        let (state, request) = (&self.states[state], &self.requests[request]);
        let mut moves = Vec::new();
        let mut totals = Vec::new();
        for (amount, next) in ask::moves(self.rules, step, state, request)? {
            let next = self.states.add(next);
            let finish = self.finish(step + 1, next)?;
            totals.push(&amount + &self.amounts[finish]);
            moves.push((self.amounts.add(amount), next));
        }
        let best = match self.rules.minimize() {
            true => totals.into_iter().min(),
            false => totals.into_iter().max(),
        };
        let closing = self.amounts.add(best.expect("there is a move"));
        Ok(Options { moves, closing })
    }

    pub fn finish(&mut self, step: usize, state: Id) -> Result<Id> {
        if let Some(&amount) = self.finishes.get(&(step, state)) {
            return Ok(amount);
        }
        let amount = ask::finish(self.rules, step, &self.states[state])?;
        let amount = self.amounts.add(amount);
        self.finishes.insert((step, state), amount);
        Ok(amount)
    }
}
