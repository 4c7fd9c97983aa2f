//! A renewal adversary with a potential, which proves a ceiling in O(k) numbers.

mod budget;
mod checker;

use dashu_base::BitTest;

pub(crate) use self::budget::check_work;
use self::checker::Greatest;
use super::probabilities::check_probabilities;
use super::{Side, Verdict};
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::number::{EXACT_BITS, Rational, common_denominator};

/// The claim that no randomized online algorithm has a ratio above `bound` against `opt`. Its
/// evidence is an adversary who releases ever more valuable jobs after independent gaps.
#[derive(Clone, Debug, PartialEq)]
pub struct RenewalCertificate {
    pub(crate) beta: Beta,
    pub(crate) lengths: Lengths,
    pub(crate) bound: Rational,
    /// The length of the jobs released.
    pub(crate) length: u64,
    pub(crate) gaps: Vec<Rational>,
    /// A number for each time that the machine can still be busy, from 0 to `length − 1`.
    pub(crate) potential: Vec<Rational>,
}

impl RenewalCertificate {
    /// The certificate for the longest length whose bound is what the checker proves.
    pub(crate) fn proving(
        beta: &Beta,
        lengths: &Lengths,
        gaps: Vec<Rational>,
        potential: Vec<Rational>,
    ) -> Result<Self> {
        let mut certificate = Self {
            beta: beta.clone(),
            lengths: lengths.clone(),
            bound: Rational::ONE,
            length: lengths.longest(),
            gaps,
            potential,
        };
        certificate.bound = certificate.greatest()?.total;
        Ok(certificate)
    }

    /// Checks the claim exactly. A false claim is a verdict; a malformed one is an error.
    pub fn verify(&self) -> Result<Verdict> {
        let Greatest { total, busy, wait } = self.greatest()?;
        let attained = format!("busy time {busy} and wait {wait}");
        Ok(Verdict::new(
            Side::Ceiling,
            &self.bound,
            total,
            Some(attained),
        ))
    }

    fn greatest(&self) -> Result<Greatest<Rational>> {
        self.check_form()?;
        budget::check_powers(self.longest_wait(), &self.beta)?;
        let too_long = |field| {
            Error::limit(
                field,
                "the common denominator is past the limit; shorten it",
            )
        };
        let last_discount = self.beta.pow(self.longest_wait());
        let with_discounts = self.potential.iter().chain([&last_discount]);
        let denominator =
            common_denominator(with_discounts, EXACT_BITS).ok_or_else(|| too_long("potential"))?;
        let gap_denominator =
            common_denominator(&self.gaps, EXACT_BITS).ok_or_else(|| too_long("gaps"))?;
        let whole_bits = self
            .potential
            .iter()
            .map(|number| number.trunc().bit_len())
            .max();
        let potential_bits = denominator.bit_len() + whole_bits.unwrap_or(0);
        check_work(
            self.longest_wait(),
            gap_denominator.bit_len() as u64,
            potential_bits as u64,
        )?;
        Ok(checker::greatest(self, &gap_denominator, &denominator))
    }

    fn check_form(&self) -> Result<()> {
        let Self {
            length, lengths, ..
        } = self;
        if !lengths.contains(*length) {
            let problem = format!("{length} is not among the lengths {lengths}");
            return Err(Error::invalid("length", problem));
        }
        if self.potential.len() as u64 != *length {
            let problem = format!(
                "it has {} numbers; give {length}, one for each busy time from 0",
                self.potential.len()
            );
            return Err(Error::invalid("potential", problem));
        }
        check_probabilities(self.gaps.iter(), "probabilities").map_err(|error| error.within("gaps"))
    }

    /// The longest wait that an algorithm may need or gain from.
    fn longest_wait(&self) -> u64 {
        (self.length - 1).max(self.gaps.len() as u64)
    }

    /// The β for which the claim is made.
    pub fn beta(&self) -> &Beta {
        &self.beta
    }

    /// The lengths allowed.
    pub fn lengths(&self) -> &Lengths {
        &self.lengths
    }

    /// The ceiling claimed.
    pub fn bound(&self) -> &Rational {
        &self.bound
    }

    /// The probabilities of a gap of 1, 2, … steps between two releases.
    pub fn gaps(&self) -> &[Rational] {
        &self.gaps
    }
}
