//! What a caller can ask of a search.

use std::sync::Arc;

use crate::certificate::Certificate;
use crate::error::Result;
use crate::offline::Benchmark;

/// Receives each certificate that is better than the last.
pub type Saver = Arc<dyn Fn(&Certificate) -> Result<()> + Send + Sync>;

/// How to search for hard families.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The benchmark.
    pub against: Benchmark,
    /// The time budget; 30 by default.
    pub seconds: f64,
    /// Seeds the random choices. How far a run gets still depends on the machine.
    pub seed: u64,
    /// Certificates to go on from. One for another β or benchmark lends only its instances.
    pub starts: Vec<Certificate>,
    /// Called with the first certificate and with every improvement.
    pub save: Option<Saver>,
    /// Recorded in the certificates found, as the way to find them again.
    pub command: Option<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            against: Benchmark::Opt,
            seconds: 30.0,
            seed: 0,
            starts: Vec::new(),
            save: None,
            command: None,
        }
    }
}
