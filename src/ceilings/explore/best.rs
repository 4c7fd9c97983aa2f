//! The one answer: the best guarantee and the lowest ceiling, of every kind.

use crate::algorithms::BuiltIn;
use crate::ceilings::Basis;
use crate::ceilings::ceiling::{Ceiling, meets};
use crate::ceilings::known::{BestGuarantee, Question};
use crate::certificate::Claim;
use crate::error::Result;
use crate::number::Number;

/// The best competitive ratio is at least `guarantee` and at most `ceiling`.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Best {
    /// The best ratio that an algorithm is proved to keep.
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
    /// The ceiling's certificate, checked, unless it would be too large.
    #[serde(skip)]
    pub evidence: Option<Claim>,
}

impl Best {
    /// `checked` are ceilings whose bounds the checker has proved. Of equal ones the first is
    /// taken, and `tight` before any.
    pub(super) fn new(
        question: Question,
        guarantee: &BestGuarantee,
        tight: &Ceiling,
        checked: impl IntoIterator<Item = Claim>,
    ) -> Result<Self> {
        let mut ceiling = tight.value.clone();
        let mut evidence = Claim::of_ceiling(tight.certificate.as_ref(), tight.renewal.as_ref());
        for claim in checked {
            let bound = Number::from(claim.bound().clone());
            if bound.is_surely_below(&ceiling) {
                (ceiling, evidence) = (bound, Some(claim));
            }
        }
        Ok(Self {
            settled: meets(&ceiling, &guarantee.value)? || question.lengths.all_divide_longest(),
            guarantee: guarantee.value.clone(),
            algorithm: guarantee.algorithm,
            guarantee_basis: guarantee.basis,
            basis: Basis::of(evidence.is_some()),
            ceiling,
            evidence,
        })
    }
}
