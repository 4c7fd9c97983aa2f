//! What a certificate claims, apart from its evidence.

use super::{Claim, Side};
use crate::model::{Beta, Lengths};
use crate::number::Rational;
use crate::offline::Benchmark;

/// The problem that a claim is about, under the paper's rules.
pub(crate) struct Statement<'a> {
    pub side: Side,
    pub lengths: &'a Lengths,
    pub beta: &'a Beta,
    /// `None` for a kind whose bound is the same against both.
    pub benchmark: Option<Benchmark>,
}

impl Statement<'_> {
    /// The benchmark against which the claim says most, and from which the other follows.
    pub fn strongest_benchmark(&self) -> Benchmark {
        self.benchmark.unwrap_or(match self.side {
            Side::Ceiling => Benchmark::Opt,
            Side::Guarantee => Benchmark::Preemptive,
        })
    }
}

impl Claim {
    /// `None` under changed rules.
    pub(crate) fn statement(&self) -> Option<Statement<'_>> {
        let (side, lengths, beta, benchmark) = match self {
            Self::Instances(it) => (Side::Ceiling, it.lengths(), it.beta(), Some(it.benchmark())),
            Self::Forest(it) => (Side::Ceiling, it.lengths(), it.beta(), Some(it.benchmark())),
            Self::Chain(it) => (Side::Ceiling, it.lengths(), it.beta(), Some(it.benchmark())),
            Self::Renewal(it) => (Side::Ceiling, it.lengths(), it.beta(), None),
            Self::Guarantee(it) => (Side::Guarantee, it.lengths(), it.beta(), None),
            Self::Variant(_) => return None,
        };
        Some(Statement {
            side,
            lengths,
            beta,
            benchmark,
        })
    }

    /// The bound that is claimed. [`verify`](Self::verify) checks it.
    pub fn bound(&self) -> &Rational {
        match self {
            Self::Instances(certificate) => certificate.bound(),
            Self::Renewal(certificate) => certificate.bound(),
            Self::Guarantee(certificate) => certificate.bound(),
            Self::Forest(certificate) => certificate.bound(),
            Self::Chain(certificate) => certificate.bound(),
            Self::Variant(certificate) => certificate.bound(),
        }
    }
}
