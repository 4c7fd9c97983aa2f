//! A lag algorithm, which proves a guarantee on every instance.

mod budget;
mod checker;
mod form;
mod modes;

pub(crate) use self::budget::MAX_STEPS;
use self::checker::Least;
pub(crate) use self::modes::{Mixture, Mode, Plan, Route};
use super::{Side, Verdict};
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::number::Rational;

/// The claim that a lag algorithm earns at least `bound · opt*` on every instance, together with
/// that algorithm.
#[derive(Clone, Debug, PartialEq)]
pub struct GuaranteeCertificate {
    pub(crate) beta: Beta,
    pub(crate) lengths: Lengths,
    pub(crate) bound: Rational,
    pub(crate) modes: Vec<Mode>,
}

impl GuaranteeCertificate {
    /// The certificate whose bound is what the checker proves for these modes.
    pub(crate) fn proving(beta: &Beta, lengths: &Lengths, modes: Vec<Mode>) -> Result<Self> {
        let mut certificate = Self {
            beta: beta.clone(),
            lengths: lengths.clone(),
            bound: Rational::ZERO,
            modes,
        };
        certificate.bound = certificate.least_ratio()?.ratio;
        Ok(certificate)
    }

    /// The same algorithm at another β, with the bound that the checker proves there. Its routes
    /// are legal at any β.
    pub fn at(&self, beta: &Beta) -> Result<Self> {
        Self::proving(beta, &self.lengths, self.modes.clone())
    }

    /// Checks the claim exactly. A false claim is a verdict; a malformed one is an error.
    pub fn verify(&self) -> Result<Verdict> {
        let Least {
            ratio,
            mode,
            length,
            last_unit,
        } = self.least_ratio()?;
        let attained = format!("mode {mode}, length {length}, up to unit {last_unit}");
        Ok(Verdict::new(
            Side::Guarantee,
            &self.bound,
            ratio,
            Some(attained),
        ))
    }

    fn least_ratio(&self) -> Result<Least> {
        budget::check_count(&self.modes)?;
        form::check(&self.modes, &self.lengths)?;
        budget::check_work(&self.modes, &self.beta)?;
        checker::least_ratio(&self.modes, &self.beta)
    }

    /// The β for which the claim is made.
    pub fn beta(&self) -> &Beta {
        &self.beta
    }

    /// The lengths allowed.
    pub fn lengths(&self) -> &Lengths {
        &self.lengths
    }

    /// The guarantee claimed.
    pub fn bound(&self) -> &Rational {
        &self.bound
    }

    /// How many modes the algorithm has.
    pub fn mode_count(&self) -> usize {
        self.modes.len()
    }
}
