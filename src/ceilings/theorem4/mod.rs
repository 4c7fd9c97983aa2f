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

mod export;
mod losses;
mod options;
mod program;
mod structured;

pub(crate) use self::export::{adversary_move, algorithm_move, payoffs};
pub use self::export::{certificate, matrix};
use self::losses::Losses;
pub use self::options::Options;
pub(crate) use self::structured::exact_strategy;
use crate::bounds::Forms;
use crate::error::{Error, Result};
use crate::lp::Solver;
use crate::matrix_game::{Method, Solution};
use crate::model::{Beta, check_k};
use crate::number::{EXACT_BITS, Number};

/// The largest LP. microlp can take over a minute here; the structured method goes on.
pub(super) const MAX_LP_K: u64 = 10_000;
/// The largest LP that is chosen unasked, so that the default answer comes at once.
const QUICK_LP_K: u64 = 2_000;
/// Longer strategies would bury the value, so they are listed only on request…
const LISTED_BY_DEFAULT_K: u64 = 1_000;
/// …and up to here, since each probability takes several lines of JSON.
const MAX_LISTED_K: u64 = 1_000_000;
/// Fractions of up to this many bits cost next to nothing, and are given unasked.
const CHEAP_EXACT_BITS: u64 = 12_000;
/// An enclosure wider than this proves too little to say that the closed form agrees.
const AGREEMENT: f64 = 1e-9;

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

/// The enclosure of the value that float strategies prove. Those are not kept: at a small β, ones
/// far from the optimal strategies prove the value as narrowly.
pub(super) struct Found {
    solver: Option<Solver>,
    pub value: Number,
}

/// The numbers that are shown: all exact, or all enclosed.
struct Shown {
    value: Number,
    closed_form: Number,
    /// The only optimal strategy of either player, as the matrix is symmetric.
    strategy: Option<Vec<Number>>,
}

impl Shown {
    /// The exact solution, which has to lie in the enclosure that the floats proved.
    fn exact(k: u64, beta: &Beta, enclosure: &Number) -> Result<Self> {
        let (value, strategy) = exact_strategy(k, beta)?;
        let value = Number::from(value);
        if !may_be_equal(&value, enclosure) {
            let problem = format!("the exact value {value} is outside the enclosure {enclosure}");
            return Err(Error::Refuted(problem));
        }
        Ok(Self {
            value,
            closed_form: Forms::exact(beta).theorem4(k).into(),
            strategy: Some(strategy.into_iter().map(Number::from).collect()),
        })
    }

    fn enclosed(k: u64, beta: &Beta, value: Number, lists_strategies: bool) -> Self {
        let forms = Forms::enclosed(beta);
        let strategy = || {
            structured::probabilities(k, &forms)
                .into_iter()
                .map(Number::from)
        };
        Self {
            value,
            closed_form: forms.theorem4(k).into(),
            strategy: lists_strategies.then(|| strategy().collect()),
        }
    }
}

/// Solves the game and proves the answer.
pub fn solve(k: u64, beta: &Beta, options: &Options) -> Result<Outcome> {
    check_k(k)?;
    check_sizes(k, beta, options)?;
    let method = chosen_method(k, options)?;
    let found = if method == Method::Lp {
        by_lp(k, beta, options.solver)?
    } else {
        structured::solve(k, beta)
    };
    let shown = if options.exact || exact_bits(k, beta) <= CHEAP_EXACT_BITS {
        Shown::exact(k, beta, &found.value)?
    } else {
        let lists_strategies = k <= LISTED_BY_DEFAULT_K || options.strategies;
        Shown::enclosed(k, beta, found.value, lists_strategies)
    };
    Ok(Outcome {
        k,
        beta: beta.clone(),
        agrees: agree(&shown.value, &shown.closed_form),
        closed_form: shown.closed_form,
        solution: Solution {
            method,
            solver: found.solver,
            lower: shown.value.lower(),
            upper: shown.value.upper(),
            value: shown.value,
            optimal: true,
            maximizer: shown.strategy.clone(),
            minimizer: shown.strategy,
        },
    })
}

pub(super) fn by_lp(k: u64, beta: &Beta, solver: Option<Solver>) -> Result<Found> {
    program::solve(&Losses::new(k, beta), solver)
}

/// Whether the closed form is the value, as far as an enclosure that is narrow enough can tell.
pub(super) fn agree(value: &Number, closed_form: &Number) -> bool {
    may_be_equal(value, closed_form) && value.upper() - value.lower() <= AGREEMENT
}

fn may_be_equal(a: &Number, b: &Number) -> bool {
    !a.is_surely_below(b) && !b.is_surely_below(a)
}

/// The length of the exact value, which is a fraction of degree about k² in β.
fn exact_bits(k: u64, beta: &Beta) -> u64 {
    (k * k).saturating_mul(beta.bits())
}

/// Refuses a k whose exact solution is too long, in the name of the parameter that asked for it.
fn check_exact_size(k: u64, beta: &Beta, parameter: &str) -> Result<()> {
    let most = (EXACT_BITS / beta.bits()).isqrt();
    if k > most {
        let problem =
            format!("exact fractions reach k = {most} at this β; lower `k` or drop {parameter}");
        return Err(Error::limit(parameter, problem));
    }
    Ok(())
}

fn check_sizes(k: u64, beta: &Beta, options: &Options) -> Result<()> {
    if options.exact {
        check_exact_size(k, beta, "`exact`")?;
    }
    if options.strategies && k > MAX_LISTED_K {
        let problem = format!("strategies are listed up to k = {MAX_LISTED_K}; lower `k`");
        return Err(Error::limit("`strategies`", problem));
    }
    Ok(())
}

fn chosen_method(k: u64, options: &Options) -> Result<Method> {
    match (options.method, options.solver) {
        (Method::Structured, Some(_)) => {
            let problem = "the structured method uses no solver; drop one of the two";
            Err(Error::invalid("`solver`", problem))
        }
        (Method::Structured, None) => Ok(Method::Structured),
        (Method::Auto, None) if k > QUICK_LP_K => Ok(Method::Structured),
        _ if k > MAX_LP_K => {
            let problem = format!("the LP reaches k = {MAX_LP_K}; use `method` structured");
            Err(Error::limit("`k`", problem))
        }
        _ => Ok(Method::Lp),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::fraction;

    #[test]
    fn an_enclosure_that_misses_the_exact_value_is_refuted() {
        // The value is 49/76, between 0.6 and 0.7.
        let beta = "1/2".parse().unwrap();
        let from_tenths = |tenths| {
            let enclosure = Number::between(&fraction(tenths, 10), &fraction(tenths + 1, 10));
            Shown::exact(3, &beta, &enclosure)
        };
        assert!(from_tenths(6).is_ok());
        assert!(matches!(from_tenths(5), Err(Error::Refuted(_))));
        assert!(matches!(from_tenths(7), Err(Error::Refuted(_))));
    }
}
