//! Writing a certificate without losing a better one for the same problem.

use std::path::Path;

use crate::certificate::{Claim, Side, VariantCertificate, Verdict};
use crate::error::{Error, Result, printable};
use crate::formats::{read, write};
use crate::model::Spread;
use crate::number::{Number, Rational};
use crate::rules::Rules;

impl Claim {
    /// Writes the file, unless it holds a better certificate of any kind for the same problem. Then
    /// the file stays as it is, and the result is a warning that says so.
    pub fn save(&self, path: &Path) -> Result<Option<String>> {
        self.save_within(path, None)
    }

    /// The same, where the problem may have its values within a spread.
    pub fn save_within(&self, path: &Path, spread: Option<&Spread>) -> Result<Option<String>> {
        let is_within = |old: &Self| match (old, spread) {
            (_, None) => true,
            (Self::Forest(old), Some(most)) => old.spread().is_some_and(|it| it <= *most.exact()),
            _ => false,
        };
        let rival = claim_in(path).filter(|old| self.has_the_problem_of(old) && is_within(old));
        let better = rival.and_then(|old| self.beaten_by(&old, old.verify()));
        self.write_unless(better, path)
    }

    fn has_the_problem_of(&self, other: &Self) -> bool {
        if let (Self::Variant(own), Self::Variant(other)) = (self, other) {
            let rules = own.stories().zip(other.stories());
            return rules.is_some_and(|(own, other)| own.has_the_rules_of(other));
        }
        let (Some(own), Some(other)) = (self.statement(), other.statement()) else {
            return false;
        };
        let benchmarks = own.benchmark.zip(other.benchmark);
        (own.side, own.lengths, own.beta) == (other.side, other.lengths, other.beta)
            && benchmarks.is_none_or(|(own, other)| own == other)
    }

    /// What the rival proves, if that is more than this claim. One that is too large to check here
    /// is taken at its word, since to replace it could lose a result.
    fn beaten_by(&self, rival: &Self, verdict: Result<Verdict>) -> Option<Rational> {
        let proved = match verdict {
            Ok(verdict) if verdict.valid => verdict.proved.exact()?.clone(),
            Err(Error::Limit { .. }) => rival.bound().clone(),
            _ => return None,
        };
        let is_higher_better = match self {
            Self::Variant(certificate) => certificate.minimize,
            _ => self.statement()?.side == Side::Guarantee,
        };
        let is_better = match is_higher_better {
            true => proved > *self.bound(),
            false => proved < *self.bound(),
        };
        is_better.then_some(proved)
    }

    fn write_unless(&self, better: Option<Rational>, path: &Path) -> Result<Option<String>> {
        let Some(better) = better else {
            return write(path, self.to_json()).map(|()| None);
        };
        Ok(Some(format!(
            "{} was left as it is, since it has the better bound ≈ {} for this problem; \
             name another file to save this one",
            printable(&path.display().to_string()),
            Number::from(better).rounded(9)
        )))
    }
}

impl VariantCertificate {
    /// As [`Claim::save`], under rules of one's own.
    pub fn save_with(&self, path: &Path, rules: &impl Rules) -> Result<Option<String>> {
        let claim = Claim::Variant(self.clone());
        let better = claim_in(path).and_then(|old| match &old {
            Claim::Variant(certificate) => claim.beaten_by(&old, certificate.verify_with(rules)),
            _ => None,
        });
        claim.write_unless(better, path)
    }
}

/// What an ordinary file holds. To read a pipe or a device could wait for ever.
pub(super) fn claim_in(path: &Path) -> Option<Claim> {
    path.is_file().then(|| read(path, Claim::from_json).ok())?
}
