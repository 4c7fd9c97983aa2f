//! The residual constraints of a plan, in fractions, and the routes that use them up.
//!
//! Once some routes that book have their weights, let `left_d(l)` be the probability of lag `l` at
//! unit `d` that none of them has taken. The rest can go on legal routes that drop the job exactly if
//!
//! ```text
//! left_d(l) ≥ 0   and   Σ_(l ≤ x) left_(d+1)(l) ≤ Σ_(l ≤ x+1) left_d(l)   for all d, l and x.
//! ```
//!
//! That is stochastic dominance with a shift of 1, so the quantile coupling gives those routes.

use super::rows::Booking;
use crate::certificate::guarantee::Route;
use crate::number::Rational;

/// The slack in each row of `rows.rs` that a booking takes from. None of it is negative.
pub(super) struct Leftover {
    /// By unit and lag: the probability that no route has taken yet.
    supply: Vec<Vec<Rational>>,
    /// By unit and `x`: the supply of lags up to `x + 1`, less the next unit's of lags up to `x`.
    room: Vec<Vec<Rational>>,
}

impl Leftover {
    /// From the distribution that each unit meets. `None` if the lag would have to fall too fast.
    pub fn new(met: Vec<Vec<Rational>>) -> Option<Self> {
        let mut room = Vec::new();
        for (unit, this) in met.iter().enumerate() {
            let next = &met[(unit + 1) % met.len()];
            let mut balance = this[0].clone();
            let mut by_lag = Vec::new();
            for x in 0..this.len() - 1 {
                balance += &this[x + 1] - &next[x];
                if balance < Rational::ZERO {
                    return None;
                }
                by_lag.push(balance.clone());
            }
            room.push(by_lag);
        }
        Some(Self { supply: met, room })
    }

    /// The greatest weight that this route can still have.
    pub fn room_for(&self, booking: Booking) -> Rational {
        let length = self.supply.len();
        let supplies = (0..length).map(|unit| &self.supply[unit][booking.lag_at(unit, length)]);
        let rooms = &self.room[booking.unit][booking.crossings(length)];
        supplies.chain(rooms).min().cloned().unwrap_or_default()
    }

    pub fn take(&mut self, booking: Booking, weight: &Rational) {
        let length = self.supply.len();
        for (unit, supply) in self.supply.iter_mut().enumerate() {
            supply[booking.lag_at(unit, length)] -= weight;
        }
        for room in &mut self.room[booking.unit][booking.crossings(length)] {
            *room -= weight;
        }
    }

    /// Each route takes the lowest lag that is left at every unit. That matches the units quantile
    /// by quantile, so where no room is negative no lag falls by more than one.
    pub fn into_dropping_routes(mut self) -> Vec<(Rational, Route)> {
        let mut routes = Vec::new();
        while let Some(lags) = self.lowest_lags() {
            let supplies = self
                .supply
                .iter()
                .zip(&lags)
                .map(|(supply, &lag)| &supply[lag]);
            let weight = supplies.min().cloned().unwrap_or_default();
            for (supply, &lag) in self.supply.iter_mut().zip(&lags) {
                supply[lag] -= &weight;
            }
            let lags = lags.into_iter().map(|lag| lag as u64).collect();
            routes.push((weight, Route::Drops { lags }));
        }
        routes
    }

    /// `None` once nothing is left, which happens at every unit together.
    fn lowest_lags(&self) -> Option<Vec<usize>> {
        let lowest = |supply: &Vec<Rational>| supply.iter().position(|left| !left.is_zero());
        self.supply.iter().map(lowest).collect()
    }
}
