//! The other side of the gap: the better of a designed algorithm and the built-in ones.

use crate::algorithms::BuiltIn;
use crate::ceilings::ceiling::{Basis, unless_too_large};
use crate::certificate::GuaranteeCertificate;
use crate::error::Result;
use crate::guarantees::design_within;
use crate::model::{Beta, Lengths};
use crate::monitor::Monitor;
use crate::number::Number;

pub(super) struct BestGuarantee {
    pub value: Number,
    pub algorithm: BuiltIn,
    pub basis: Basis,
    /// The best lag algorithm found, even where another algorithm is better.
    pub certificate: Option<GuaranteeCertificate>,
}

impl BestGuarantee {
    /// With no time at all, the design still solves the LP for one mode if that is quick.
    pub fn within(seconds: f64, lengths: &Lengths, beta: &Beta, monitor: &Monitor) -> Result<Self> {
        let (value, algorithm) = BuiltIn::best_guarantee(lengths, beta);
        let mut best = Self {
            value: value.into(),
            algorithm,
            basis: Basis::Proof,
            certificate: None,
        };
        let Some(design) = unless_too_large(design_within(seconds, lengths, beta, monitor))? else {
            return Ok(best);
        };
        if best.value.is_surely_below(&design.guarantee) {
            best.value = design.guarantee.clone();
            best.algorithm = BuiltIn::Designed;
        }
        // The design starts from `phase` and `blocks`, so it checks their guarantees too.
        best.basis = Basis::of(best.value == design.guarantee && best.algorithm != BuiltIn::Greedy);
        best.certificate = Some(design.certificate);
        Ok(best)
    }
}
