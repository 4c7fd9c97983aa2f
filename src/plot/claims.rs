//! The figure of a claim: its evidence, below what the checker proves from it.
//!
//! No drawing reads a claim's own bound. Each is handed a finding, which comes from a verdict.

use super::notation::typeset;
use super::{Figure, chain, evidence, font, forest, tree};
use crate::ceilings::explore;
use crate::ceilings::variant::Outcome;
use crate::certificate::{
    Certificate, Claim, GuaranteeCertificate, RenewalCertificate, Side, VariantCertificate, Verdict,
};
use crate::error::{Error, Result};
use crate::number::{Rounding, decimal};

/// Enough to tell a ceiling from the c(k) that it is barely below.
const BOUND_DIGITS: usize = 9;

impl Figure {
    /// The evidence of any claim, below the bound that it proves. This runs the checker, and the
    /// figure says if the claim is false.
    pub fn claim(claim: &Claim) -> Self {
        match claim.verify() {
            Ok(verdict) => Self::verdict(claim, &verdict),
            Err(_) => draw(claim, "NOT PROVED: the checker refuses this claim"),
        }
    }

    /// The same figure, for a claim that has been checked and has this verdict.
    pub fn verdict(claim: &Claim, verdict: &Verdict) -> Self {
        draw(claim, &finding(verdict))
    }

    /// The evidence of the best ceiling; or of a family's own, if one was given.
    pub fn exploration(outcome: &explore::Outcome) -> Result<Self> {
        let evidence = match outcome.family {
            Some(_) => outcome.ceiling_claim(),
            None => outcome.best.evidence.clone(),
        };
        let problem = "the certificate would be past the checker's limit; \
                       use shorter lengths or a shorter β";
        Ok(Self::claim(
            &evidence.ok_or_else(|| Error::limit("`plot`", problem))?,
        ))
    }

    /// The adversary of a solved game, below the bound that the checker proved from it.
    pub fn variant(outcome: &Outcome) -> Self {
        requests(&outcome.certificate, &finding(&outcome.verdict))
    }

    /// The [claim](Self::claim) as a tree of arrivals, up to about its first 300 lines.
    pub fn tree(certificate: &Certificate) -> Self {
        Self::claim(&Claim::Instances(certificate.clone()))
    }

    /// The [claim](Self::claim) as the probability of each gap between two releases.
    pub fn gaps(certificate: &RenewalCertificate) -> Self {
        Self::claim(&Claim::Renewal(certificate.clone()))
    }

    /// The [claim](Self::claim) as a lag algorithm's first 24 modes, on one scale.
    pub fn modes(certificate: &GuaranteeCertificate) -> Self {
        Self::claim(&Claim::Guarantee(certificate.clone()))
    }
}

/// Each kind has a drawing, whose heading is its setting and then the lines of the finding.
fn draw(claim: &Claim, finding: &str) -> Figure {
    match claim {
        Claim::Instances(certificate) => tree::figure(certificate, finding),
        Claim::Renewal(certificate) => evidence::gaps(certificate, finding),
        Claim::Guarantee(certificate) => evidence::modes(certificate, finding),
        Claim::Forest(certificate) => forest::figure(certificate, finding),
        Claim::Chain(certificate) => chain::figure(certificate, finding),
        Claim::Variant(certificate) => requests(certificate, finding),
    }
}

/// What is proved, in digits that are still a bound.
fn finding(verdict: &Verdict) -> String {
    let (side, rounding) = match verdict.kind {
        Side::Ceiling if verdict.minimize => ("lower bound", Rounding::Down),
        Side::Ceiling => ("ceiling", Rounding::Up),
        Side::Guarantee => ("guarantee", Rounding::Down),
    };
    let digits = decimal(&verdict.proved.end(rounding), BOUND_DIGITS, rounding);
    let proved = format!("{side} {}", typeset(&digits));
    if verdict.valid {
        format!("Proved: {proved}")
    } else {
        format!("INVALID: the file's claim is false\nIt proves only the {proved}")
    }
}

/// A variant's adversary, drawn as a tree of requests.
fn requests(certificate: &VariantCertificate, finding: &str) -> Figure {
    let heading = format!("{}\n{finding}", certificate.heading());
    let twigs = certificate.twigs();
    let sketch =
        |spell: fn(&str) -> String| tree::sketch(&heading, certificate.legend(), &twigs, spell);
    let figure = Figure::from(sketch(str::to_string));
    if twigs.iter().all(|twig| font::covers(&twig.jobs)) {
        return figure;
    }
    let warning = "the built-in font cannot draw some requests; PDF and PNG show their characters' \
                   codes instead, and SVG relies on its viewer's fonts";
    figure.with_substitute(sketch(with_codes), warning.into())
}

/// The text, with a code for each character that the font lacks.
fn with_codes(text: &str) -> String {
    let spell = |character: char| match font::covers(&character.to_string()) {
        true => character.to_string(),
        false => character.escape_unicode().to_string(),
    };
    text.chars().map(spell).collect()
}
