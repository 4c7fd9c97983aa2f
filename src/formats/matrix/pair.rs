//! Both players' payoffs in one cell of a game.

use crate::error::quoted;
use crate::number::{Rational, plain};

#[derive(Clone, Default)]
pub(super) struct Pair {
    pub own: Rational,
    pub other: Rational,
}

/// Checks that every pair has the sum of the first, so that one player's payoffs tell all.
#[derive(Default)]
pub(super) struct ConstantSum(Option<Rational>);

impl ConstantSum {
    /// The first player's payoff, or what is wrong. `row` and `column` count from 0.
    pub fn payoff(&mut self, pair: Pair, row: usize, column: usize) -> Result<Rational, String> {
        let sum = &pair.own + pair.other;
        let first_sum = self.0.get_or_insert_with(|| sum.clone());
        if sum == *first_sum {
            return Ok(pair.own);
        }
        Err(format!(
            "the game is not zero-sum or constant-sum: the payoffs add to {} \
             in row {}, column {}, and to {} in the first cell",
            quoted(&plain(&sum)),
            row + 1,
            column + 1,
            quoted(&plain(first_sum)),
        ))
    }
}
