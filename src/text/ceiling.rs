//! The text of `ceiling`.

use std::fmt;

use itertools::Itertools;

use super::ceilings::{BY_PROOF, below_tight, guarantee_basis, write_known_ceiling};
use super::columns::{counted, row, write_columns};
use super::forest::write_forests;
use crate::ceilings::Basis;
use crate::ceilings::forest::Outcome;
use crate::number::{Rounding, decimal};

/// A gap is there to be glanced at; its two ends have the digits.
const GAP_DIGITS: usize = 3;

impl Outcome {
    fn conclusion(&self) -> String {
        let k = self.lengths.longest();
        let is_bounded = self.spread.is_some();
        if self.settled && !is_bounded {
            return format!("Settled: every length divides {k}, so the best ratio is c({k}).");
        }
        if self.settled {
            return "Settled: guarantee and ceiling are equal.".into();
        }
        if !is_bounded && !self.separates {
            let reason = match &self.shortfall {
                Some(shortfall) => format!("No search was made: {shortfall}"),
                None => "Any gain that the search saw is too small to certify".into(),
            };
            return format!("{reason}.\n{}", below_tight(&self.lengths));
        }
        let gap = self.ceiling.end(Rounding::Up) - self.guarantee.end(Rounding::Down);
        let gap = decimal(&gap, GAP_DIGITS, Rounding::Up);
        let below = if self.separates {
            format!(", and is below c({k})")
        } else {
            String::new()
        };
        format!("The ceiling is proved{below}. It is only the best found: a gap of {gap} is open.")
    }

    /// What the best algorithm starts at a node.
    fn starts_at(&self, forest: usize, node: usize) -> String {
        let starts = self.strategy.iter();
        let here = starts.filter(|it| (it.forest, it.node) == (forest, node));
        here.map(|it| format!("length {}: {:.0}%", it.length, 100.0 * it.probability))
            .join(", ")
    }
}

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
        let is_checked = self.guarantee_basis == Basis::Certificate;
        let design = self.guarantee_certificate.as_ref().filter(|_| is_checked);
        let facts = [
            row!["ceiling", self.ceiling],
            row!["  rests on", basis],
            row![
                "guarantee",
                format!("{}, by {}", self.guarantee, self.algorithm)
            ],
            row!["  rests on", guarantee_basis(design)],
            row![format!("c({})", lengths.longest()), self.tight],
        ];
        write_columns(f, facts)?;
        writeln!(f, "{}", self.conclusion())?;
        write_known_ceiling(f, self.known_ceiling.as_ref())?;
        if self.interrupted {
            writeln!(f, "INCOMPLETE: the search was stopped early.")?;
        }
        let is_news = !self.settled && (self.separates || self.spread.is_some());
        let Some(certificate) = self.certificate.as_ref().filter(|_| is_news) else {
            return Ok(());
        };
        writeln!(f)?;
        if self.strategy.is_empty() {
            return certificate.fmt(f);
        }
        writeln!(f, "The best algorithm's starts are the solver's floats.")?;
        let starts_at = |forest, node| self.starts_at(forest, node);
        write_forests(f, certificate, ("it starts", &starts_at))
    }
}
