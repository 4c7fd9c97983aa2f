//! The text of `conjecture`, and the phrases that all ceilings share.

use std::fmt;

use super::columns::{counted, row, write_columns};
use crate::ceilings::ladder;
use crate::certificate::{Certificate, GuaranteeCertificate, RenewalCertificate};
use crate::model::Lengths;
use crate::number::{Number, Rounding, decimal, from_float};

/// A rung's fraction is shown only if it has at most this many characters.
const RUNG_FRACTION: usize = 15;
const RUNG_DIGITS: usize = 9;
pub(super) const BY_PROOF: &str = "the proof in docs/proofs.md and not a check";

pub(super) fn ceiling_basis(
    listed: Option<&Certificate>,
    renewal: Option<&RenewalCertificate>,
) -> String {
    let instances = listed.map(|it| counted(it.instances().len() as u64, "instance"));
    let gaps = renewal.map(|it| counted(it.gaps().len() as u64, "gap"));
    match (instances, gaps) {
        (Some(instances), Some(gaps)) => {
            format!("a certificate of {instances} and a renewal of {gaps}, both checked")
        }
        (Some(instances), None) => format!("a certificate of {instances}, checked"),
        (None, Some(gaps)) => format!("a renewal of {gaps}, checked"),
        (None, None) => format!("{BY_PROOF}, as a certificate would be too large"),
    }
}

pub(super) fn guarantee_basis(certificate: Option<&GuaranteeCertificate>) -> String {
    match certificate {
        Some(it) => format!(
            "a certificate of {}, checked",
            counted(it.mode_count() as u64, "mode")
        ),
        None => BY_PROOF.into(),
    }
}

/// What the theorem says of lengths of which some do not divide the longest.
pub(super) fn below_tight(lengths: &Lengths) -> String {
    let k = lengths.longest();
    format!(
        "Not every length divides {k}, so the best ratio is strictly below c({k}): see docs/proofs.md."
    )
}

/// A short fraction with its digits, or the digits alone. They are rounded up, to stay a ceiling.
fn rung_ceiling(ceiling: &Number) -> String {
    let upper = ceiling
        .exact()
        .cloned()
        .unwrap_or_else(|| from_float(ceiling.upper()));
    let digits = decimal(&upper, RUNG_DIGITS, Rounding::Up);
    match ceiling.short_fraction() {
        Some(fraction) if fraction.len() <= RUNG_FRACTION => format!("{digits} ({fraction})"),
        _ => digits,
    }
}

impl fmt::Display for ladder::Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let standing = if self.settled {
            "settled"
        } else {
            "not settled by this rung"
        };
        writeln!(
            f,
            "The conjecture at k = {}, β = {}: {standing}",
            self.k, self.beta
        )?;
        let facts = [
            row!["guarantee", format!("{}, by phase", self.guarantee)],
            row![
                "  rests on",
                guarantee_basis(self.guarantee_certificate.as_ref())
            ],
            row!["ceiling", self.ceiling],
            row![
                "  rests on",
                ceiling_basis(self.certificate.as_ref(), self.renewal.as_ref())
            ],
        ];
        write_columns(f, facts)?;
        self.write_rungs(f)
    }
}

impl ladder::Outcome {
    fn write_rungs(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "\nThe ladder, with gaps from 1 to {}", self.max_gap)?;
        let has_every_gap = self.max_gap + 1 >= self.k;
        let mut rows = vec![row!["releases", "ceiling, rounded up", "basis"]];
        for rung in &self.rungs {
            let name = match rung.releases {
                2 if has_every_gap => "Theorem 4",
                releases if has_every_gap && releases >= self.k => "c(k)",
                _ => "",
            };
            let basis = format!("{:?}", rung.basis).to_lowercase();
            rows.push(row![
                rung.releases,
                rung_ceiling(&rung.ceiling),
                basis,
                name
            ]);
        }
        write_columns(f, rows)?;
        if self.settled && !has_every_gap {
            let enough = self.k - 1;
            writeln!(
                f,
                "These gaps do not reach c(k); the ceiling above has gaps up to {enough}."
            )?;
        }
        let last = self.rungs.last().map_or(0, |rung| rung.releases);
        if self.rungs.len() as u64 + 1 < last {
            writeln!(
                f,
                "The rungs left out are slow; --releases N solves rung N."
            )?;
        }
        Ok(())
    }
}
