//! The text of `conjecture` and `explore`.

use std::fmt;

use itertools::Itertools;

use super::columns::{counted, row, write_columns};
use super::tree::describe_batch;
use crate::ceilings::explore::{FamilySolution, LONGEST_UNROLLED};
use crate::ceilings::{Basis, Decision, explore, ladder};
use crate::certificate::{Certificate, GuaranteeCertificate, RenewalCertificate};
use crate::model::Lengths;
use crate::number::{Number, Rounding, decimal, from_float};

/// The LP's float is no better than this, however near the ceiling is to it.
const LP_ACCURACY: f64 = 1e-12;
/// About two screens.
const LISTED_HISTORIES: usize = 40;

/// A rung's fraction is shown only if it has at most this many characters.
const RUNG_FRACTION: usize = 15;
const RUNG_DIGITS: usize = 9;
pub(super) const BY_PROOF: &str = "the proof in docs/proofs.md and not a check";

fn ceiling_basis(listed: Option<&Certificate>, renewal: Option<&RenewalCertificate>) -> String {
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
        "Not every length divides {k}, so by the theorem in docs/proofs.md the best ratio is \
         strictly below c({k})."
    )
}

pub(super) fn write_known_ceiling(
    f: &mut fmt::Formatter<'_>,
    known: Option<&Number>,
) -> fmt::Result {
    let Some(known) = known else { return Ok(()) };
    let digits = decimal(&known.end(Rounding::Up), RUNG_DIGITS, Rounding::Up);
    writeln!(
        f,
        "A stored forest proves the lower ceiling {digits}; the report has its file."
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

impl explore::Outcome {
    /// How good the ceiling is, unless it is just c(k).
    fn standing(&self) -> Option<String> {
        match &self.family {
            Some(family) if family.optimal => {
                Some("exactly the value of the game on this family".into())
            }
            Some(family) => {
                let distance = (self.ceiling.approx() - family.lp_estimate)
                    .abs()
                    .max(LP_ACCURACY);
                Some(format!(
                    "within about {distance:.0e} of the LP's float for the game's value"
                ))
            }
            None if self.separates => Some("proved, and is only the best found".into()),
            None => None,
        }
    }

    fn conclusion(&self) -> String {
        let k = self.lengths.longest();
        match &self.family {
            _ if self.settled && self.lengths.all_divide_longest() => {
                format!("Settled: every length divides {k}, so the best ratio is c({k}).")
            }
            _ if self.settled => "Settled: guarantee and ceiling are equal.".into(),
            _ if self.separates => format!("Open, but the ceiling is strictly below c({k})."),
            Some(_) => format!("This family does not bring the ceiling below c({k})."),
            None if k > LONGEST_UNROLLED => {
                format!("Lists of instances are searched only up to length {LONGEST_UNROLLED}.")
            }
            None => format!("No list of instances below c({k}) was found in this budget."),
        }
    }
}

impl fmt::Display for explore::Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            lengths,
            against,
            beta,
            ..
        } = self;
        writeln!(f, "Lengths {lengths} against {against}, β = {beta}")?;
        let is_checked = self.guarantee_basis == Basis::Certificate;
        let checked = self.guarantee_certificate.as_ref().filter(|_| is_checked);
        let facts = [
            row![
                "guarantee",
                format!("{}, by {}", self.guarantee, self.algorithm)
            ],
            row!["  rests on", guarantee_basis(checked)],
            row!["ceiling", self.ceiling],
            row![
                "  rests on",
                ceiling_basis(self.certificate.as_ref(), self.renewal.as_ref())
            ],
            row![format!("c({})", lengths.longest()), self.tight],
        ];
        write_columns(f, facts)?;
        writeln!(f, "{}", self.conclusion())?;
        if !self.separates && !lengths.all_divide_longest() {
            writeln!(f, "{}", below_tight(lengths))?;
            writeln!(f, "`ceiling` looks for a forest that shows it.")?;
        }
        write_known_ceiling(f, self.known_ceiling.as_ref())?;
        if self.interrupted {
            writeln!(f, "INCOMPLETE: the search was stopped early.")?;
        }
        let Some(standing) = self.standing() else {
            return Ok(());
        };
        writeln!(f, "The ceiling is {standing}.")?;
        if let Some(certificate) = &self.certificate {
            write!(f, "\nThe adversary\n{certificate}")?;
        }
        match &self.family {
            Some(family) => write_strategy(f, family),
            None => Ok(()),
        }
    }
}

fn write_strategy(f: &mut fmt::Formatter<'_>, family: &FamilySolution) -> fmt::Result {
    write!(
        f,
        "\nThe best algorithm: its starts if nothing more arrives, "
    )?;
    writeln!(f, "with the solver's floats as probabilities")?;
    let histories = family
        .strategy
        .chunk_by(|a, b| a.history == b.history)
        .collect_vec();
    for decisions in histories.iter().take(LISTED_HISTORIES) {
        write!(f, "  after")?;
        for batch in decisions[0].history.chunk_by(|a, b| a.arrival == b.arrival) {
            write!(f, " ({}: {})", batch[0].arrival, describe_batch(batch))?;
        }
        writeln!(f)?;
        write_columns(f, decisions.iter().map(decision_row))?;
    }
    match histories.len().saturating_sub(LISTED_HISTORIES) {
        0 => Ok(()),
        more => writeln!(f, "  and {more} more histories; --json lists them all"),
    }
}

fn decision_row(decision: &Decision) -> Vec<String> {
    let Decision {
        probability,
        time,
        length,
        value,
        ..
    } = decision;
    row![
        "",
        format!("{probability:.6}"),
        format!("at {time}"),
        format!("length {length}, value {value}")
    ]
}
