//! Turning modes in floats into an algorithm in fractions, for the checker to judge.
//!
//! The modes are rounded first, and their plans are solved again. Each plan's mixtures are rounded
//! next. Booking less is always allowed, so the bookings are then cut to what those leave room for.

use itertools::Itertools;

use super::draft::{FloatMode, FloatPlan, Precision, best_plan, normalised};
use super::leftover::Leftover;
use super::rows::Booking;
use crate::certificate::GuaranteeCertificate;
use crate::certificate::guarantee::{Mode, Plan, Route};
use crate::error::Result;
use crate::lp::in_parts;
use crate::model::{Beta, Lengths};
use crate::number::{Rational, fraction, from_float, sum, to_float};

/// Where no simple fractions fit, probabilities get eight decimal places.
const PARTS: u64 = 100_000_000;
/// How far a mode's float may be from a simple fraction, after a climb.
const MODE_ERROR: f64 = 1e-6;
/// The same for a plan's float, which comes straight from one LP.
const PLAN_ERROR: f64 = 1e-10;
/// What a safe plan leaves of its room. It is more than rounding its mixtures can take.
const MARGIN: f64 = 5e-7;
/// The probability that each lag gets for that, in multiples of the search's slack.
const ROOM_IN_SLACKS: f64 = 2.0;

/// Rounds to simple fractions where they fit, which proves the very optimum if that is simple. But
/// where the lag falls as fast as it may, the least rounding can cost a plan much of its value.
pub(super) fn certify(
    modes: &[FloatMode],
    lengths: &Lengths,
    beta: &Beta,
) -> Result<GuaranteeCertificate> {
    certify_with(modes, lengths, beta, MODE_ERROR, 0.0)
}

/// Costs about 1e-5, and is safe from that. Every lag of every mode gets a little probability,
/// which makes room in each row for the search's slack and for a margin against rounding.
pub(super) fn certify_safely(
    modes: &[FloatMode],
    lengths: &Lengths,
    beta: &Beta,
) -> Result<GuaranteeCertificate> {
    let share = ROOM_IN_SLACKS * Precision::ROUGH.slack;
    let smoothed = |mode: &FloatMode| normalised(mode.iter().map(|it| it + share).collect());
    let modes = modes.iter().map(smoothed).collect_vec();
    certify_with(&modes, lengths, beta, PLAN_ERROR, MARGIN)
}

/// A mode may move by `error` to become simple, and each plan leaves `margin` of its room.
fn certify_with(
    modes: &[FloatMode],
    lengths: &Lengths,
    beta: &Beta,
    error: f64,
    margin: f64,
) -> Result<GuaranteeCertificate> {
    // Any mode could come first. The one with the least lag does best on easy instances.
    let by_lag = modes
        .iter()
        .sorted_by(|a, b| mean_lag(a).total_cmp(&mean_lag(b)));
    let exact: Vec<Vec<Rational>> = by_lag.map(|mode| rounded(mode, error)).collect();
    let floats: Vec<FloatMode> = exact
        .iter()
        .map(|mode| mode.iter().map(to_float).collect())
        .collect();
    let mut finished = Vec::new();
    for (own, lags) in exact.iter().enumerate() {
        let mut plans = Vec::new();
        for &length in lengths.as_slice() {
            let plan = best_plan(&floats, own, length as usize, beta.approx(), -margin)?;
            plans.push(exact_plan(&plan, &exact, own));
        }
        let used = lags.iter().rposition(|probability| !probability.is_zero());
        let lags = lags[..=used.unwrap_or(0)].to_vec();
        finished.push(Mode { lags, plans });
    }
    GuaranteeCertificate::proving(beta, lengths, finished)
}

fn mean_lag(mode: &FloatMode) -> f64 {
    mode.iter()
        .zip(0..)
        .map(|(probability, lag)| probability * f64::from(lag))
        .sum()
}

/// The simplest fraction within `error` of the float, and not below 0.
fn simplest(float: f64, error: f64) -> Rational {
    if float <= error {
        return Rational::ZERO;
    }
    Rational::simplest_in(from_float(float - error), from_float(float + error))
}

/// An exact distribution. Simple fractions that sum to exactly 1 are likely the true optimum.
fn rounded(floats: &[f64], error: f64) -> Vec<Rational> {
    let simple: Vec<Rational> = floats.iter().map(|&float| simplest(float, error)).collect();
    if sum(&simple).is_one() {
        simple
    } else {
        in_parts(floats, PARTS)
    }
}

fn exact_plan(plan: &FloatPlan, modes: &[Vec<Rational>], own: usize) -> Plan {
    let length = plan.then.len() + 1;
    let (mixtures, mut leftover) = legal_mixtures(plan, modes, own);
    let mut routes = Vec::new();
    let bookings = Booking::all(length, modes[own].len());
    for (booking, &wanted) in bookings.into_iter().zip(&plan.bookings) {
        let weight = booking_weight(wanted, leftover.room_for(booking));
        if !weight.is_zero() {
            leftover.take(booking, &weight);
            let first_lag = booking.lag_at(0, length) as u64;
            routes.push((
                weight,
                Route::Books {
                    first_lag,
                    unit: booking.unit as u64,
                },
            ));
        }
    }
    routes.extend(leftover.into_dropping_routes());
    let sparse = |weights: Vec<Rational>| {
        let numbered = weights.into_iter().zip(0..);
        numbered.filter(|(weight, _)| !weight.is_zero()).collect()
    };
    Plan {
        length: length as u64,
        routes,
        then: mixtures.into_iter().map(sparse).collect(),
    }
}

/// All the room, if that is about what is wanted; and otherwise a short fraction within it.
fn booking_weight(wanted: f64, room: Rational) -> Rational {
    let grain = 1.0 / PARTS as f64;
    if wanted < grain {
        return Rational::ZERO;
    }
    if wanted + grain >= to_float(&room) {
        return room;
    }
    let simple = simplest(wanted, PLAN_ERROR);
    if *simple.denominator() <= PARTS.isqrt().into() {
        simple
    } else {
        fraction((wanted / grain) as u64, PARTS)
    }
}

/// Exact mixtures between which the lag falls no faster than it may. Where rounding breaks that,
/// they move toward the plan's own mode. That ends, since keeping the lag as it is is always legal.
fn legal_mixtures(
    plan: &FloatPlan,
    modes: &[Vec<Rational>],
    own: usize,
) -> (Vec<Vec<Rational>>, Leftover) {
    let mut shift: f64 = 0.0;
    loop {
        let shifted = |weights: &Vec<f64>| {
            let mut weights: Vec<f64> = weights
                .iter()
                .map(|weight| weight * (1.0 - shift))
                .collect();
            weights[own] += shift;
            rounded(&weights, PLAN_ERROR)
        };
        let mixtures: Vec<Vec<Rational>> = plan.then.iter().map(shifted).collect();
        let mut met = vec![modes[own].clone()];
        met.extend(mixtures.iter().map(|weights| mix(weights, modes)));
        if let Some(leftover) = Leftover::new(met) {
            return (mixtures, leftover);
        }
        shift = (2.0 * shift).clamp(1.0 / PARTS as f64, 1.0);
    }
}

fn mix(weights: &[Rational], modes: &[Vec<Rational>]) -> Vec<Rational> {
    let mut mixture = vec![Rational::ZERO; modes[0].len()];
    for (weight, mode) in weights.iter().zip(modes) {
        for (total, probability) in mixture.iter_mut().zip(mode) {
            *total += weight * probability;
        }
    }
    mixture
}
