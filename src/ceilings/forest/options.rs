//! What a caller can ask of a search for forests.

use crate::certificate::{Claim, ForestCertificate};
use crate::model::Spread;
use crate::offline::Benchmark;

/// How to search.
#[derive(Clone, Debug, Default, derive_setters::Setters)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct Options {
    /// The benchmark.
    pub against: Benchmark,
    /// Keeps every value from 1 to this, which rules out restarts.
    pub spread: Option<Spread>,
    /// A time budget. Without one the work is counted, and every run gives the same forests.
    pub seconds: Option<f64>,
    /// Plays this many rounds. With 0, the result is the best of the first forests.
    pub rounds: Option<u64>,
    /// Seeds the random branches.
    pub seed: u64,
    /// Forests to go on from. Those for another problem lend only their histories.
    pub start: Option<ForestCertificate>,
    /// Certificates to compare with, such as [`Claim::stored`]. Each that applies is checked again.
    /// The search itself does not use them.
    pub known: Vec<Claim>,
}
