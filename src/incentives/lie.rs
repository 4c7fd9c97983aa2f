//! The four lies, and which of them the theorems rule out.

use std::fmt;

use crate::algorithms::{BuiltIn, Contender};
use crate::model::{Beta, Lengths};
use crate::number::fraction;

/// A way to misreport a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Lie {
    /// Another bid.
    Value,
    /// A later arrival.
    Arrival,
    /// A shorter length. Each ad that is left keeps its value.
    Cut,
    /// A greater length. The added ads are worth nothing.
    Pad,
}

impl Lie {
    /// Every lie, in the order of the results.
    pub const ALL: &[Self] = &[Self::Value, Self::Arrival, Self::Cut, Self::Pad];

    /// The lies that pay on no instance with these lengths, by a proof in `docs/incentives.md`.
    pub(crate) fn ruled_out(algorithm: &Contender, lengths: &Lengths, beta: &Beta) -> Vec<Self> {
        let Contender::BuiltIn(algorithm) = algorithm else {
            return Vec::new();
        };
        let is_short_or_long = |&length: &u64| length == 1 || length == lengths.longest();
        let has_one_long_length = lengths.as_slice().iter().all(is_short_or_long);
        match algorithm {
            BuiltIn::Greedy | BuiltIn::Phase => Self::ALL.to_vec(),
            BuiltIn::Eager if has_one_long_length => vec![Self::Value],
            BuiltIn::A2 if *beta.exact() <= fraction(1, 2) => vec![Self::Value],
            _ => Vec::new(),
        }
    }
}

impl fmt::Display for Lie {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}
