//! What a caller can ask of a search.

use std::sync::Arc;

use crate::certificate::{Certificate, Claim};
use crate::error::Result;
use crate::offline::Benchmark;

/// Receives each certificate that is better than the last.
pub type Saver = Arc<dyn Fn(&Certificate) -> Result<()> + Send + Sync>;

/// How to search for hard families.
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
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The benchmark.
    pub against: Benchmark,
    /// The time budget; 30 by default.
    pub seconds: f64,
    /// Counts the work in place of timing it: the search runs this many rounds, whatever `seconds`
    /// says. One seed then gives one result, on any number of threads.
    pub rounds: Option<u64>,
    /// Seeds the random choices. How far a timed run gets still depends on the machine.
    pub seed: u64,
    /// Certificates to go on from. One for another β or benchmark lends only its instances.
    pub starts: Vec<Certificate>,
    /// Certificates to begin from and to compare with, such as [`Claim::stored`]. Each that applies
    /// is checked again.
    pub known: Vec<Claim>,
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
    /// Sets [`against`](Self::against).
    #[must_use]
    pub fn with_against(mut self, against: Benchmark) -> Self {
        self.against = against;
        self
    }

    /// Sets [`seconds`](Self::seconds).
    #[must_use]
    pub fn with_seconds(mut self, seconds: f64) -> Self {
        self.seconds = seconds;
        self
    }

    /// Sets [`rounds`](Self::rounds).
    #[must_use]
    pub fn with_rounds(mut self, rounds: u64) -> Self {
        self.rounds = Some(rounds);
        self
    }

    /// Sets [`seed`](Self::seed).
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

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

    /// Sets [`command`](Self::command).
    #[must_use]
    pub fn with_command(mut self, command: impl Into<String>) -> Self {
        self.command = Some(command.into());
        self
    }
}
