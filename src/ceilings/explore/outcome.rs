//! What a search, or the game on one family, has shown.

use super::Best;
use crate::algorithms::BuiltIn;
use crate::bounds::Forms;
use crate::ceilings::ceiling::{Basis, Ceiling};
use crate::ceilings::family::Decision;
use crate::ceilings::known::{BestGuarantee, Question};
use crate::certificate::{Certificate, Claim, GuaranteeCertificate, RenewalCertificate};
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::number::Number;
use crate::offline::Benchmark;

/// What is known of the best ratio for a set of lengths. The answer is `best`. The other fields
/// speak of the ceiling that a list of instances proves, or else of c(k).
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The lengths allowed.
    pub lengths: Lengths,
    /// The discount.
    pub beta: Beta,
    /// The benchmark.
    pub against: Benchmark,
    /// The best guarantee and the lowest ceiling, of every kind.
    pub best: Best,
    /// The best ratio that a designed or a built-in algorithm is proved to keep.
    pub guarantee: Number,
    /// The algorithm that keeps it.
    pub algorithm: BuiltIn,
    /// What the guarantee rests on.
    pub guarantee_basis: Basis,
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
    /// The ceiling of `best`, if that is lower.
    pub known_ceiling: Option<Number>,
    /// Whether a search was stopped before its time was up.
    pub interrupted: bool,
    /// Why no forests could be searched, if none could.
    pub shortfall: Option<String>,
    /// More on the game, if a family was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub family: Option<FamilySolution>,
    /// The ceiling's list of instances, checked.
    #[serde(skip)]
    pub certificate: Option<Certificate>,
    /// The renewal adversary, checked, if the ceiling is c(k).
    #[serde(skip)]
    pub renewal: Option<RenewalCertificate>,
    /// The best lag algorithm found, checked. It keeps `guarantee` if that rests on a certificate.
    #[serde(skip)]
    pub guarantee_certificate: Option<GuaranteeCertificate>,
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
    /// The ceiling's file: the list of instances where there is one, and otherwise the renewal.
    pub fn ceiling_claim(&self) -> Option<Claim> {
        Claim::of_ceiling(self.certificate.as_ref(), self.renewal.as_ref())
    }

    /// Sets the ceiling beside the best guarantee, and refuses one that is below it.
    pub(super) fn new(
        question: Question,
        guarantee: BestGuarantee,
        ceiling: Ceiling,
        best: Best,
    ) -> Result<Self> {
        let Question { lengths, beta, .. } = question;
        let tight = Number::from(Forms::exact(beta).tight(lengths.longest()));
        Ok(Self {
            lengths: lengths.clone(),
            beta: beta.clone(),
            against: question.benchmark,
            settled: ceiling.meets(&guarantee.value, lengths.all_divide_longest())?,
            separates: ceiling.value.is_surely_below(&tight),
            known_ceiling: Some(best.ceiling.clone())
                .filter(|it| it.is_surely_below(&ceiling.value)),
            basis: ceiling.basis(),
            guarantee: guarantee.value,
            algorithm: guarantee.algorithm,
            guarantee_basis: guarantee.basis,
            ceiling: ceiling.value,
            tight,
            best,
            shortfall: None,
            interrupted: false,
            family: None,
            certificate: ceiling.certificate,
            renewal: ceiling.renewal,
            guarantee_certificate: guarantee.certificate,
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
        let question = Question::new(&lengths, &high_beta, Benchmark::Opt);
        let guarantee = BestGuarantee::known(question, &[]);
        let error = Best::new(question, &guarantee, &ceiling, None).unwrap_err();
        assert!(matches!(error, Error::Refuted(_)), "{error}");
        assert!(error.to_string().contains("7/12"), "{error}");
        assert_eq!(error.exit_code(), 1);
    }
}
