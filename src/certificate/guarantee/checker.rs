//! The checker of a guarantee: the ratio that a lag algorithm keeps on every instance.
//!
//! It tests the three conditions of the theorem on lag algorithms in `docs/proofs.md`, in exact
//! fractions, and shares no logic with the designer.
//! 1. Every route is legal, so that bookings never overlap.
//! 2. Each unit's lag is distributed as the file says, so that every job follows its plan.
//! 3. Each plan's first units earn enough, however long a better job delays its later ones.

use std::collections::BTreeMap;

use super::{Mixture, Mode, Plan, Route};
use crate::error::{Error, Result, quoted};
use crate::model::Beta;
use crate::number::Rational;

/// The probability of each lag. A lag that cannot occur is left out.
type Distribution = BTreeMap<u64, Rational>;

/// The ratio that is proved, and where it is attained.
pub(super) struct Least {
    pub ratio: Rational,
    pub mode: usize,
    pub length: u64,
    pub last_unit: u64,
}

/// The modes have the right form: `form.rs` has counted their lists and summed their weights.
pub(super) fn least_ratio(modes: &[Mode], beta: &Beta) -> Result<Least> {
    let mut least: Option<Least> = None;
    for (index, mode) in modes.iter().enumerate() {
        for plan in &mode.plans {
            let length = plan.length;
            let place = |error: Error| error.within(format!("mode {index}, length {length}"));
            check_legality(plan).map_err(place)?;
            check_distributions(plan, index, modes).map_err(place)?;
            for (ratio, last_unit) in ratios(plan, beta).into_iter().zip(0..) {
                if least.as_ref().is_none_or(|least| ratio < least.ratio) {
                    least = Some(Least {
                        ratio,
                        mode: index,
                        length,
                        last_unit,
                    });
                }
            }
        }
    }
    least.ok_or_else(|| Error::invalid("modes", "the list is empty; give at least one mode"))
}

/// Condition 1: `L_(d+1) ≥ L_d − 1`, plus the job's length if unit `d` books it.
fn check_legality(plan: &Plan) -> Result<()> {
    let length = plan.length;
    for (index, (_, route)) in plan.routes.iter().enumerate() {
        for unit in 0..length {
            let lag = route.lag_at(unit, length);
            let next = route.lag_at(unit + 1, length);
            let booked = if route.booking_unit() == Some(unit) {
                length
            } else {
                0
            };
            if next + 1 < lag + booked {
                let problem = format!(
                    "route {index} is illegal: its lag goes from {lag} to {next}, \
                     and can fall by only 1 in a step"
                );
                return Err(Error::invalid(format!("unit {unit}"), problem));
            }
        }
    }
    Ok(())
}

/// Condition 2: `L_0` is distributed as the plan's own mode, and `L_d` as `then[d − 1]`.
fn check_distributions(plan: &Plan, own_mode: usize, modes: &[Mode]) -> Result<()> {
    let at_first: Mixture = vec![(Rational::ONE, own_mode)];
    let mixtures = std::iter::once(&at_first).chain(&plan.then);
    for (mixture, unit) in mixtures.zip(0..) {
        let met = lags_of_routes(plan, unit);
        let stated = lags_of_mixture(mixture, modes);
        let mut lags = met.keys().chain(stated.keys());
        if let Some(lag) = lags.find(|lag| met.get(lag) != stated.get(lag)) {
            let shown = |distribution: &Distribution| {
                quoted(
                    &distribution
                        .get(lag)
                        .cloned()
                        .unwrap_or_default()
                        .to_string(),
                )
            };
            let source = if unit == 0 { "mode" } else { "mixture" };
            let problem = format!(
                "the routes give lag {lag} the probability {}, and the {source} gives it {}",
                shown(&met),
                shown(&stated)
            );
            return Err(Error::invalid(format!("unit {unit}"), problem));
        }
    }
    Ok(())
}

fn lags_of_routes(plan: &Plan, unit: u64) -> Distribution {
    let mut distribution = Distribution::new();
    for (weight, route) in &plan.routes {
        *distribution
            .entry(route.lag_at(unit, plan.length))
            .or_default() += weight;
    }
    distribution.retain(|_, probability| !probability.is_zero());
    distribution
}

fn lags_of_mixture(mixture: &Mixture, modes: &[Mode]) -> Distribution {
    let mut distribution = Distribution::new();
    for (weight, mode) in mixture {
        for (probability, lag) in modes[*mode].lags.iter().zip(0..) {
            *distribution.entry(lag).or_default() += weight * probability;
        }
    }
    distribution.retain(|_, probability| !probability.is_zero());
    distribution
}

/// Condition 3: for each `j`, the ratio `Σ_(d ≤ j) β^d r_d / G(j + 1)`.
///
/// Here `G(n) = 1 + β + … + β^(n−1)`, and `r_d = G(length) · Σ weight · β^(L_d)` over the routes
/// that book at unit `d`. So `r_d` is what that unit earns, where it earns `opt*` just 1.
fn ratios(plan: &Plan, beta: &Beta) -> Vec<Rational> {
    let length = plan.length;
    let mut discounted_starts = vec![Rational::ZERO; length as usize];
    for (weight, route) in &plan.routes {
        if let Route::Books { unit, .. } = *route {
            discounted_starts[unit as usize] += weight * beta.pow(route.lag_at(unit, length));
        }
    }
    let whole_job = beta.span(length);
    let mut earned = Rational::ZERO;
    let mut ratios = Vec::new();
    for (starts, unit) in discounted_starts.into_iter().zip(0..) {
        earned += beta.pow(unit) * starts * &whole_job;
        ratios.push(&earned / beta.span(unit + 1));
    }
    ratios
}
