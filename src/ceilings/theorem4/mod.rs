//! The min-max game of the paper's Theorem 4.
//!
//! The algorithm picks the time `j` at which to start a long job. The adversary picks a row `i`:
//! it releases nothing more (`i = 0`), or a dominant short job at time `k − i`. The algorithm's
//! ratio is `β^(i+j)` if `i + j < k`, and 1 otherwise.
//!
//! ```
//! use storybound::ceilings::theorem4::{self, Options};
//! let outcome = theorem4::solve(3, &"1/2".parse()?, &Options::default())?;
//! assert_eq!(outcome.solution.value.exact().unwrap().to_string(), "49/76");
//! assert!(outcome.agrees);
//! # Ok::<(), storybound::Error>(())
//! ```

mod losses;
mod program;
mod structured;

use nalgebra::DMatrix;

use self::losses::Losses;
pub(crate) use self::structured::exact_strategy;
use crate::bounds::Forms;
use crate::certificate::{Certificate, TieredInstance, TieredJob};
use crate::error::{Error, Result};
use crate::lp::Solver;
use crate::matrix_game::{MatrixGame, Method, Solution};
use crate::model::{Beta, Lengths, check_k};
use crate::number::{EXACT_BITS, Enclosure, Number, Rational, Real};
use crate::offline::Benchmark;

pub(super) const MAX_LP_K: u64 = 10_000;
const QUICK_LP_K: u64 = 2_000;
const LISTED_BY_DEFAULT_K: u64 = 1_000;
const MAX_LISTED_K: u64 = 1_000_000;
/// The fractions have about `k² · log₂(β's denominator)` bits.
const CHEAP_EXACT_BITS: u64 = 12_000;
const MAX_MATRIX_BITS: u64 = 1 << 30;
/// An enclosure wider than this proves too little to say that the closed form agrees.
const AGREEMENT: f64 = 1e-9;

/// How to solve the game.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The LP, the equalising system, or whichever suits k.
    pub method: Method,
    /// The LP solver; by default whichever suits k.
    pub solver: Option<Solver>,
    /// Insist on exact fractions, which otherwise come only when they are cheap.
    pub exact: bool,
    /// List the strategies even above k = 1000.
    pub strategies: bool,
}

/// The solved game beside the paper's formula. The algorithm maximises and the adversary minimises.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The long length.
    pub k: u64,
    /// The discount.
    pub beta: Beta,
    /// The value and the strategies.
    #[serde(flatten)]
    pub solution: Solution,
    /// The paper's formula.
    pub closed_form: Number,
    /// Whether the formula is the value: exactly, or within an enclosure at most 1e-9 wide.
    pub agrees: bool,
}

/// Float strategies, not normalised, and the enclosure of the value that they prove.
pub(super) struct Found {
    algorithm: Vec<f64>,
    /// `None` where the algorithm's strategy serves both players, as the matrix is symmetric.
    adversary: Option<Vec<f64>>,
    solver: Option<Solver>,
    pub value: Number,
}

/// Solves the game and proves the answer.
pub fn solve(k: u64, beta: &Beta, options: &Options) -> Result<Outcome> {
    let method = checked_method(check_k(k)?, beta, options)?;
    let found = if method == Method::Lp {
        by_lp(k, beta, options.solver)?
    } else {
        structured::solve(k, beta)
    };
    let is_listed = k <= LISTED_BY_DEFAULT_K || options.strategies;
    let (value, closed_form, maximizer, minimizer): (Number, Number, _, _);
    if options.exact || exact_bits(k, beta) <= CHEAP_EXACT_BITS {
        let (exact_value, strategy) = exact_strategy(k, beta)?;
        value = exact_value.into();
        if value.is_surely_below(&found.value) || found.value.is_surely_below(&value) {
            return Err(Error::Refuted(format!(
                "the exact value {value} is outside the enclosure {}",
                found.value
            )));
        }
        closed_form = Forms::exact(beta).theorem4(k).into();
        maximizer = Some(strategy.into_iter().map(Number::from).collect::<Vec<_>>());
        minimizer = maximizer.clone();
    } else {
        (value, closed_form) = (
            found.value.clone(),
            Forms::enclosed(beta).theorem4(k).into(),
        );
        maximizer = is_listed.then(|| listed(&found.algorithm, beta));
        minimizer = found
            .adversary
            .as_ref()
            .filter(|_| is_listed)
            .map(|own| listed(own, beta))
            .or_else(|| maximizer.clone());
    }
    let (lower, upper) = (value.lower(), value.upper());
    let agrees = agree(&value, &closed_form);
    let solution = Solution {
        method,
        solver: found.solver,
        value,
        lower,
        upper,
        maximizer,
        minimizer,
    };
    Ok(Outcome {
        k,
        beta: beta.clone(),
        solution,
        closed_form,
        agrees,
    })
}

pub(super) fn by_lp(k: u64, beta: &Beta, solver: Option<Solver>) -> Result<Found> {
    program::solve(&Losses::new(k, beta), solver)
}

