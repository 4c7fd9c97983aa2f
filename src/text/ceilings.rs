//! The text of `conjecture` and `explore`.

use std::fmt;

use itertools::Itertools;

use super::columns::{counted, row, write_columns};
use super::tree::describe_batch;
use crate::ceilings::explore::{FamilySolution, MAX_SEARCHED_LENGTH};
use crate::ceilings::{explore, ladder};
use crate::certificate::Certificate;

const LISTED_HISTORIES: usize = 40;

fn describe_basis(certificate: Option<&Certificate>) -> String {
    match certificate {
        Some(certificate) => {
            format!(
                "a certificate of {}, checked",
                counted(certificate.instances().len() as u64, "instance")
            )
        }
        None => "the proof in docs/proofs.md and not a check, as a certificate would be too large"
            .into(),
    }
}

impl fmt::Display for ladder::Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "The conjecture at k = {}, β = {}: {}",
            self.k,
            self.beta,
            if self.settled {
                "settled"
            } else {
                "not settled by this rung"
            }
        )?;
        let basis = describe_basis(self.certificate.as_ref());
        write_columns(
            f,
            [
                row!["guarantee", format!("{}, by phase", self.guarantee)],
                row!["ceiling", self.ceiling],
                row!["basis", basis],
            ],
        )?;
        writeln!(f, "\nThe ladder, with gaps from 1 to {}", self.max_gap)?;
        let rungs = self.rungs.iter().map(|rung| {
            let is_full = self.max_gap + 1 >= self.k;
            let name = match rung.releases {
                2 if is_full => "Theorem 4",
                releases if is_full && releases >= self.k => "c(k)",
                _ => "",
            };
            row![
                rung.releases,
                rung.ceiling,
                format!("{:?}", rung.basis).to_lowercase(),
                name
            ]
        });
        write_columns(
            f,
            [row!["releases", "ceiling", "basis"]]
                .into_iter()
                .chain(rungs),
        )?;
        if self.settled && self.max_gap + 1 < self.k {
            writeln!(
                f,
                "These gaps do not reach c(k); the ceiling above is from gaps up to {}.",
                self.k - 1
            )?;
        }
        if self.rungs.len() as u64 + 1 < self.rungs.last().map_or(0, |rung| rung.releases) {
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
            row!["basis", describe_basis(self.certificate.as_ref())],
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
