//! The best reply to a distribution over sequences of requests, by backward induction.
//!
//! An instance's *stake* is its weight over its optimum, so an algorithm's mean ratio is the sum of
//! each stake times what it gets there. Instances that begin alike get the same moves, and that is
//! all that being online means. Every move comes from the rules, and none from the file.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::error::{Error, Result, quoted};
use crate::number::{Rational, bits};
use crate::rules::{Rules, ask};
use crate::work::{Work, footprint};

/// The work allowed, in operations on short fractions. It is about a minute.
const MAX_WORK: u64 = 60_000_000;
/// An operation on fractions of this many bits counts twice, and longer ones by the square.
const SHORT_BITS: u64 = 256;
/// Writing a label counts once more for each time that it has this many characters.
const SHORT_LABEL: u64 = 8;
/// The bytes that the moves along one instance may take, with their states.
const MAX_BYTES: u64 = 1 << 30;

type ByState<R> = FxHashMap<<R as Rules>::State, Rational>;

/// The best that can be done on the instances that begin in one way.
struct Reply<R: Rules> {
    /// The sum of their stakes.
    stake: Rational,
    /// From each state, the best sum of stake times what is still to come.
    values: ByState<R>,
}

struct Checker<'a, R: Rules> {
    rules: &'a R,
    instances: &'a [(Rational, Vec<String>)],
    past: Vec<R::Request>,
    work: Work,
    bytes: Work,
}

pub(super) fn best_reply<R: Rules>(
    rules: &R,
    instances: &[(Rational, Vec<String>)],
) -> Result<Rational> {
    let mut checker = Checker {
        rules,
        instances,
        past: Vec::new(),
        work: Work(MAX_WORK),
        bytes: Work(MAX_BYTES),
    };
    let start = rules.start();
    let offline = ByState::<R>::from_iter([(start.clone(), Rational::ZERO)]);
    let reply = checker.reply((0..instances.len()).collect(), &offline)?;
    Ok(reply.values[&start].clone())
}

impl<R: Rules> Checker<'_, R> {
    /// The reply to the instances that begin with `self.past`. `offline` has every state that can
    /// be reached by then, with the best amount on the way to it.
    fn reply(&mut self, instances: Vec<usize>, offline: &ByState<R>) -> Result<Reply<R>> {
        let mut ending = Vec::new();
        let mut by_next_request: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for index in instances {
            match self.instances[index].1.get(self.past.len()) {
                Some(label) => by_next_request.entry(label).or_default().push(index),
                None => ending.push(index),
            }
        }
        let mut reply = self.reply_to_an_end(&ending, offline)?;
        if by_next_request.is_empty() {
            return Ok(reply);
        }

        for (request, instances) in self.requests_named(by_next_request)? {
            let bytes_left = self.bytes.clone();
            let branch = self.reply_to_a_request(&request, instances, offline)?;
            self.bytes = bytes_left;
            reply.stake += branch.stake;
            for (state, value) in branch.values {
                *reply.values.entry(state).or_default() += value;
            }
        }
        Ok(reply)
    }

    /// Each group of instances, with the request that its label names.
    fn requests_named(
        &mut self,
        by_label: BTreeMap<&str, Vec<usize>>,
    ) -> Result<Vec<(R::Request, Vec<usize>)>> {
        let requests = ask::requests(self.rules, &self.past)?;
        let labels = ask::labels(self.rules, &requests);
        self.spend(
            labels
                .iter()
                .map(|label| 1 + label.len() as u64 / SHORT_LABEL)
                .sum(),
        )?;
        let allowed: FxHashMap<_, _> = labels.iter().map(String::as_str).zip(requests).collect();
        let mut groups = Vec::new();
        for (label, instances) in by_label {
            let Some(request) = allowed.get(label) else {
                let place = format!("instances[{}].requests[{}]", instances[0], self.past.len());
                let problem = format!("the rules do not allow {} there", quoted(label));
                return Err(Error::invalid(place, problem));
            };
            groups.push((request.clone(), instances));
        }
        Ok(groups)
    }

    /// The reply to the instances that end here, of which there may be none.
    fn reply_to_an_end(&mut self, ending: &[usize], offline: &ByState<R>) -> Result<Reply<R>> {
        let mut reply = Reply {
            stake: Rational::ZERO,
            values: ByState::<R>::default(),
        };
        let Some(first) = ending.first() else {
            return Ok(reply);
        };
        let mut totals = Vec::new();
        for (state, so_far) in offline {
            let amount = ask::finish(self.rules, self.past.len(), state)?;
            totals.push(so_far + &amount);
            reply.values.insert(state.clone(), amount);
        }
        let optimum = self.best(totals)?;
        if optimum.is_zero() {
            let problem = "its optimum is 0, so it has no ratio; leave it out";
            return Err(Error::invalid(format!("instances[{first}]"), problem));
        }
        for &index in ending {
            reply.stake += &self.instances[index].0 / &optimum;
        }
        for value in reply.values.values_mut() {
            *value *= &reply.stake;
        }
        Ok(reply)
    }

    /// The reply to the instances that go on with `request`.
    fn reply_to_a_request(
        &mut self,
        request: &R::Request,
        instances: Vec<usize>,
        offline: &ByState<R>,
    ) -> Result<Reply<R>> {
        let mut moves_by_state = Vec::new();
        let mut offline_after = ByState::<R>::default();
        for (state, so_far) in offline {
            let moves = ask::moves(self.rules, self.past.len(), state, request)?;
            for (amount, next) in &moves {
                let other_way = offline_after.remove(next);
                let is_new = other_way.is_none();
                let best = self.best([so_far + amount].into_iter().chain(other_way))?;
                self.hold(footprint(next) + footprint(&best), is_new)?;
                offline_after.insert(next.clone(), best);
            }
            moves_by_state.push((state, moves));
        }

        self.past.push(request.clone());
        let after = self.reply(instances, &offline_after)?;
        self.past.pop();

        let mut values = ByState::<R>::default();
        for (state, moves) in moves_by_state {
            let worth = |(amount, next)| amount * &after.stake + &after.values[&next];
            values.insert(state.clone(), self.best(moves.into_iter().map(worth))?);
        }
        Ok(Reply { values, ..after })
    }

    fn spend(&mut self, work: u64) -> Result<()> {
        self.work.spend(work).ok_or_else(past_limit)
    }

    /// Counts the memory of a move. A new state is also a key of `offline`, and of a reply.
    fn hold(&mut self, bytes: u64, is_new: bool) -> Result<()> {
        let copies = if is_new { 3 } else { 1 };
        self.bytes.spend(copies * bytes).ok_or_else(past_limit)
    }

    /// The greatest reward or the least cost. All work passes through here, so it is counted here.
    fn best(&mut self, amounts: impl IntoIterator<Item = Rational>) -> Result<Rational> {
        let is_cost = self.rules.minimize();
        let mut best: Option<Rational> = None;
        for amount in amounts {
            self.spend(1 + bits(&amount).pow(2) / SHORT_BITS.pow(2))?;
            best = Some(match best {
                None => amount,
                Some(best) if is_cost => best.min(amount),
                Some(best) => best.max(amount),
            });
        }
        Ok(best.expect("there is always a state, and each has a move"))
    }
}

fn past_limit() -> Error {
    let problem =
        "checking them is past the limit on work or memory; use fewer or shorter instances";
    Error::limit("instances", problem)
}
