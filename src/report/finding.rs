//! A claim in the table of what is known, with its standing.

use std::fmt;

use itertools::Itertools;

#[derive(Clone, Copy)]
pub(super) enum Standing {
    FromThePaper,
    /// In prose, in `docs/proofs.md`.
    ProvedHere,
    /// It is one of the theorems in `formal/`.
    ProvedInCoq,
    /// At the points that the evidence names, and in this run.
    MachineChecked,
    BestFound,
}

pub(super) struct Finding {
    pub claim: String,
    pub standings: &'static [Standing],
    /// What this run checked.
    pub evidence: String,
}

impl Finding {
    pub fn standing(&self) -> String {
        self.standings.iter().join(", ")
    }
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::FromThePaper => "from the paper",
            Self::ProvedHere => "proved here",
            Self::ProvedInCoq => "proved in Coq",
            Self::MachineChecked => "machine-checked",
            Self::BestFound => "only the best found",
        })
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} [{}] {}", self.claim, self.standing(), self.evidence)
    }
}
