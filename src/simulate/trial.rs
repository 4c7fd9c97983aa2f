//! All algorithms and `opt` on one instance.

use super::discount::Discount;
use super::optimum::Optimum;
use crate::algorithms::Player;
use crate::algorithms::engine::{Fault, Lineup, Mass, Outcome, Patience};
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
        let discount = Discount::new(beta);
        let patience = Patience::at(beta);
        let worth = |&position: &usize| {
            let job = &instance.jobs()[position];
            to_float(job.value()) * discount.span(job.length())
        };
        let worths: Vec<f64> = instance.ranking().iter().map(worth).collect();
        let mut rewards = Vec::with_capacity(players.len());
        for player in players {
            player.admit(instance)?;
            let lineup = Lineup::of(instance);
            // Shares are much quicker than fractions, but cannot hold every probability.
            let mut in_shares = Outcome::default();
            rewards.push(match player.in_shares(&lineup, patience, &mut in_shares) {
                Ok(()) => reward(&in_shares, &worths, discount),
                Err(Fault::Indivisible) => {
                    let mut in_fractions = Outcome::default();
                    player.in_fractions(&lineup, patience, &mut in_fractions)?;
                    reward(&in_fractions, &worths, discount)
                }
                Err(fault) => return Err(fault.into()),
            });
        }
        let opt = Optimum::of(instance, discount);
        Ok(Self { opt, rewards })
    }
}

/// `worths` has what each job earns at time 0, best first. The engine cuts off an outcome that
/// waits only once its discount or its probability has faded, so such a one adds nothing.
fn reward<M: Mass>(outcome: &Outcome<M>, worths: &[f64], discount: Discount) -> f64 {
    let mut total = 0.0;
    for start in &outcome.starts {
        total += start.mass.approx() * worths[start.job.rank()] * discount.at(start.time);
    }
    total
}
