//! A certificate of any kind.

use super::{
    Certificate, ChainCertificate, ForestCertificate, GuaranteeCertificate, RenewalCertificate,
    VariantCertificate, Verdict,
};
use crate::error::Result;

/// What a file for `verify` holds. Read one with [`Claim::from_json`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Claim {
    /// A ceiling, from a distribution over instances.
    Instances(Certificate),
    /// A ceiling, from a renewal adversary.
    Renewal(RenewalCertificate),
    /// A guarantee, from a lag algorithm.
    Guarantee(GuaranteeCertificate),
    /// A ceiling, from forests.
    Forest(ForestCertificate),
    /// A ceiling under other rules, from a distribution over sequences of requests.
    Variant(VariantCertificate),
    /// A ceiling against `opt*`, from a chain with rents.
    Chain(ChainCertificate),
}

impl Claim {
    /// The list of instances if there is one, since every release reads that kind.
    pub(crate) fn of_ceiling(
        listed: Option<&Certificate>,
        renewal: Option<&RenewalCertificate>,
    ) -> Option<Self> {
        match listed {
            Some(certificate) => Some(Self::Instances(certificate.clone())),
            None => renewal.cloned().map(Self::Renewal),
        }
    }

    /// Checks the claim exactly. A false claim is a verdict; a malformed one is an error.
    pub fn verify(&self) -> Result<Verdict> {
        match self {
            Self::Instances(certificate) => certificate.verify(),
            Self::Renewal(certificate) => certificate.verify(),
            Self::Guarantee(certificate) => certificate.verify(),
            Self::Forest(certificate) => certificate.verify(),
            Self::Variant(certificate) => certificate.verify(),
            Self::Chain(certificate) => certificate.verify(),
        }
    }
}
