//! A solved matrix game.

use std::str::FromStr;

use crate::error::{Error, Result, quoted};
use crate::lp::Solver;
use crate::number::Number;

/// How a game is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// The LP while that is quick, and the equalising system beyond. Never the method of a result.
    #[default]
    Auto,
    /// A linear program.
    Lp,
    /// The equalising system of Theorem 4's game, in O(k).
    Structured,
}

impl FromStr for Method {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "auto" => Ok(Self::Auto),
            "lp" => Ok(Self::Lp),
            "structured" => Ok(Self::Structured),
            _ => Err(Error::invalid(
                "`method`",
                format!("{} is unknown; use auto, lp or structured", quoted(text)),
            )),
        }
    }
}

/// A game's strategies, and its value, which is proved by playing strategies against the whole matrix.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Solution {
    /// The method used.
    pub method: Method,
    /// The float solver whose answer was used, if any.
    pub solver: Option<Solver>,
    /// The value of the game.
    pub value: Number,
    /// What the maximizer's strategy is proved to get.
    pub lower: f64,
    /// What the minimizer's strategy is proved to concede at most.
    pub upper: f64,
    /// Whether the strategies are optimal. If not, they secure only `lower` and `upper`, and may be
    /// far from any that are.
    pub optimal: bool,
    /// The maximizer's probabilities, unless they were left out for their size.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub maximizer: Option<Vec<Number>>,
    /// The minimizer's probabilities, likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub minimizer: Option<Vec<Number>>,
}
