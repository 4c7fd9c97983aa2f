//! What a search for forests has shown.

use super::Start;
use crate::algorithms::BuiltIn;
use crate::ceilings::Basis;
use crate::certificate::{Claim, ForestCertificate, GuaranteeCertificate};
use crate::model::{Beta, Lengths, Spread};
use crate::number::Number;
use crate::offline::Benchmark;

/// The lowest ceiling found, beside the best guarantee that is known.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The lengths allowed.
    pub lengths: Lengths,
    /// The discount.
    pub beta: Beta,
    /// The benchmark.
    pub against: Benchmark,
    /// The greatest value allowed, if the values are bounded. The least is then 1.
    pub spread: Option<Spread>,
    /// No algorithm does better.
    pub ceiling: Number,
    /// What the ceiling rests on. It is a proof only for a c(k) that is too large to check.
    pub basis: Basis,
    /// The best ratio that an algorithm is proved to keep on the same problem.
    pub guarantee: Number,
    /// The algorithm that keeps it.
    pub algorithm: BuiltIn,
    /// What the guarantee rests on.
    pub guarantee_basis: Basis,
    /// c(k) for the longest length k.
    pub tight: Number,
    /// Whether the ceiling is strictly below c(k).
    pub separates: bool,
    /// Whether guarantee and ceiling are exactly equal.
    pub settled: bool,
    /// A still lower ceiling, if one of the known certificates proves one.
    pub known_ceiling: Option<Number>,
    /// How many rounds the search played.
    pub rounds: u64,
    /// Whether the search was stopped early.
    pub interrupted: bool,
    /// Why no search could be made, if none could.
    pub shortfall: Option<String>,
    /// The starts of the best algorithm against the forests, if an LP was solved for them.
    pub strategy: Vec<Start>,
    /// The forests with their bound, checked.
    #[serde(skip)]
    pub certificate: Option<ForestCertificate>,
    /// The best lag algorithm known, checked. It keeps `guarantee` if that rests on a certificate.
    #[serde(skip)]
    pub guarantee_certificate: Option<GuaranteeCertificate>,
}

impl Outcome {
    /// The ceiling's file, unless it would be too large to check.
    pub fn ceiling_claim(&self) -> Option<Claim> {
        self.certificate.clone().map(Claim::Forest)
    }
}
