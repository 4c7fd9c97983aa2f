//! A run with payments.

use super::{Options, Outcome, Players, compare_players};
use crate::error::{Error, Result, printable};
use crate::incentives::{Cashier, Lie};
use crate::model::{Beta, Instance};
use crate::monitor::Monitor;

/// The same as [`compare`](super::compare), with each algorithm's
/// [`pricing`](super::Performance::pricing). [`incentives`](crate::incentives) has an example.
///
/// An algorithm that reads values is refused if it was asked for, and else goes without.
pub fn price(
    instance: &Instance,
    beta: &Beta,
    options: &Options,
    monitor: &Monitor,
) -> Result<Outcome> {
    let mut players = Players::choose(instance, beta, options)?;
    let share = |done: usize| done as f64 / players.chosen.len() as f64;
    let mut pricings = Vec::new();
    for (done, player) in players.chosen.iter().enumerate() {
        let monitor = monitor.part(share(done), share(done + 1));
        let ruled_out = Lie::ruled_out(&players.contenders[done], &players.lengths, beta);
        match Cashier::new(player, instance, beta, &monitor)?.price(ruled_out) {
            Ok(pricing) => pricings.push(Some(pricing)),
            Err(refusal @ Error::Invalid { .. }) if options.algorithms.is_empty() => {
                players.skipped.push(format!("the payments of {refusal}"));
                pricings.push(None);
            }
            Err(error) => return Err(error),
        }
    }
    let mut outcome = compare_players(instance, beta, options, players)?;
    if monitor.is_stopped() {
        return Err(Error::Interrupted);
    }
    for (performance, pricing) in outcome.algorithms.iter_mut().zip(pricings) {
        performance.pricing = pricing;
    }
    Ok(outcome)
}

impl Outcome {
    /// One for each algorithm whose payments leave a false bid profitable.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for performance in &self.algorithms {
            let pricing = performance.pricing.as_ref();
            if pricing.is_some_and(|pricing| pricing.monotone == Some(false)) {
                warnings.push(format!(
                    "{} is not monotone on this instance: a job gets more time from a lower bid \
                     than from a higher one, so these payments do not make it truthful",
                    printable(&performance.name)
                ));
            }
        }
        warnings
    }
}
