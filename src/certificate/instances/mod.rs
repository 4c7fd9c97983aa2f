//! What a certificate claims, and the verdict on it.

mod checker;
mod tiered;

pub use self::tiered::{TieredInstance, TieredJob};
use crate::error::{Error, Result, quoted};
use crate::model::{Beta, Lengths};
use crate::number::{
    EXACT_BITS, IBig, Number, READABLE_BITS, Rational, bits, common_denominator, numerator_over,
};
use crate::offline::Benchmark;

/// The claim that no randomized online algorithm has a ratio above `bound`, with its evidence.
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    pub(crate) beta: Beta,
    pub(crate) lengths: Lengths,
    pub(crate) benchmark: Benchmark,
    pub(crate) bound: Rational,
    pub(crate) instances: Vec<(Rational, TieredInstance)>,
    /// The command that found it, which proves nothing.
    pub(crate) found_by: Option<String>,
}

/// The checker's finding.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether the best reply is at most the bound.
    pub valid: bool,
    /// The ceiling claimed.
    pub bound: Number,
    /// The most that any online algorithm gets against the distribution.
    pub best_reply: Number,
}

impl Certificate {
    /// The certificate whose bound is the checker's best reply to these weighted instances.
    pub(crate) fn proving(
        beta: &Beta,
        lengths: &Lengths,
        benchmark: Benchmark,
        mut instances: Vec<(Rational, TieredInstance)>,
    ) -> Result<Self> {
        instances.retain(|(weight, _)| !weight.is_zero());
        let (beta, lengths) = (beta.clone(), lengths.clone());
        let mut certificate = Self {
            beta,
            lengths,
            benchmark,
            bound: Rational::ONE,
            instances,
            found_by: None,
        };
        certificate.bound = certificate.best_reply()?;
        let weights = certificate.instances.iter().map(|(weight, _)| weight);
        if weights
            .chain([&certificate.bound])
            .any(|number| bits(number) > READABLE_BITS)
        {
            return Err(Error::limit(
                "instances",
                "the certificate's fractions would be too long for a file",
            ));
        }
        Ok(certificate)
    }

    /// Checks the claim in exact arithmetic. A false claim is a verdict; a malformed one is an error.
    pub fn verify(&self) -> Result<Verdict> {
        let best_reply = self.best_reply()?;
        Ok(Verdict {
            valid: best_reply <= self.bound,
            bound: self.bound.clone().into(),
            best_reply: best_reply.into(),
        })
    }

    fn best_reply(&self) -> Result<Rational> {
        for (index, (weight, instance)) in self.instances.iter().enumerate() {
            if *weight < Rational::ZERO {
                return Err(Error::invalid(
                    format!("instances[{index}].weight"),
                    "a weight cannot be negative",
                ));
            }
            instance
                .check(&self.lengths)
                .map_err(|error| error.within(format!("instances[{index}]")))?;
        }
        let weights = || self.instances.iter().map(|(weight, _)| weight);
        let denominator = common_denominator(weights(), EXACT_BITS).ok_or_else(|| {
            Error::limit(
                "instances",
                "the weights' common denominator is past the limit; shorten them",
            )
        })?;
        let total = Rational::from_parts(
            weights()
                .map(|weight| numerator_over(weight, &denominator))
                .sum::<IBig>(),
            denominator,
        );
        if !total.is_one() {
            return Err(Error::invalid(
                "instances",
                format!(
                    "the weights sum to {}, not to 1",
                    quoted(&total.to_string())
                ),
            ));
        }
        checker::best_reply(&self.beta, self.benchmark, &self.instances)
    }

    /// The β for which the claim is made.
    pub fn beta(&self) -> &Beta {
        &self.beta
    }

    /// The lengths allowed.
    pub fn lengths(&self) -> &Lengths {
        &self.lengths
    }

    /// What the ratio is measured against.
    pub fn benchmark(&self) -> Benchmark {
        self.benchmark
    }

    /// The ceiling claimed.
    pub fn bound(&self) -> &Rational {
        &self.bound
    }

    /// The instances, each after its probability.
    pub fn instances(&self) -> &[(Rational, TieredInstance)] {
        &self.instances
    }
}
