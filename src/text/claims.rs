//! The text of `verify`, and of the certificates that are not trees.

use std::fmt;

use super::columns::{brief, row, write_columns};
use super::variant::STRICT;
use crate::certificate::{Claim, RenewalCertificate, Side, Verdict};
use crate::number::Rational;

/// More steps than this do not fit on a screen.
const LISTED_STEPS: usize = 30;

impl Claim {
    /// The problem that the claim is about, in one line.
    pub fn heading(&self) -> String {
        if let Self::Variant(certificate) = self {
            return certificate.heading();
        }
        let stated = self.statement().expect("only a variant has none");
        let (lengths, benchmark, beta) =
            (stated.lengths, stated.strongest_benchmark(), stated.beta);
        format!("Lengths {lengths} against {benchmark}, β = {beta}")
    }
}

/// Shows the evidence: the adversary, or the algorithm.
impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Instances(certificate) => certificate.fmt(f),
            Self::Renewal(certificate) => certificate.fmt(f),
            Self::Guarantee(certificate) => certificate.fmt(f),
            Self::Forest(certificate) => certificate.fmt(f),
            Self::Variant(certificate) => certificate.fmt(f),
            Self::Chain(certificate) => certificate.fmt(f),
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let finding = match (self.kind, self.valid) {
            (Side::Ceiling, true) => "Valid: no online algorithm beats the bound.",
            (Side::Ceiling, false) if !self.is_best_reply => {
                "INVALID: the evidence does not prove the bound."
            }
            (Side::Ceiling, false) if self.minimize => {
                "INVALID: the best reply is below the bound."
            }
            (Side::Ceiling, false) => "INVALID: the best reply is above the bound.",
            (Side::Guarantee, true) => {
                "Valid: on every instance, this algorithm earns at least the bound times opt*."
            }
            (Side::Guarantee, false) => "INVALID: the algorithm is not proved to keep the bound.",
        };
        writeln!(f, "{finding}")?;
        if self.is_variant {
            writeln!(f, "{STRICT}")?;
        }
        let proved = if self.is_best_reply {
            "best reply"
        } else {
            "proved"
        };
        let mut facts = vec![row!["bound", self.bound], row![proved, self.proved]];
        if let Some(case) = &self.attained_at {
            facts.push(row![
                if self.valid {
                    "tightest at"
                } else {
                    "broken at"
                },
                case
            ]);
        }
        if let Some(spread) = &self.spread {
            facts.push(row!["spread of values", spread]);
        }
        write_columns(f, facts)
    }
}

impl fmt::Display for RenewalCertificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "Jobs of length {} arrive, each worth vastly more than the last.",
            self.length
        )?;
        write_numbered(f, ["gap", "probability"], 1, &self.gaps)?;
        writeln!(f)?;
        write_numbered(f, ["busy time", "potential"], 0, &self.potential)
    }
}

fn write_numbered(
    f: &mut fmt::Formatter<'_>,
    header: [&str; 2],
    first: u64,
    numbers: &[Rational],
) -> fmt::Result {
    let mut rows = vec![header.map(String::from).to_vec()];
    for (step, number) in (first..).zip(numbers).take(LISTED_STEPS) {
        rows.push(row![step, brief(&number.clone().into())]);
    }
    write_columns(f, rows)?;
    if numbers.len() > LISTED_STEPS {
        writeln!(
            f,
            "  and {} more; the file has them all",
            numbers.len() - LISTED_STEPS
        )?;
    }
    Ok(())
}
