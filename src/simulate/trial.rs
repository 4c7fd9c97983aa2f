//! All algorithms and `opt` on one instance.

use super::discount::{Discount, NEGLIGIBLE};
use super::optimum::Optimum;
use crate::algorithms::Player;
use crate::algorithms::engine::{self, Fault, Lineup, Mass, Outcome, Patience, Span};
use crate::error::{Error, Result};
use crate::model::{Beta, Instance};
use crate::number::to_float;

/// Past this many ways of its coins, following them all in every run would take hours.
const MOST_WAYS: usize = 1_000;
/// The same for an algorithm that is interpreted.
const MOST_INTERPRETED_WAYS: usize = 100;

/// Rewards, discounted from time 0.
pub(super) struct Trial {
    pub opt: Optimum,
    /// One for each algorithm.
    pub rewards: Vec<Reward>,
}

#[derive(Clone, Copy)]
pub(super) struct Reward {
    pub amount: f64,
    /// Whether it is that of one random way of the coins, and not their expectation.
    pub is_drawn: bool,
}

impl Trial {
    /// The coins of a player are drawn from `seed` if `draws` says so of its position, or if they
    /// have too many ways.
    pub fn of(
        instance: &Instance,
        players: &[Player],
        beta: &Beta,
        draws: impl Fn(usize) -> bool,
        seed: impl Fn() -> u64,
    ) -> Result<Self> {
        let judge = Judge::new(instance, beta);
        let mut rewards = Vec::with_capacity(players.len());
        for (position, player) in players.iter().enumerate() {
            player.admit(instance)?;
            let (amount, is_drawn) = match (!draws(position)).then(|| judge.expected(player)) {
                None | Some(Err(Error::Limit { .. })) => (judge.drawn(player, seed())?, true),
                Some(expected) => (expected?, false),
            };
            rewards.push(Reward { amount, is_drawn });
        }
        let opt = judge.opt;
        Ok(Self { opt, rewards })
    }
}

/// An empty outcome, with room for as many ways as this player is worth following in.
fn outcome_for<M>(player: &Player) -> Outcome<M> {
    let mut outcome = Outcome::default();
    let profile = player.profile();
    // A built-in or designed algorithm's work was counted before the runs began.
    if !profile.always_ends {
        outcome.most_ways = if profile.parallel {
            MOST_WAYS
        } else {
            MOST_INTERPRETED_WAYS
        };
    }
    outcome
}

/// What all algorithms are measured by.
struct Judge<'a> {
    instance: &'a Instance,
    discount: Discount,
    patience: Patience,
    /// What each job earns at time 0, best first.
    worths: Vec<f64>,
    opt: Optimum,
}

impl<'a> Judge<'a> {
    fn new(instance: &'a Instance, beta: &Beta) -> Self {
        let discount = Discount::new(beta);
        let worth = |&position: &usize| {
            let job = &instance.jobs()[position];
            to_float(job.value()) * discount.span(job.length())
        };
        Self {
            instance,
            discount,
            patience: Patience::at(beta),
            worths: instance.ranking().iter().map(worth).collect(),
            opt: Optimum::of(instance, discount),
        }
    }

    fn expected(&self, player: &Player) -> Result<f64> {
        let lineup = Lineup::of(self.instance);
        // Shares are much quicker than fractions, but cannot hold every probability.
        let mut in_shares = outcome_for(player);
        match player.in_shares(&lineup, self.patience, &mut in_shares) {
            Ok(()) => self.reward(player, &in_shares),
            Err(Fault::Indivisible) => {
                let mut in_fractions = outcome_for(player);
                player.in_fractions(&lineup, self.patience, &mut in_fractions)?;
                self.reward(player, &in_fractions)
            }
            Err(fault) => Err(fault.into()),
        }
    }

    fn drawn(&self, player: &Player, seed: u64) -> Result<f64> {
        let mut outcome = Outcome::default();
        player.sample(
            &Lineup::of(self.instance),
            self.patience,
            seed,
            &mut outcome,
        )?;
        self.reward(player, &outcome)
    }

    /// The engine cuts off an outcome that waits only once its discount or its probability has
    /// faded, so such a one adds nothing.
    fn reward<M: Mass>(&self, player: &Player, outcome: &Outcome<M>) -> Result<f64> {
        let mut total = 0.0;
        let mut spans = Vec::with_capacity(outcome.starts.len());
        for start in &outcome.starts {
            let job = start.job.rank();
            total += start.mass.approx() * self.worths[job] * self.discount.at(start.time);
            spans.push(Span {
                job,
                start: start.time,
                end: start.time + start.job.length(),
                mass: &start.mass,
            });
        }
        let name = &player.profile().name;
        engine::audit(name, self.worths.len(), spans)?;
        if total > self.opt.at_most * (1.0 + NEGLIGIBLE) {
            return Err(engine::beats_opt(name));
        }
        Ok(total)
    }
}
