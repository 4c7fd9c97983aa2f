//! The bounds for values from 1 to R.

use super::columns::forms;
use crate::ceilings::forest::quick_ceiling;
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths, Spread};
use crate::number::{Number, Rational};

/// What holds at one point if every value is from 1 to R. c(k) is still a guarantee there.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct WithinSpread {
    /// The guarantee of `greedy`: `(1 + (R−1) β^k) / (1 + (R−1) β)`.
    pub greedy_spread: f64,
    /// A ceiling against `opt` that the checker proved, from one LP and no search. It is `None`
    /// above k = 200, or where the solver or the checker could not finish.
    pub ceiling_spread: Option<f64>,
    #[serde(skip)]
    pub(super) greedy: Number,
    #[serde(skip)]
    pub(super) ceiling: Option<Number>,
}

impl WithinSpread {
    pub(super) fn at(k: u64, beta: &Beta, spread: &Spread) -> Result<Self> {
        let greedy = Number::from(forms(beta, k).greedy_spread(k, spread));
        let ceiling = match quick_ceiling(&Lengths::short_and_long(k)?, beta, spread) {
            Ok(ceiling) => Some(Number::from(ceiling.min(Rational::ONE))),
            Err(Error::Limit { .. } | Error::Solver { .. }) => None,
            Err(error) => return Err(error),
        };
        Ok(Self {
            greedy_spread: greedy.approx(),
            ceiling_spread: ceiling.as_ref().map(Number::approx),
            greedy,
            ceiling,
        })
    }
}
