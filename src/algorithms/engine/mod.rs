//! The engine: it hides the future, enforces the rules, and follows every outcome of the coins.

mod audit;
mod branch;
mod branching;
mod by_length;
mod coins;
mod comparisons;
pub(super) mod in_order;
mod job_set;
mod known_job;
mod lineup;
mod lineup_id;
mod mass;
mod outcome;
mod referee;
mod single;
mod turn;

pub(crate) use audit::{Span, audit, beats_opt};
pub(crate) use by_length::ByLength;
pub(crate) use comparisons::{Comparison, MAX_WATCHED_JOBS, watch};
pub(crate) use job_set::JobSet;
pub use known_job::KnownJob;
pub(crate) use lineup::Lineup;
pub(crate) use lineup_id::LineupId;
pub(crate) use mass::{Mass, Share};
pub(crate) use outcome::{Fault, Outcome, Start};
pub(crate) use referee::Patience;
pub use turn::{Action, Turn, View};

use self::coins::Coins;
use super::Algorithm;

/// Fills `outcome` with every start that can happen, and its probability.
#[inline]
pub(crate) fn expect<A: Algorithm, M: Mass>(
    algorithm: &A,
    lineup: &Lineup,
    is_known_to_toss: bool,
    patience: Option<Patience>,
    outcome: &mut Outcome<M>,
) -> Result<(), Fault> {
    // One run is much cheaper than branching, and is all there is until a coin is tossed.
    if !is_known_to_toss {
        single::play(algorithm, lineup, patience, &mut Coins::default(), outcome)?;
        if !outcome.tossed_coins {
            return Ok(());
        }
    }
    branching::play(algorithm, lineup, patience, outcome)
}

/// Fills `outcome` with one run, whose coins come from `seed`.
pub(crate) fn sample<A: Algorithm, M: Mass>(
    algorithm: &A,
    lineup: &Lineup,
    patience: Option<Patience>,
    seed: u64,
    outcome: &mut Outcome<M>,
) -> Result<(), Fault> {
    let mut coins = Coins::seeded(seed);
    single::play(algorithm, lineup, patience, &mut coins, outcome)
}
