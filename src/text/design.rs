//! The text of `design`. The algorithm itself is its certificate's text.

use std::fmt;

use super::columns::{counted, row, write_columns};
use crate::guarantees::Outcome;

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { lengths, beta, .. } = self;
        let algorithm = if lengths.all_divide_longest() {
            "phase is the best algorithm".into()
        } else {
            format!("An algorithm with {}", counted(self.modes as u64, "mode"))
        };
        writeln!(f, "{algorithm} for lengths {lengths}, β = {beta}")?;
        let mut facts = vec![
            row!["guarantee", self.guarantee],
            row!["greedy", self.greedy],
        ];
        if let Some(spare) = &self.spare {
            facts.push(row!["spare", format!("{spare}: better")]);
        }
        if let Some(hold) = &self.hold {
            facts.push(row![
                "hold",
                format!("{hold}: better, but against opt only")
            ]);
        }
        write_columns(f, facts)?;
        writeln!(
            f,
            "The checker proved the guarantee against opt*, for every instance."
        )?;
        self.write_standing(f)?;
        if let Some(shortfall) = &self.shortfall {
            writeln!(f, "This is the last result that was proved: {shortfall}.")?;
        }
        if self.interrupted {
            writeln!(f, "INCOMPLETE: the design was stopped early.")?;
        }
        Ok(())
    }
}

impl Outcome {
    /// The best ratio is c(k) exactly when every length divides k, as `docs/proofs.md` shows.
    fn write_standing(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let k = self.lengths.longest();
        if self.lengths.all_divide_longest() {
            return writeln!(
                f,
                "Settled: every length divides {k}, so the best ratio is c({k})."
            );
        }
        if self.greedy_is_better {
            writeln!(f, "Here greedy is better than the best design found.")?;
        } else {
            writeln!(f, "The algorithm is only the best found.")?;
        }
        writeln!(f, "explore gives the best of both sides.")
    }
}
