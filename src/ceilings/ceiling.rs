//! The ceiling c(k), which holds for any lengths whose longest is k.

use super::{renewal, top_rung};
use crate::bounds::Forms;
use crate::certificate::{Certificate, RenewalCertificate};
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::number::Number;
use crate::offline::Benchmark;

/// What a ceiling or a guarantee rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Basis {
    /// The checker confirmed it.
    Certificate,
    /// A theorem in `docs/proofs.md` gives it. No certificate was checked, as it would be too large
    /// or the algorithm has none.
    Proof,
}

impl Basis {
    pub(super) fn of(is_checked: bool) -> Self {
        if is_checked {
            Self::Certificate
        } else {
            Self::Proof
        }
    }
}

/// `None` for a certificate that is past a limit, so that its claim is left to the proof.
pub(super) fn unless_too_large<T>(checked: Result<T>) -> Result<Option<T>> {
    match checked {
        Err(Error::Limit { .. }) => Ok(None),
        checked => checked.map(Some),
    }
}

/// Whether a ceiling and a guarantee are exactly equal. A ceiling below a guarantee is refuted.
pub(super) fn meets(ceiling: &Number, guarantee: &Number) -> Result<bool> {
    if ceiling.is_surely_below(guarantee) {
        return Err(Error::Refuted(format!(
            "the ceiling {ceiling} is below the proved guarantee {guarantee}"
        )));
    }
    Ok(ceiling.exact().is_some() && ceiling.exact() == guarantee.exact())
}

/// A ceiling, with its certificates where there are any.
#[derive(Clone)]
pub(super) struct Ceiling {
    pub value: Number,
    pub certificate: Option<Certificate>,
    pub renewal: Option<RenewalCertificate>,
}

impl Ceiling {
    /// c(k), with each kind of certificate that is within its limits.
    pub fn tight(lengths: &Lengths, beta: &Beta, benchmark: Benchmark) -> Result<Self> {
        let k = lengths.longest();
        let certificate = match top_rung::distribution(k, beta) {
            Some(instances) => {
                unless_too_large(Certificate::proving(beta, lengths, benchmark, instances))?
            }
            None => None,
        };
        let renewal = unless_too_large(renewal::certify_tight(lengths, beta))?;
        let value = Number::from(Forms::exact(beta).tight(k));
        let listed = certificate.as_ref().map(Certificate::bound);
        let renewed = renewal.as_ref().map(RenewalCertificate::bound);
        if listed
            .into_iter()
            .chain(renewed)
            .any(|bound| Some(bound) != value.exact())
        {
            return Err(Error::Refuted(format!(
                "a certificate's bound is not c({k})"
            )));
        }
        Ok(Self {
            value,
            certificate,
            renewal,
        })
    }

    pub fn basis(&self) -> Basis {
        Basis::of(self.certificate.is_some() || self.renewal.is_some())
    }

    /// Whether the guarantee is exactly this ceiling. `is_tight` says that it is c(k) by formula,
    /// which decides the matter when the ceiling is that same formula and too long to write out.
    pub fn meets(&self, guarantee: &Number, is_tight: bool) -> Result<bool> {
        let is_equal = meets(&self.value, guarantee)?;
        Ok(match self.basis() {
            Basis::Certificate => is_equal,
            Basis::Proof => is_tight,
        })
    }
}

impl From<Certificate> for Ceiling {
    fn from(certificate: Certificate) -> Self {
        Self {
            value: certificate.bound().clone().into(),
            certificate: Some(certificate),
            renewal: None,
        }
    }
}