pub(super) fn agree(value: &Number, closed_form: &Number) -> bool {
    let overlap = !value.is_surely_below(closed_form) && !closed_form.is_surely_below(value);
    overlap && value.upper() - value.lower() <= AGREEMENT
}

fn exact_bits(k: u64, beta: &Beta) -> u64 {
    (k * k).saturating_mul(beta.bits())
}

fn check_exact_size(k: u64, beta: &Beta, parameter: &str) -> Result<()> {
    let most = (EXACT_BITS / beta.bits()).isqrt();
    if k > most {
        return Err(Error::limit(
            parameter,
            format!("exact fractions reach k = {most} at this β; lower `k` or drop {parameter}"),
        ));
    }
    Ok(())
}

fn checked_method(k: u64, beta: &Beta, options: &Options) -> Result<Method> {
    if options.exact {
        check_exact_size(k, beta, "`exact`")?;
    }
    if options.strategies && k > MAX_LISTED_K {
        return Err(Error::limit(
            "`strategies`",
            format!("strategies are listed up to k = {MAX_LISTED_K}; lower `k`"),
        ));
    }
    match (options.method, options.solver) {
        (Method::Structured, Some(_)) => Err(Error::invalid(
            "`solver`",
            "the structured method uses no solver; drop one of the two",
        )),
        (Method::Structured, None) => Ok(Method::Structured),
        (Method::Auto, None) if k > QUICK_LP_K => Ok(Method::Structured),
        _ if k > MAX_LP_K => Err(Error::limit(
            "`k`",
            format!("the LP reaches k = {MAX_LP_K}; use `method` structured"),
        )),
        _ => Ok(Method::Lp),
    }
}

/// Each probability, in an enclosure that holds both the one found and the optimal one.
fn listed(weights: &[f64], beta: &Beta) -> Vec<Number> {
    let total = weights.iter().fold(Enclosure::ZERO, |sum, weight| {
        sum + Enclosure::of_weight(*weight)
    });
    let optimal = structured::probabilities(weights.len() as u64, &Forms::enclosed(beta));
    let both = |(weight, optimal): (&f64, Real)| {
        optimal
            .hull(&Real::Enclosed(Enclosure::of_weight(*weight) / total))
            .into()
    };
    weights.iter().zip(optimal).map(both).collect()
}

/// The payoff matrix as the paper prints it: a row for each move of the adversary.
pub(crate) fn payoffs(k: u64, beta: &Beta) -> DMatrix<Rational> {
    let powers: Vec<Rational> = (0..k).map(|exponent| beta.pow(exponent)).collect();
    DMatrix::from_fn(k as usize, k as usize, |i, j| {
        powers.get(i + j).cloned().unwrap_or(Rational::ONE)
    })
}

pub(crate) fn algorithm_move(column: usize) -> String {
    format!("start at {column}")
}

pub(crate) fn adversary_move(k: u64, row: usize) -> String {
    if row == 0 {
        "release nothing".into()
    } else {
        format!("release at {}", k - row as u64)
    }
}

/// The game as a labelled matrix whose rows, the algorithm's starts, maximise.
pub fn matrix(k: u64, beta: &Beta) -> Result<MatrixGame> {
    if check_k(k)? > LISTED_BY_DEFAULT_K || exact_bits(k, beta) * k / 3 > MAX_MATRIX_BITS {
        return Err(Error::limit(
            "`export`",
            "the exact matrix is past the size limit; lower `k`",
        ));
    }
    let moves = 0..k as usize;
    let labels = (
        moves.clone().map(algorithm_move).collect(),
        moves.map(|row| adversary_move(k, row)).collect(),
    );
    Ok(MatrixGame::from_matrix(payoffs(k, beta).transpose())?.labelled(labels.0, labels.1))
}

/// The adversary's optimal strategy as a certificate, checked.
pub fn certificate(k: u64, beta: &Beta) -> Result<Certificate> {
    check_exact_size(check_k(k)?, beta, "`certificate`")?;
    let (value, strategy) = exact_strategy(k, beta)?;
    let instances = (0..k).map(|row| {
        let short = (row > 0).then(|| TieredJob::unit(k - row, 1, 1));
        TieredInstance::new(
            [TieredJob::unit(0, k, 0)]
                .into_iter()
                .chain(short)
                .collect(),
        )
    });
    let weighted = strategy.into_iter().zip(instances).collect();
    let certificate =
        Certificate::proving(beta, &Lengths::short_and_long(k)?, Benchmark::Opt, weighted)
            .map_err(|error| match error {
                Error::Limit { .. } => Error::limit(
                    "`certificate`",
                    "it would be past the checker's limits at this β; lower `k`",
                ),
                other => other,
            })?;
    if *certificate.bound() != value {
        return Err(Error::Refuted(
            "the checker's best reply is not the matrix game's value".into(),
        ));
    }
    Ok(certificate)
}
