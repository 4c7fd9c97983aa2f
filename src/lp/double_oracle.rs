//! The exact value of a game with too many rows to list, by the double oracle method.
//!
//! Solve the matrix game between the columns and the few rows known so far. The row player can get
//! that game's value by mixing them. If the best reply to its column weights gets no more, the
//! column player can hold him there, so it is the true value. Otherwise the reply is a new row and
//! joins the matrix; there are only finitely many. Here all columns are known from the start.

use itertools::{Itertools, izip};
use nalgebra::DMatrix;

use super::simplex::{Equilibrium, solve_ratio_game};
use crate::number::{IBig, Rational};
use crate::work::Work;

/// Weights near the guess have this many parts of it, and one of others.
const NUDGE: u32 = 10_000;

/// A row's payoff in a column is its entry there over that column's positive `size`. `best_reply`
/// gives the best row against weights that need not sum to 1. `None` if it or the work gives out.
pub(crate) fn double_oracle(
    sizes: &[IBig],
    guess: &[Rational],
    mut work: Work,
    best_reply: impl Fn(&[Rational]) -> Option<Vec<IBig>>,
) -> Option<Equilibrium> {
    let mut rows = vec![best_reply(guess)?];
    loop {
        let matrix = DMatrix::from_fn(rows.len(), sizes.len(), |row, column| {
            rows[row][column].clone()
        });
        let equilibrium = solve_ratio_game(&matrix, sizes, &[], &mut work)?;
        let weights = &equilibrium.columns;
        let beats_the_value = |row: &[IBig]| {
            let terms = izip!(row, sizes, weights).map(|(entry, size, it)| it * entry / size);
            terms.fold(Rational::ZERO, |sum, term| sum + term) > equilibrium.value
        };
        // The replies that matter are best near the guess, so they are looked for there first.
        let nudged = |(guess, weight): (&Rational, &Rational)| guess * IBig::from(NUDGE) + weight;
        let mut reply = best_reply(&guess.iter().zip(weights).map(nudged).collect_vec())?;
        if !beats_the_value(&reply) {
            reply = best_reply(weights)?;
        }
        if !beats_the_value(&reply) {
            return Some(equilibrium);
        }
        rows.push(reply);
    }
}
