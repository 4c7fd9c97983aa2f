//! Playing one order of a layout: in shares while they hold the probabilities, then in fractions.

use super::partial_order::PartialOrder;
use super::positions::{ByPosition, members};
use super::screen::Screen;
use crate::algorithms::engine::{
    self, Comparison, Fault, Lineup, Mass, Outcome, Patience, Share, Start,
};
use crate::error::Error;
use crate::monitor::Monitor;
use crate::number::Rational;
use crate::search::objective::Objective;

/// Why a search was left unfinished.
pub(super) enum Halt {
    Stopped,
    ValuesRead,
    Failed(Box<Error>),
}

impl<E: Into<Error>> From<E> for Halt {
    fn from(error: E) -> Self {
        Self::Failed(Box::new(error.into()))
    }
}

/// What each job earns at value 1, in floats.
#[derive(Default)]
pub(super) struct FloatRewards {
    pub ours: ByPosition<f64>,
    /// Under the denominator, if that is an algorithm.
    pub theirs: ByPosition<f64>,
}

/// The latest play of the algorithm, and then of the denominator if that is one too.
pub(super) struct Plays<'a> {
    objective: &'a Objective<'a>,
    monitor: &'a Monitor,
    patience: Patience,
    in_shares: Vec<Outcome<Share>>,
    in_fractions: Vec<Outcome<Rational>>,
    /// Fractions take over for good once a share proves too coarse.
    needs_fractions: bool,
    /// Kept between plays only to save allocations.
    comparisons: Vec<Comparison>,
}

impl<'a> Plays<'a> {
    pub fn new(objective: &'a Objective<'a>, monitor: &'a Monitor) -> Self {
        Self {
            objective,
            monitor,
            patience: Patience::at(objective.beta),
            in_shares: objective.players().map(|_| Outcome::default()).collect(),
            in_fractions: objective.players().map(|_| Outcome::default()).collect(),
            needs_fractions: false,
            comparisons: Vec::new(),
        }
    }

    /// Plays the order `best_first`, and narrows `known` to the orders that give the same play.
    /// Those that it loses go to `others`.
    #[inline]
    pub fn play(
        &mut self,
        lineup: &mut Lineup,
        best_first: &[usize],
        known: &mut PartialOrder,
        others: &mut Vec<PartialOrder>,
    ) -> Result<(), Halt> {
        if self.monitor.is_stopped() {
            return Err(Halt::Stopped);
        }
        lineup.reorder(best_first);
        let mut comparisons = std::mem::take(&mut self.comparisons);
        let result = engine::watch(lineup, &mut comparisons, || self.play_exactly(lineup));
        // This comes first, since a fault may be due to the stand-in for a value.
        if lineup.values_read.get() {
            return Err(Halt::ValuesRead);
        }
        result?;
        for &ranks in &comparisons {
            let winner = best_first[ranks.trailing_zeros() as usize];
            let jobs = members(ranks).map(|rank| 1 << best_first[rank]).sum();
            known.split(winner, jobs, others);
        }
        self.comparisons = comparisons;
        Ok(())
    }

    #[inline]
    fn play_exactly(&mut self, lineup: &Lineup) -> Result<(), Fault> {
        if !self.needs_fractions {
            match self.play_in_shares(lineup) {
                Err(Fault::Indivisible) => self.needs_fractions = true,
                result => return result,
            }
        }
        for (player, outcome) in self.objective.players().zip(&mut self.in_fractions) {
            player.in_fractions(lineup, self.patience, outcome)?;
        }
        Ok(())
    }

    #[inline]
    fn play_in_shares(&mut self, lineup: &Lineup) -> Result<(), Fault> {
        for (player, outcome) in self.objective.players().zip(&mut self.in_shares) {
            player.in_shares(lineup, self.patience, outcome)?;
        }
        Ok(())
    }

    #[inline]
    pub fn rewards(&self, screen: &Screen, best_first: &[usize]) -> FloatRewards {
        if self.needs_fractions {
            rewards(&self.in_fractions, screen, best_first)
        } else {
            rewards(&self.in_shares, screen, best_first)
        }
    }

    /// The turns of the latest play, over all outcomes of the coins.
    pub fn turns(&self) -> u64 {
        if self.needs_fractions {
            self.in_fractions.iter().map(|play| play.turns).sum()
        } else {
            self.in_shares.iter().map(|play| play.turns).sum()
        }
    }

    /// Each algorithm's starts, if they are in shares and no outcome was cut off.
    #[inline]
    pub fn all_starts(&self) -> Option<impl ExactSizeIterator<Item = &[Start<Share>]>> {
        let outcomes = &self.in_shares;
        let was_cut_off = outcomes.iter().any(|play| !play.unresolved.is_empty());
        if self.needs_fractions || was_cut_off {
            return None;
        }
        Some(outcomes.iter().map(|play| &play.starts[..]))
    }
}

/// What was cut off counts for the denominator alone, so that the ratio errs on the low side.
#[inline]
fn rewards<M: Mass>(
    outcomes: &[Outcome<M>],
    screen: &Screen,
    best_first: &[usize],
) -> FloatRewards {
    let mut rewards = FloatRewards::default();
    screen.add_rewards(&outcomes[0].starts, best_first, &mut rewards.ours);
    if let Some(theirs) = outcomes.get(1) {
        screen.add_rewards(&theirs.starts, best_first, &mut rewards.theirs);
        screen.add_rewards(&theirs.unresolved, best_first, &mut rewards.theirs);
    }
    rewards
}
