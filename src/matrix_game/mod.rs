//! Any two-player zero-sum game. The rows maximise.
//!
//! ```
//! use storybound::matrix_game::{self, MatrixGame, Options};
//! let rows = [[3, -1, 4], [-2, 1, 2]].map(|row| row.map(Into::into).to_vec());
//! let game = MatrixGame::new(rows.to_vec())?;
//! let outcome = matrix_game::solve(&game, &Options::default().with_exact(true))?;
//! assert_eq!(outcome.solution.value.exact().unwrap().to_string(), "1/7");
//! # Ok::<(), storybound::Error>(())
//! ```

mod cholesky;
mod dense;
mod floats;
mod game;
mod proof;
mod solution;

pub use crate::lp::Solver;
pub use game::MatrixGame;
pub(crate) use game::{MAX_CELLS, MAX_SIDE};
pub use solution::{Method, Solution};

use self::proof::Proof;
use crate::error::{Error, Result};
use crate::lp::{in_parts, solve_game};
use crate::number::{Rational, to_float};
use crate::work::Work;

/// The budget of the exact step where the floats have given nine digits: about a second.
const CHEAP: u64 = 600_000_000;
/// Where they have not: some ten seconds.
const RESCUE: u64 = 20_000_000_000;
/// Where the caller insists on fractions: a few minutes.
const INSISTENT: u64 = 400_000_000_000;
/// Beyond this many played columns the cheap budget never suffices, so it is not spent.
const CHEAP_SUPPORT: usize = 48;
/// Floats become multiples of 2^-52, which is as fine as they are near 1.
const FLOAT_PARTS: u64 = 1 << 52;

/// How to solve a matrix game.
#[derive(Clone, Debug, Default, derive_setters::Setters)]
#[setters(prefix = "with_", strip_option)]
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

/// Solves the game and proves the answer.
pub fn solve(game: &MatrixGame, options: &Options) -> Result<Outcome> {
    let by_floats = solve_in_floats(game, options.solver);
    let hinted = by_floats.as_ref().ok().map(|(proof, _)| proof);
    let solver = by_floats.as_ref().ok().map(|(_, solver)| *solver);
    let proof = match solve_exactly(game, hinted, options)? {
        Some(proof) => proof,
        None => by_floats?.0,
    };
    if options.exact && !proof.is_exact() {
        return Err(Error::limit(
            "`exact`",
            "the exact solution is past the work limit; drop `exact`",
        ));
    }
    Ok(Outcome {
        solution: proof.solution(solver),
        row_labels: game.row_labels().to_vec(),
        column_labels: game.column_labels().to_vec(),
    })
}

/// What the solver's strategies prove, with or without polish, whichever is narrower.
fn solve_in_floats(game: &MatrixGame, chosen: Option<Solver>) -> Result<(Proof, Solver)> {
    let prove = |weights: &dense::Weights| {
        let rows = in_parts(&weights.rows, FLOAT_PARTS);
        let columns = in_parts(&weights.columns, FLOAT_PARTS);
        Proof::of(game, rows, columns)
    };
    let matrix = floats::between_one_and_two(game);
    let (found, solver) = floats::solve(&matrix, chosen)?;
    let plain = prove(&found);
    let proof = match floats::polish(&matrix, &found) {
        Some(polished) => std::cmp::min_by_key(prove(&polished), plain, Proof::width),
        None => plain,
    };
    Ok((proof, solver))
}

/// Optimal strategies from the exact simplex method, unless its budget runs out.
fn solve_exactly(
    game: &MatrixGame,
    by_floats: Option<&Proof>,
    options: &Options,
) -> Result<Option<Proof>> {
    let columns = by_floats.map_or(&[][..], |proof| &proof.columns);
    let is_played = |weight: &Rational| floats::is_played(to_float(weight));
    let hint: Vec<bool> = columns.iter().map(is_played).collect();
    let support = hint.iter().filter(|played| **played).count();

    let budget = if options.exact {
        INSISTENT
    } else if !by_floats.is_some_and(Proof::is_tight) {
        RESCUE
    } else if support <= CHEAP_SUPPORT {
        CHEAP
    } else {
        return Ok(None);
    };
    let Some(equilibrium) = solve_game(game.payoffs(), &hint, &mut Work(budget)) else {
        return Ok(None);
    };

    let proof = Proof::of(game, equilibrium.rows, equilibrium.columns);
    if proof.lower != equilibrium.value || proof.upper != equilibrium.value {
        let problem = "the simplex method's strategies are not optimal";
        return Err(Error::Refuted(problem.into()));
    }
    Ok(Some(proof))
}
