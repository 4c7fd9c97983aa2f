//! Games under other rules: story scheduling with `variant`'s flags, and rules of one's own.

mod own_rules;
mod refusals;
mod stories;

use storybound::rules::Rules;
use storybound::{Rational, Result};

type Moves = Vec<(Rational, u8)>;

/// Rules from three closures.
struct Made<'a> {
    minimize: bool,
    requests: &'a dyn Fn(&[u8]) -> Vec<u8>,
    moves: &'a dyn Fn(usize, u8, u8) -> Moves,
    finish: &'a dyn Fn(usize, u8) -> Rational,
}

/// Three steps of two requests, each of which earns 1.
const PLAIN: Made = Made {
    minimize: false,
    requests: &|past| if past.len() < 3 { vec![0, 1] } else { vec![] },
    moves: &|_, _, _| vec![(Rational::ONE, 0)],
    finish: &|_, _| Rational::ZERO,
};

impl Rules for Made<'_> {
    type State = u8;
    type Request = u8;
    fn minimize(&self) -> bool {
        self.minimize
    }
    fn start(&self) -> u8 {
        0
    }
    fn requests(&self, past: &[u8]) -> Result<Vec<u8>> {
        Ok((self.requests)(past))
    }
    fn moves(&self, step: usize, state: &u8, request: &u8) -> Result<Moves> {
        Ok((self.moves)(step, *state, *request))
    }
    fn finish(&self, step: usize, state: &u8) -> Result<Rational> {
        Ok((self.finish)(step, *state))
    }
}
