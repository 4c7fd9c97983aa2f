//! What a caller can ask of a search.

use std::sync::Arc;

use crate::certificate::{Certificate, Claim};
use crate::error::Result;
use crate::offline::Benchmark;

/// Receives each list of instances that is better than the last.
pub type Saver = Arc<dyn Fn(&Certificate) -> Result<()> + Send + Sync>;

/// How to search.
///
/// ```
/// use storybound::Benchmark;
/// use storybound::ceilings::explore::Options;
/// let options = Options::default()
///     .with_against(Benchmark::Preemptive)
///     .with_seconds(5.0)
///     .with_save(|best| {
///         println!("the ceiling is now {}", best.bound());
///         Ok(())
///     });
/// assert_eq!(options.seconds, 5.0);
/// ```
#[derive(Clone, derive_setters::Setters)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct Options {
    /// The benchmark.
    pub against: Benchmark,
    /// The time budget; 30 by default.
    pub seconds: f64,
    /// Does the counted work that `design` and `ceiling` do by default, whatever `seconds` says,
    /// and none on a side whose result is among `known`. The command does this unless given a time.
    pub counted: bool,
    /// Counts the work too, but gives the forests this many rounds. A counted search has one result
    /// for one seed, on any number of threads.
    pub rounds: Option<u64>,
    /// Seeds the random choices. How far a timed run gets still depends on the machine.
    pub seed: u64,
    /// Lists to go on from. One for another β or benchmark lends only its instances.
    #[setters(skip)]
    pub starts: Vec<Certificate>,
    /// Certificates to begin from and to compare with, such as [`Claim::stored`]. Each that applies
    /// is checked again.
    pub known: Vec<Claim>,
    /// Called with the first list of instances and with every improvement.
    #[setters(skip)]
    pub save: Option<Saver>,
    /// Recorded in the lists found, as the way to find them again.
    #[setters(into)]
    pub command: Option<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            against: Benchmark::Opt,
            seconds: 30.0,
            counted: false,
            rounds: None,
            seed: 0,
            starts: Vec::new(),
            known: Vec::new(),
            save: None,
            command: None,
        }
    }
}

impl Options {
    /// Sets [`starts`](Self::starts).
    #[must_use]
    pub fn with_starts(mut self, starts: impl IntoIterator<Item = Certificate>) -> Self {
        self.starts = starts.into_iter().collect();
        self
    }

    /// Sets [`save`](Self::save).
    #[must_use]
    pub fn with_save(
        mut self,
        save: impl Fn(&Certificate) -> Result<()> + Send + Sync + 'static,
    ) -> Self {
        self.save = Some(Arc::new(save));
        self
    }
}
