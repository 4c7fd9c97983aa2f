//! The text of `ceiling`.

use std::fmt;

use itertools::Itertools;

use super::ceilings::{BY_PROOF, below_tight};
use super::columns::{counted, row, write_columns};
use super::forest::{write_forests, write_idea};
use crate::ceilings::forest::Outcome;
use crate::number::{Rounding, decimal};

const KNOWN_DIGITS: usize = 9;

impl Outcome {
    fn conclusion(&self) -> String {
        let k = self.lengths.longest();
        let is_bounded = self.spread.is_some();
        if !is_bounded && self.lengths.all_divide_longest() {
            return format!("Settled: every length divides {k}, so the best ratio is c({k}).");
        }
        if self.settled {
            return format!("Settled: {} keeps this ratio.", self.algorithm);
        }
        if !is_bounded && !self.separates {
            let reason = match &self.shortfall {
                Some(shortfall) => format!("No search was made: {shortfall}"),
                None => "Any gain that the search saw is too small to certify".into(),
            };
            return format!("{reason}.\n{}", below_tight(&self.lengths));
        }
        "No online algorithm passes this ceiling. It is the lowest that this search found.".into()
    }

    /// Where to find the rest of the answer.
    fn pointer(&self) -> Option<String> {
        if self.settled {
            return None;
        }
        if self.spread.is_some() {
            // No other command has the guarantee for bounded values and any lengths.
            let guarantee = decimal(
                &self.guarantee.end(Rounding::Down),
                KNOWN_DIGITS,
                Rounding::Down,
            );
            return Some(format!(
                "On these values, {} keeps {guarantee}.",
                self.algorithm
            ));
        }
        Some(match &self.known_ceiling {
            Some(known) => {
                let known = decimal(&known.end(Rounding::Up), KNOWN_DIGITS, Rounding::Up);
                format!("The lower ceiling {known} is known: explore gives the best of both sides.")
            }
            None => "explore gives the best of both sides.".into(),
        })
    }

    /// What the best algorithm starts at a node.
    fn starts_at(&self, forest: usize, node: usize) -> String {
        let starts = self.strategy.iter();
        let here = starts.filter(|it| (it.forest, it.node) == (forest, node));
        here.map(|it| format!("length {}: {:.0}%", it.length, 100.0 * it.probability))
            .join(", ")
    }
}

/// Shows one history of the forests, and with `{:#}` all of them.
impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            lengths,
            against,
            beta,
            ..
        } = self;
        write!(f, "Lengths {lengths} against {against}, β = {beta}")?;
        match &self.spread {
            Some(spread) => writeln!(f, ", values from 1 to {spread}")?,
            None => writeln!(f)?,
        }
        let basis = match &self.certificate {
            Some(it) => format!(
                "forests of {}, checked",
                counted(it.node_count() as u64, "node")
            ),
            None => format!("{BY_PROOF}, as a certificate would be too large"),
        };
        let facts = [
            row!["ceiling", self.ceiling],
            row!["  rests on", basis],
            row![format!("c({})", lengths.longest()), self.tight],
        ];
        write_columns(f, facts)?;
        writeln!(f, "{}", self.conclusion())?;
        if let Some(pointer) = self.pointer() {
            writeln!(f, "{pointer}")?;
        }
        if self.interrupted {
            writeln!(f, "INCOMPLETE: the search was stopped early.")?;
        }
        let is_news = !self.settled && (self.separates || self.spread.is_some());
        let Some(certificate) = self
            .certificate
            .as_ref()
            .filter(|_| is_news || f.alternate())
        else {
            return Ok(());
        };
        writeln!(f)?;
        let heading = if self.strategy.is_empty() {
            ""
        } else {
            "best start (LP's floats)"
        };
        let starts_at = |forest, node| self.starts_at(forest, node);
        match f.alternate() {
            true => write_forests(f, certificate, (heading, &starts_at)),
            false => write_idea(f, certificate, (heading, &starts_at)),
        }
    }
}
