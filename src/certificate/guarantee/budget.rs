//! Refusing a guarantee that is too large to check. Nothing here can make a false claim pass.

use dashu_base::BitTest;

use super::{Mode, Plan, Route};
use crate::error::{Error, Result};
use crate::model::Beta;
use crate::number::{EXACT_BITS, Rational, common_denominator};

/// The longest length and the greatest lag. `phase` for this length takes most of [`MAX_WORK`].
pub(crate) const MAX_STEPS: u64 = 4_000;
/// Far more than a designer can use.
const MAX_MODES: usize = 10_000;
/// In products of machine words: about ten seconds.
const MAX_WORK: f64 = 5e9;
/// Adding two fractions takes this many products for each pair of their words, and this many more.
const WORK_PER_WORD_PAIR: f64 = 3.0;
const WORK_PER_ADDITION: f64 = 100.0;

pub(super) fn check_count(modes: &[Mode]) -> Result<()> {
    if modes.len() > MAX_MODES {
        let problem = format!("there are more than {MAX_MODES}, which is the limit; use fewer");
        return Err(Error::limit("modes", problem));
    }
    Ok(())
}

/// The modes have the right form.
pub(super) fn check_work(modes: &[Mode], beta: &Beta) -> Result<()> {
    let mode_bits: Vec<u64> = modes
        .iter()
        .map(|mode| denominator_bits(&mode.lags))
        .collect();
    let mut work = 0.0;
    for (index, mode) in modes.iter().enumerate() {
        for plan in &mode.plans {
            work += work_on_routes(plan, beta) + additions(mode.lags.len(), mode_bits[index]);
            for mixture in &plan.then {
                let lags = mixture
                    .iter()
                    .map(|(_, mode)| modes[*mode].lags.len())
                    .sum();
                let of_modes: u64 = mixture.iter().map(|(_, mode)| mode_bits[*mode]).sum();
                let of_weights = denominator_bits(mixture.iter().map(|(weight, _)| weight));
                work += additions(lags, of_modes + of_weights);
            }
            if work > MAX_WORK {
                let problem = "checking them is past the work limit; \
                               use fewer modes or lags, or shorter lengths or fractions";
                return Err(Error::limit("modes", problem));
            }
        }
    }
    Ok(())
}

/// Each route's weight is added up at each unit, and its reward once.
fn work_on_routes(plan: &Plan, beta: &Beta) -> f64 {
    let length = plan.length as usize;
    let weight_bits = denominator_bits(plan.routes.iter().map(|(weight, _)| weight));
    let first_lag = |route: &Route| route.lag_at(0, plan.length);
    let greatest_lag = plan.routes.iter().map(|(_, route)| first_lag(route)).max();
    let reward_bits = weight_bits + (greatest_lag.unwrap_or(0) + plan.length) * beta.bits();
    let on_lags = additions(plan.routes.len() * length, weight_bits);
    on_lags + additions(plan.routes.len() + 2 * length, reward_bits)
}

fn denominator_bits<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> u64 {
    common_denominator(numbers, EXACT_BITS).map_or(EXACT_BITS, |common| common.bit_len() as u64)
}

fn additions(count: usize, bits: u64) -> f64 {
    let words = bits as f64 / f64::from(u64::BITS);
    count as f64 * (WORK_PER_ADDITION + WORK_PER_WORD_PAIR * words * words)
}
