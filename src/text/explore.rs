//! The text of `explore`.

use std::fmt;

use itertools::Itertools;

use super::ceilings::{BY_PROOF, below_tight, ceiling_basis, guarantee_basis};
use super::columns::{counted, row, write_columns};
use super::tree::describe_batch;
use crate::ceilings::explore::{FamilySolution, Outcome};
use crate::ceilings::{Basis, Decision};
use crate::certificate::Claim;
use crate::number::{Number, Rounding, decimal};
use crate::offline::Benchmark;

/// The LP's float is no better than this, however near the ceiling is to it.
const LP_ACCURACY: f64 = 1e-12;
/// About two screens.
const LISTED_HISTORIES: usize = 40;
/// A gap is there to be glanced at; its two ends have the digits.
const GAP_DIGITS: usize = 3;
const LIST_DIGITS: usize = 9;

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "Lengths {} against {}, β = {}",
            self.lengths, self.against, self.beta
        )?;
        match &self.family {
            Some(family) => self.write_family(f, family),
            None => self.write_best(f),
        }
    }
}

impl Outcome {
    /// The guarantee and this ceiling, each with what it rests on, and c(k).
    fn facts(&self, ceiling: &Number, basis: String) -> Vec<Vec<String>> {
        let is_checked = self.guarantee_basis == Basis::Certificate;
        let checked = self.guarantee_certificate.as_ref().filter(|_| is_checked);
        vec![
            row![
                "guarantee",
                format!("{}, by {}", self.guarantee, self.algorithm)
            ],
            row!["  rests on", guarantee_basis(checked)],
            row!["ceiling", ceiling],
            row!["  rests on", basis],
            row![format!("c({})", self.lengths.longest()), self.tight],
        ]
    }

    fn write_best(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let best = &self.best;
        let mut facts = self.facts(&best.ceiling, evidence_basis(best.evidence.as_ref()));
        if !best.settled {
            let gap = best.ceiling.end(Rounding::Up) - best.guarantee.end(Rounding::Down);
            facts.insert(
                facts.len() - 1,
                row!["gap", decimal(&gap, GAP_DIGITS, Rounding::Up)],
            );
        }
        write_columns(f, facts)?;
        writeln!(f, "{}", self.conclusion())?;
        if !best.settled && !best.ceiling.is_surely_below(&self.tight) {
            writeln!(f, "{}", below_tight(&self.lengths))?;
        }
        if let Some(shortfall) = &self.shortfall {
            writeln!(f, "No forests were searched: {shortfall}.")?;
        }
        if self.separates && best.ceiling != self.ceiling {
            let listed = decimal(&self.ceiling.end(Rounding::Up), LIST_DIGITS, Rounding::Up);
            writeln!(f, "A plain list of instances proves the ceiling {listed}.")?;
        }
        if self.interrupted {
            writeln!(f, "INCOMPLETE: the search was stopped early.")?;
        }
        Ok(())
    }

    fn conclusion(&self) -> String {
        let k = self.lengths.longest();
        if self.lengths.all_divide_longest() {
            format!("Settled: every length divides {k}, so the best ratio is c({k}).")
        } else if !self.best.settled {
            "Open: the best ratio is between the two. Each is proved, and is only the best found."
                .into()
        } else if self.against == Benchmark::Preemptive {
            "Settled against opt*: guarantee and ceiling are equal. Against opt the ratio is open."
                .into()
        } else {
            "Settled: guarantee and ceiling are equal.".into()
        }
    }

    fn write_family(&self, f: &mut fmt::Formatter<'_>, family: &FamilySolution) -> fmt::Result {
        let k = self.lengths.longest();
        let basis = ceiling_basis(self.certificate.as_ref(), None);
        write_columns(f, self.facts(&self.ceiling, basis))?;
        if self.settled {
            writeln!(f, "{}", self.conclusion())?;
        } else if self.separates {
            writeln!(f, "This family brings the ceiling strictly below c({k}).")?;
        } else {
            writeln!(f, "This family does not bring the ceiling below c({k}).")?;
        }
        if family.optimal {
            writeln!(
                f,
                "The ceiling is exactly the value of the game on this family."
            )?;
        } else {
            let distance = (self.ceiling.approx() - family.lp_estimate)
                .abs()
                .max(LP_ACCURACY);
            writeln!(
                f,
                "The ceiling is within about {distance:.0e} of the LP's float for the game's value."
            )?;
        }
        if let Some(certificate) = &self.certificate {
            write!(f, "\nThe adversary\n{certificate}")?;
        }
        write_strategy(f, family)
    }
}

fn evidence_basis(evidence: Option<&Claim>) -> String {
    let nodes = |count: usize| counted(count as u64, "node");
    match evidence {
        Some(Claim::Instances(list)) => ceiling_basis(Some(list), None),
        Some(Claim::Renewal(renewal)) => ceiling_basis(None, Some(renewal)),
        Some(Claim::Forest(forests)) => {
            format!("forests of {}, checked", nodes(forests.node_count()))
        }
        Some(Claim::Chain(chain)) => format!("a chain of {}, checked", nodes(chain.node_count())),
        _ => format!("{BY_PROOF}, as a certificate would be too large"),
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
