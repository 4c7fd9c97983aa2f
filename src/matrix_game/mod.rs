//! Any two-player zero-sum game. The rows maximise.
//!
//! ```
//! use storybound::matrix_game::{self, MatrixGame, Options};
//! let game = MatrixGame::new([[3, -1, 4], [-2, 1, 2]].map(|row| row.map(Into::into).to_vec()).to_vec())?;
//! let outcome = matrix_game::solve(&game, &Options::default())?;
//! assert_eq!(outcome.solution.value.exact().unwrap().to_string(), "1/7");
//! # Ok::<(), storybound::Error>(())
//! ```

mod floats;
mod game;
mod solution;

pub use crate::lp::Solver;
pub use game::MatrixGame;
pub(crate) use game::{MAX_CELLS, MAX_SIDE};
pub use solution::{Method, Solution};

use crate::error::{Error, Result};
use crate::lp::{SimplexBudget, in_parts, solve_game};
use crate::number::{Number, Rational, fraction};

/// Budgets of the exact step: about a second, a few seconds and a few minutes.
const CHEAP: u64 = 600_000_000;
const RESCUE: u64 = 20_000_000_000;
const INSISTENT: u64 = 400_000_000_000;
/// Beyond this many played columns the cheap budget never suffices, so it is not spent.
const CHEAP_SUPPORT: usize = 48;

/// How to solve a matrix game.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The LP solver; by default whichever suits the size.
    pub solver: Option<Solver>,
    /// Insist on exact fractions, which otherwise come when they are cheap or floats fall short.
    pub exact: bool,
}

/// A solved game, with the names of its moves.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The value and the strategies.
    #[serde(flatten)]
    pub solution: Solution,
    /// The maximizer's moves.
    pub row_labels: Vec<String>,
    /// The minimizer's moves.
    pub column_labels: Vec<String>,
}

/// Two exact distributions, and what each is proved to secure.
struct Proof {
    rows: Vec<Rational>,
    columns: Vec<Rational>,
    lower: Rational,
    upper: Rational,
}

impl Proof {
    fn of(game: &MatrixGame, rows: Vec<Rational>, columns: Vec<Rational>) -> Self {
        let (lower, upper) = game.secured_by(&rows, &columns);
        Self {
            rows,
            columns,
            lower,
            upper,
        }
    }

    fn width(&self) -> Rational {
        &self.upper - &self.lower
    }

    /// Whether it gives the value's first nine digits.
    fn is_tight(&self) -> bool {
        self.width() <= self.upper.clone().max(-&self.lower) * fraction(1, 1_000_000_000)
    }
}

/// Solves the game and proves the answer.
pub fn solve(game: &MatrixGame, options: &Options) -> Result<Outcome> {
    let solver = options
        .solver
        .unwrap_or_else(|| floats::suitable_solver(game.payoffs()));
    let found = floats::strategies(game.payoffs(), solver).map(|candidates| {
        let exact = |weights: &[f64]| in_parts(weights, 1 << 52);
        candidates
            .iter()
            .map(|(rows, columns)| Proof::of(game, exact(rows), exact(columns)))
            .min_by_key(Proof::width)
    });
    let hinted = found.as_ref().ok().and_then(Option::as_ref);
    let threshold = fraction(1, 10_000_000);
    let hint: Vec<bool> = hinted
        .iter()
        .flat_map(|proof| &proof.columns)
        .map(|weight| *weight > threshold)
        .collect();
    let budget = match hinted {
        _ if options.exact => INSISTENT,
        Some(proof)
            if proof.is_tight()
                && hint.iter().filter(|played| **played).count() > CHEAP_SUPPORT =>
        {
            0
        }
        Some(proof) if proof.is_tight() => CHEAP,
        _ => RESCUE,
    };
    let solver = found.is_ok().then_some(solver);
    let proof = match solve_game(game.payoffs(), &hint, &mut SimplexBudget(budget)) {
        Some(equilibrium) => Some(Proof::of(game, equilibrium.rows, equilibrium.columns))
            .filter(|proof| proof.lower == equilibrium.value && proof.upper == equilibrium.value)
            .ok_or_else(|| {
                Error::Refuted("the simplex method's strategies are not optimal".into())
            })?,
        None => found?
            .filter(|proof| !options.exact || proof.width().is_zero())
            .ok_or_else(|| {
                Error::limit(
                    "`exact`",
                    "the exact solution is past the work limit; drop `exact`",
                )
            })?,
    };
    let is_exact = proof.width().is_zero();
    let value = if is_exact {
        proof.lower.clone().into()
    } else {
        Number::between(&proof.lower, &proof.upper)
    };
    let listed = |strategy: Vec<Rational>| {
        Some(
            strategy
                .into_iter()
                .map(|p| {
                    if is_exact {
                        p.into()
                    } else {
                        Number::between(&p, &p)
                    }
                })
                .collect(),
        )
    };
    let (lower, upper, maximizer, minimizer) = (
        value.lower(),
        value.upper(),
        listed(proof.rows),
        listed(proof.columns),
    );
    let solution = Solution {
        method: Method::Lp,
        solver,
        value,
        lower,
        upper,
        maximizer,
        minimizer,
    };
    Ok(Outcome {
        solution,
        row_labels: game.row_labels().to_vec(),
        column_labels: game.column_labels().to_vec(),
    })
}
