//! The text of `conjecture` and `explore`.

use std::fmt;

use itertools::Itertools;

use super::columns::{counted, row, write_columns};
use super::tree::describe_batch;
use crate::ceilings::explore::{FamilySolution, MAX_SEARCHED_LENGTH};
use crate::ceilings::{explore, ladder};
use crate::certificate::{Certificate, GuaranteeCertificate, RenewalCertificate};
use crate::number::{Number, Rounding, decimal, from_float};

const LISTED_HISTORIES: usize = 40;

/// A rung's fraction is shown only if it has at most this many characters.
const RUNG_FRACTION: usize = 15;
const RUNG_DIGITS: usize = 9;
const BY_PROOF: &str = "the proof in docs/proofs.md and not a check";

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

fn guarantee_basis(certificate: Option<&GuaranteeCertificate>) -> String {
    match certificate {
        Some(it) => format!(
            "a certificate of {}, checked",
            counted(it.mode_count() as u64, "mode")
        ),
        None => BY_PROOF.into(),
    }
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
    fn conclusion(&self) -> String {
        let k = self.lengths.longest();
        match &self.family {
            _ if self.settled => "Settled: guarantee and ceiling are equal.".into(),
            _ if self.separates => format!("Open, but the ceiling is strictly below c({k})."),
            Some(_) => format!("This family does not bring the ceiling below c({k})."),
            None if k > MAX_SEARCHED_LENGTH => {
                format!(
                    "Open. Families are searched only up to length {MAX_SEARCHED_LENGTH}; try --family."
                )
            }
            None => format!("Open. Nothing below c({k}) was found in this budget."),
        }
    }
}

impl fmt::Display for explore::Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "Lengths {} against {}, β = {}",
            self.lengths, self.against, self.beta
        )?;
        let facts = [
            row![
                "guarantee",
                format!("{}, by {}", self.guarantee, self.algorithm)
            ],
            row!["ceiling", self.ceiling],
            row!["basis", ceiling_basis(self.certificate.as_ref(), None)],
            row![format!("c({})", self.lengths.longest()), self.tight],
        ];
        write_columns(f, facts)?;
        writeln!(f, "{}", self.conclusion())?;
        if self.interrupted {
            writeln!(f, "INCOMPLETE: the search was stopped early.")?;
        }
        match &self.family {
            Some(family) if family.optimal => writeln!(
                f,
                "The ceiling is exactly the value of the game on this family."
            )?,
            Some(family) => writeln!(
                f,
                "The ceiling is within about {:.0e} of the LP's float for the game's value.",
                (self.ceiling.approx() - family.lp_estimate)
                    .abs()
                    .max(1e-12)
            )?,
            None if self.separates => {
                writeln!(f, "The ceiling is proved, and is only the best found.")?
            }
            None => return Ok(()),
        }
        self.certificate
            .iter()
            .try_for_each(|certificate| write!(f, "\nThe adversary\n{certificate}"))?;
        self.family
            .iter()
            .try_for_each(|family| write_strategy(f, family))
    }
}

fn write_strategy(f: &mut fmt::Formatter<'_>, family: &FamilySolution) -> fmt::Result {
    writeln!(
        f,
        "\nThe best algorithm: its starts if nothing more arrives, with the solver's floats as probabilities"
    )?;
    let histories = family
        .strategy
        .chunk_by(|a, b| a.history == b.history)
        .collect_vec();
    for decisions in histories.iter().take(LISTED_HISTORIES) {
        let batches = decisions[0].history.chunk_by(|a, b| a.arrival == b.arrival);
        writeln!(
            f,
            "  after {}",
            batches
                .map(|batch| format!("({}: {})", batch[0].arrival, describe_batch(batch)))
                .join(" ")
        )?;
        let start = |decision: &crate::ceilings::Decision| {
            row![
                "",
                format!("{:.6}", decision.probability),
                format!("at {}", decision.time),
                format!("length {}, value {}", decision.length, decision.value)
            ]
        };
        write_columns(f, decisions.iter().map(start))?;
    }
    match histories.len().saturating_sub(LISTED_HISTORIES) {
        0 => Ok(()),
        more => writeln!(f, "  and {more} more histories; --json lists them all"),
    }
}
