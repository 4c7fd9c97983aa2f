//! Players for the Python package, whose algorithms cannot be trusted to keep their state in a
//! memory that can be copied. None of this is part of the released API.

use std::sync::Arc;

use super::{Driver, Player, Rules};
use crate::algorithms::engine::{self, Fault, Lineup, Outcome, Share, in_order};
use crate::algorithms::{Algorithm, Profile};
use crate::error::Result;
use crate::model::{Beta, Instance};
use crate::number::Rational;

#[doc(hidden)]
impl Player {
    /// Plays each way of the coins from start to end, with a plan and a memory of its own.
    pub fn in_order(algorithm: impl Algorithm) -> Self {
        Self::in_order_within(algorithm, None)
    }

    /// The same, but past its limit once the sides of one play's coins multiply to over `most_sides`.
    pub fn in_order_within(algorithm: impl Algorithm, most_sides: Option<u64>) -> Self {
        Self {
            profile: Arc::new(algorithm.profile()),
            driver: Arc::new(InOrder {
                algorithm,
                most_sides,
            }),
        }
    }

    /// Leaves it to `director` to choose, for each instance, the player that plays it.
    pub fn directed(
        profile: Profile,
        director: impl Fn(&mut Stage) -> Result<()> + Send + Sync + 'static,
    ) -> Self {
        Self {
            profile: Arc::new(profile),
            driver: Arc::new(Directed(director)),
        }
    }

    /// Plays every way of the coins, or one if there is a seed, and drops the schedule.
    pub fn rehearse(&self, instance: &Instance, beta: &Beta, seed: Option<u64>) -> Result<()> {
        self.play(instance, beta, seed).map(drop)
    }
}

/// One instance that is to be played. The last play on it counts.
pub struct Stage<'a> {
    lineup: &'a Lineup<'a>,
    seed: Option<u64>,
    play: &'a mut dyn FnMut(&dyn Driver) -> Result<(), Fault>,
    needs_fractions: bool,
}

impl Stage<'_> {
    /// Has this player play the instance.
    pub fn play(&mut self, player: &Player) -> Result<()> {
        match (self.play)(&*player.driver) {
            Ok(()) => {}
            Err(Fault::Indivisible) => self.needs_fractions = true,
            Err(Fault::Error(error)) => return Err(*error),
        }
        Ok(())
    }

    /// The number of jobs.
    pub fn jobs(&self) -> usize {
        self.lineup.by_rank.len()
    }

    /// The seed of the coins, if only one way is played.
    pub fn seed(&self) -> Option<u64> {
        self.seed
    }

    /// An instance on which the last play can be repeated; `None` if that play will be thrown away.
    /// In a search over orders, it has the least whole values in the order.
    pub fn instance(&self) -> Result<Option<Instance>> {
        if self.needs_fractions || self.lineup.gave_a_stand_in() {
            return Ok(None);
        }
        self.lineup.to_instance().map(Some)
    }
}

struct Directed<F>(F);

impl<F: Fn(&mut Stage) -> Result<()>> Directed<F> {
    fn direct(
        &self,
        lineup: &Lineup,
        seed: Option<u64>,
        mut play: impl FnMut(&dyn Driver) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let mut stage = Stage {
            lineup,
            seed,
            play: &mut play,
            needs_fractions: false,
        };
        self.0(&mut stage)?;
        if stage.needs_fractions {
            return Err(Fault::Indivisible);
        }
        Ok(())
    }
}

impl<F: Fn(&mut Stage) -> Result<()> + Send + Sync> Driver for Directed<F> {
    fn in_fractions(
        &self,
        lineup: &Lineup,
        rules: Rules,
        outcome: &mut Outcome<Rational>,
    ) -> Result<(), Fault> {
        self.direct(lineup, None, |driver| {
            driver.in_fractions(lineup, rules, outcome)
        })
    }

    fn in_shares(
        &self,
        lineup: &Lineup,
        rules: Rules,
        outcome: &mut Outcome<Share>,
    ) -> Result<(), Fault> {
        self.direct(lineup, None, |driver| {
            driver.in_shares(lineup, rules, outcome)
        })
    }

    fn sample(
        &self,
        lineup: &Lineup,
        rules: Rules,
        seed: u64,
        outcome: &mut Outcome<Rational>,
    ) -> Result<(), Fault> {
        self.direct(lineup, Some(seed), |driver| {
            driver.sample(lineup, rules, seed, outcome)
        })
    }
}

struct InOrder<A> {
    algorithm: A,
    most_sides: Option<u64>,
}

impl<A: Algorithm> Driver for InOrder<A> {
    fn in_fractions(
        &self,
        lineup: &Lineup,
        rules: Rules,
        outcome: &mut Outcome<Rational>,
    ) -> Result<(), Fault> {
        in_order::play(
            &self.algorithm,
            lineup,
            rules.patience,
            self.most_sides,
            outcome,
        )
    }

    fn in_shares(
        &self,
        lineup: &Lineup,
        rules: Rules,
        outcome: &mut Outcome<Share>,
    ) -> Result<(), Fault> {
        in_order::play(
            &self.algorithm,
            lineup,
            rules.patience,
            self.most_sides,
            outcome,
        )
    }

    fn sample(
        &self,
        lineup: &Lineup,
        rules: Rules,
        seed: u64,
        outcome: &mut Outcome<Rational>,
    ) -> Result<(), Fault> {
        engine::sample(&self.algorithm, lineup, rules.patience, seed, outcome)
    }
}
