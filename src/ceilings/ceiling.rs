//! The ceiling c(k), which holds for any lengths whose longest is k.

use super::ladder::top_rung;
use crate::bounds::Forms;
use crate::certificate::Certificate;
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::number::Number;
use crate::offline::Benchmark;

/// What a ceiling rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Basis {
    /// The checker confirmed it.
    Certificate,
    /// It is c(k) by the theorem in `docs/proofs.md`, because a certificate would be too large.
    Proof,
}

/// A ceiling, with its certificate where there is one.
#[derive(Clone)]
pub(super) struct Ceiling {
    pub value: Number,
    pub certificate: Option<Certificate>,
}

impl Ceiling {
    pub fn tight(lengths: &Lengths, beta: &Beta, benchmark: Benchmark) -> Result<Self> {
        let k = lengths.longest();
        let checked = top_rung::distribution(k, beta)
            .map(|instances| Certificate::proving(beta, lengths, benchmark, instances));
        match checked {
            Some(Ok(certificate)) => Ok(certificate.into()),
            None | Some(Err(Error::Limit { .. })) => Ok(Self {
                value: Forms::exact(beta).tight(k).into(),
                certificate: None,
            }),
            Some(Err(error)) => Err(error),
        }
    }

    pub fn basis(&self) -> Basis {
        if self.certificate.is_some() {
            Basis::Certificate
        } else {
            Basis::Proof
        }
    }

    /// Whether the guarantee is exactly this ceiling. `is_tight` says that it is c(k) by formula,
    /// which decides the matter when the ceiling is that same formula and too long to write out.
    pub fn meets(&self, guarantee: &Number, is_tight: bool) -> Result<bool> {
        if self.value.is_surely_below(guarantee) {
            return Err(Error::Refuted(format!(
                "the ceiling {} is below the proved guarantee {guarantee}",
                self.value
            )));
        }
        Ok(match self.certificate {
            Some(_) => guarantee.exact() == self.value.exact(),
            None => is_tight,
        })
    }
}

impl From<Certificate> for Ceiling {
    fn from(certificate: Certificate) -> Self {
        Self {
            value: certificate.bound().clone().into(),
            certificate: Some(certificate),
        }
    }
}
