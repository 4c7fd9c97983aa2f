//! What a search, or the game on one family, has shown.

use crate::algorithms::BuiltIn;
use crate::bounds::Forms;
use crate::ceilings::ceiling::{Basis, Ceiling};
use crate::ceilings::family::{Decision, Setting};
use crate::certificate::Certificate;
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::number::Number;
use crate::offline::Benchmark;

/// What is known of the best ratio for a set of lengths.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The lengths allowed.
    pub lengths: Lengths,
    /// The discount.
    pub beta: Beta,
    /// The benchmark.
    pub against: Benchmark,
    /// The best ratio that a built-in algorithm is proved to keep.
    pub guarantee: Number,
    /// The algorithm that keeps it.
    pub algorithm: BuiltIn,
    /// No algorithm does better.
    pub ceiling: Number,
    /// What the ceiling rests on.
    pub basis: Basis,
    /// Whether guarantee and ceiling are exactly equal.
    pub settled: bool,
    /// c(k) for the longest length k.
    pub tight: Number,
    /// Whether the ceiling is strictly below c(k).
    pub separates: bool,
    /// Whether a search was stopped before its time was up.
    pub interrupted: bool,
    /// More on the game, if a family was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub family: Option<FamilySolution>,
    /// The ceiling's certificate, checked.
    #[serde(skip)]
    pub certificate: Option<Certificate>,
}

/// Both players' strategies on a given family.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct FamilySolution {
    /// Whether the ceiling is proved to be the game's value, and not only an exact bound on it.
    pub optimal: bool,
    /// The solver's float for the game's value. It is no bound.
    pub lp_estimate: f64,
    /// The adversary's probability for each instance, in the family's order.
    pub weights: Vec<Number>,
    /// The best algorithm's starts.
    pub strategy: Vec<Decision>,
}

impl Outcome {
    /// Sets the ceiling beside the best guarantee, and refuses one that is below it.
    pub(super) fn new(setting: Setting, ceiling: Ceiling) -> Result<Self> {
        let Setting { lengths, beta, .. } = setting;
        let (guarantee, algorithm) = BuiltIn::best_guarantee(lengths, beta);
        let guarantee = Number::from(guarantee);
        let tight = Number::from(Forms::exact(beta).tight(lengths.longest()));
        Ok(Self {
            lengths: lengths.clone(),
            beta: beta.clone(),
            against: setting.benchmark,
            settled: ceiling.meets(&guarantee, lengths.all_divide_longest())?,
            separates: ceiling.value.is_surely_below(&tight),
            basis: ceiling.basis(),
            guarantee,
            algorithm,
            ceiling: ceiling.value,
            tight,
            interrupted: false,
            family: None,
            certificate: ceiling.certificate,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    /// No input can do this unless a proof or the checker is wrong, so the test mixes two settings.
    #[test]
    fn a_ceiling_below_the_guarantee_is_refuted() {
        let lengths = "2,3".parse().unwrap();
        let low_beta = "1/2".parse().unwrap();
        let high_beta = "9/10".parse().unwrap();
        // c(3) is 7/12 at the low β, and `greedy` keeps 0.81 at the high one.
        let ceiling = Ceiling::tight(&lengths, &low_beta, Benchmark::Opt).unwrap();
        let setting = Setting::new(&lengths, &high_beta, Benchmark::Opt);
        let error = Outcome::new(setting, ceiling).unwrap_err();
        assert!(matches!(error, Error::Refuted(_)), "{error}");
        assert!(error.to_string().contains("7/12"), "{error}");
        assert_eq!(error.exit_code(), 1);
    }
}
