//! Asking the rules, and refusing an answer that makes no sense. An error says what was asked.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Rules;
use crate::error::{Error, Result, quoted};
use crate::number::{Rational, bits, plain};

/// About 10,000 digits.
pub(crate) const MAX_AMOUNT_BITS: u64 = 1 << 15;

/// The requests that may follow `past`, each once.
pub(crate) fn requests<R: Rules>(rules: &R, past: &[R::Request]) -> Result<Vec<R::Request>> {
    let requests = rules
        .requests(past)
        .map_err(|error| error.within(place_of_requests(rules, past)))?;
    let mut seen = FxHashSet::default();
    let is_new = |request: &R::Request| seen.insert(request.clone());
    Ok(requests.into_iter().filter(is_new).collect())
}

pub(crate) fn moves<R: Rules>(
    rules: &R,
    step: usize,
    state: &R::State,
    request: &R::Request,
) -> Result<Vec<(Rational, R::State)>> {
    let checked = || {
        let moves = rules.moves(step, state, request)?;
        if moves.is_empty() {
            let problem = "there is no move; give at least one, even if it changes nothing";
            return Err(Error::invalid("", problem));
        }
        for (amount, _) in &moves {
            check_amount(amount)?;
        }
        Ok(moves)
    };
    checked().map_err(|error| error.within(place_of_moves(rules, step, state, request)))
}

pub(crate) fn finish<R: Rules>(rules: &R, step: usize, state: &R::State) -> Result<Rational> {
    let checked = || {
        let amount = rules.finish(step, state)?;
        check_amount(&amount)?;
        Ok(amount)
    };
    checked().map_err(|error: Error| error.within(place_of_finish::<R>(step, state)))
}

fn check_amount(amount: &Rational) -> Result<()> {
    if bits(amount) > MAX_AMOUNT_BITS {
        let problem = format!("an amount is past the limit of {MAX_AMOUNT_BITS} bits; shorten it");
        return Err(Error::limit("", problem));
    }
    if *amount < Rational::ZERO {
        let shown = quoted(&plain(amount));
        let problem = format!("the amount {shown} is negative; for costs, set minimize");
        return Err(Error::invalid("", problem));
    }
    Ok(())
}

/// A name for each of the requests that may come next. Namesakes are numbered, so that a file can
/// tell them apart.
pub(crate) fn labels<R: Rules>(rules: &R, requests: &[R::Request]) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let distinct = |name: String| {
        let mut label = name.clone();
        if taken.contains(&label) {
            label = format!("{name} #{}", taken.len() + 1);
        }
        while !taken.insert(label.clone()) {
            label.push('\'');
        }
        label
    };
    let names = requests.iter().map(|request| rules.request_label(request));
    names.map(distinct).collect_vec()
}

pub(crate) fn place_of_requests<R: Rules>(rules: &R, past: &[R::Request]) -> String {
    let Some(last) = past.last() else {
        return "requests at step 0".into();
    };
    let last = quoted(&rules.request_label(last));
    format!("requests at step {}, after request {last}", past.len())
}

pub(crate) fn place_of_moves<R: Rules>(
    rules: &R,
    step: usize,
    state: &R::State,
    request: &R::Request,
) -> String {
    let state = quoted(&format!("{state:?}"));
    let request = quoted(&rules.request_label(request));
    format!("moves at step {step}, state {state}, request {request}")
}

pub(crate) fn place_of_finish<R: Rules>(step: usize, state: &R::State) -> String {
    let state = quoted(&format!("{state:?}"));
    format!("finish at step {step}, state {state}")
}
