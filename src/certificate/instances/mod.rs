//! A distribution over instances, which proves a ceiling by Yao's principle.

mod best_reply;
mod budget;
mod checker;
mod histories;
mod tiered;

pub(crate) use self::tiered::MAX_TIER;
pub use self::tiered::{TieredInstance, TieredJob};
use super::probabilities::check_probabilities;
use super::{Side, Verdict};
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::number::{READABLE_BITS, Rational, bits};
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

impl Certificate {
    /// The certificate whose bound is the checker's best reply to these instances, each after its
    /// probability. Those of probability 0 are left out.
    ///
    /// ```
    /// use storybound::certificate::{Certificate, TieredInstance, TieredJob};
    /// use storybound::{Benchmark, formats::parse_number};
    /// let long = TieredJob::new(0, 2, 1);
    /// let dominant = TieredJob::new(1, 1, 1).with_tier(1);
    /// let half = parse_number("1/2")?;
    /// let instances = vec![
    ///     (half.clone(), TieredInstance::new(vec![long.clone()])),
    ///     (half, TieredInstance::new(vec![long, dominant])),
    /// ];
    /// let beta = "1/2".parse()?;
    /// let certificate = Certificate::proving(&beta, &"1,2".parse()?, Benchmark::Opt, instances)?;
    /// assert_eq!(certificate.bound().to_string(), "3/4");
    /// # Ok::<(), storybound::Error>(())
    /// ```
    pub fn proving(
        beta: &Beta,
        lengths: &Lengths,
        benchmark: Benchmark,
        mut instances: Vec<(Rational, TieredInstance)>,
    ) -> Result<Self> {
        instances.retain(|(weight, _)| !weight.is_zero());
        let mut certificate = Self {
            beta: beta.clone(),
            lengths: lengths.clone(),
            benchmark,
            bound: Rational::ONE,
            instances,
            found_by: None,
        };
        certificate.bound = certificate.best_reply()?;
        let weights = certificate.instances.iter().map(|(weight, _)| weight);
        let most_bits = weights.chain([&certificate.bound]).map(bits).max();
        if most_bits > Some(READABLE_BITS) {
            return Err(Error::limit(
                "instances",
                "the certificate's fractions would be too long for a file",
            ));
        }
        Ok(certificate)
    }

    /// Checks the claim exactly. A false claim is a verdict; a malformed one is an error.
    pub fn verify(&self) -> Result<Verdict> {
        let best_reply = self.best_reply()?;
        Ok(Verdict::new(Side::Ceiling, &self.bound, best_reply, None))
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
        let weights = self.instances.iter().map(|(weight, _)| weight);
        check_probabilities(weights, "weights").map_err(|error| error.within("instances"))?;
        best_reply::best_reply(self)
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
