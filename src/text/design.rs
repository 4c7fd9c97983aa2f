//! The text of `design`.

use std::fmt;

use super::columns::{counted, row, write_columns};
use crate::guarantees::Outcome;

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let modes = counted(self.modes as u64, "mode");
        writeln!(
            f,
            "An algorithm with {modes} for lengths {}, β = {}",
            self.lengths, self.beta
        )?;
        let facts = [
            row!["guarantee", self.guarantee],
            row![
                "ceiling",
                format!("{}, which is c({})", self.ceiling, self.lengths.longest())
            ],
            row!["greedy", self.greedy],
        ];
        write_columns(f, facts)?;
        writeln!(
            f,
            "The checker proved the guarantee against opt*, for every instance."
        )?;
        if self.settled {
            writeln!(f, "Settled: no algorithm does better.")?;
        } else if self.greedy_is_better {
            writeln!(f, "Here greedy is better than the best design found.")?;
        } else {
            writeln!(f, "The algorithm is only the best found.")?;
        }
        if let Some(shortfall) = &self.shortfall {
            writeln!(f, "This is the last result that was proved: {shortfall}.")?;
        }
        if self.interrupted {
            writeln!(f, "INCOMPLETE: the design was stopped early.")?;
        }
        write!(f, "\n{}", self.certificate)
    }
}
