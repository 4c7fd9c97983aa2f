//! Whether modes have the right form: lists of the right sizes, and weights that sum to 1.

use itertools::Itertools;

use super::{Mixture, Mode, Plan, Route};
use crate::certificate::probabilities::check_probabilities;
use crate::error::{Error, Result};
use crate::model::Lengths;

pub(super) fn check(modes: &[Mode], lengths: &Lengths) -> Result<()> {
    for (index, mode) in modes.iter().enumerate() {
        check_mode(mode, modes.len(), lengths)
            .map_err(|error| error.within(format!("mode {index}")))?;
    }
    Ok(())
}

fn check_mode(mode: &Mode, mode_count: usize, lengths: &Lengths) -> Result<()> {
    check_probabilities(mode.lags.iter(), "probabilities").map_err(|error| error.within("lags"))?;
    let plan_counts = mode.plans.iter().counts_by(|plan| plan.length);
    for length in lengths.as_slice() {
        let count = plan_counts.get(length).copied().unwrap_or(0);
        if count != 1 {
            let problem = format!("there are {count} plans; give exactly one");
            return Err(Error::invalid(format!("length {length}"), problem));
        }
    }
    for plan in &mode.plans {
        check_plan(plan, mode_count, lengths)
            .map_err(|error| error.within(format!("length {}", plan.length)))?;
    }
    Ok(())
}

fn check_plan(plan: &Plan, mode_count: usize, lengths: &Lengths) -> Result<()> {
    if !lengths.contains(plan.length) {
        let problem = format!("it has a plan, but is not among the lengths {lengths}");
        return Err(Error::invalid("", problem));
    }
    let weights = plan.routes.iter().map(|(weight, _)| weight);
    check_probabilities(weights, "routes' weights").map_err(|error| error.within("unit 0"))?;
    for (index, (_, route)) in plan.routes.iter().enumerate() {
        check_route(route, index, plan.length)?;
    }
    let later_units = plan.length - 1;
    if plan.then.len() as u64 != later_units {
        let problem = format!(
            "it has {} mixtures; give {later_units}, one for each unit after the first",
            plan.then.len()
        );
        return Err(Error::invalid("then", problem));
    }
    for (mixture, unit) in plan.then.iter().zip(1..) {
        check_mixture(mixture, mode_count).map_err(|error| error.within(format!("unit {unit}")))?;
    }
    Ok(())
}

fn check_route(route: &Route, index: usize, length: u64) -> Result<()> {
    match *route {
        Route::Books { unit, .. } if unit >= length => Err(Error::invalid(
            format!("unit {unit}"),
            format!(
                "route {index} books it, but the units count from 0 to {}",
                length - 1
            ),
        )),
        Route::Books { first_lag, unit } if first_lag < unit => Err(Error::invalid(
            format!("unit {unit}"),
            format!("route {index} is illegal: its lag of {first_lag} would fall below 0 by then"),
        )),
        Route::Drops { ref lags } if lags.len() as u64 != length => Err(Error::invalid(
            format!("route {index}"),
            format!("it lists {} lags; give one for each unit", lags.len()),
        )),
        _ => Ok(()),
    }
}

fn check_mixture(mixture: &Mixture, mode_count: usize) -> Result<()> {
    if let Some((_, mode)) = mixture.iter().find(|(_, mode)| *mode >= mode_count) {
        let last = mode_count - 1;
        let problem = format!("the mixture names mode {mode}, but they count from 0 to {last}");
        return Err(Error::invalid("", problem));
    }
    check_probabilities(
        mixture.iter().map(|(weight, _)| weight),
        "mixture's weights",
    )
}
