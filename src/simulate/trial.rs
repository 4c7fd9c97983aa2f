//! All algorithms and `opt` on one instance.

use super::discount::{Discount, NEGLIGIBLE};
use super::optimum::Optimum;
use crate::algorithms::Player;
use crate::algorithms::engine::{self, Fault, Lineup, Mass, Outcome, Patience, Span};
use crate::error::Result;
use crate::model::{Beta, Instance};
use crate::number::to_float;

/// Rewards, discounted from time 0.
pub(super) struct Trial {
    pub opt: Optimum,
    /// Each algorithm's expected reward.
    pub rewards: Vec<f64>,
}

impl Trial {
    pub fn of(instance: &Instance, players: &[Player], beta: &Beta) -> Result<Self> {
        let judge = Judge::new(instance, beta);
        let mut rewards = Vec::with_capacity(players.len());
        for player in players {
            player.admit(instance)?;
            rewards.push(judge.expected(player)?);
        }
        let opt = judge.opt;
        Ok(Self { opt, rewards })
    }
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
        let mut in_shares = Outcome::default();
        match player.in_shares(&lineup, self.patience, &mut in_shares) {
            Ok(()) => self.reward(player, &in_shares),
            Err(Fault::Indivisible) => {
                let mut in_fractions = Outcome::default();
                player.in_fractions(&lineup, self.patience, &mut in_fractions)?;
                self.reward(player, &in_fractions)
            }
            Err(fault) => Err(fault.into()),
        }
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
