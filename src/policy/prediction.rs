//! Consistency against robustness, when the prediction is one long job at time 0.
//!
//! With `G(n) = 1 + β + … + β^(n−1)`, an algorithm that keeps r on every instance keeps at most
//!
//! ```text
//! C = min over m = 1 … k of (G(k) − (k − m) r) / G(m)
//! ```
//!
//! on the prediction, and `eager` with the right law for its lag does so. `docs/policy.md` proves it.

use itertools::Itertools;

use super::menu::Menu;
use crate::algorithms::{Mixture, Player};
use crate::error::Result;
use crate::model::{Beta, Instance, Job, Lengths};
use crate::monitor::Monitor;
use crate::number::{Rational, sum};
use crate::traffic::{Model, Values};

/// A point of the frontier.
pub(crate) struct Predicted {
    pub consistency: Rational,
    /// The probability of each first lag.
    pub lags: Vec<Rational>,
}

impl Predicted {
    /// For a robustness from `β^(k−1)` to `c(k)`.
    pub fn new(k: u64, beta: &Beta, robustness: &Rational) -> Self {
        let limit = |m| (beta.span(k) - robustness * Rational::from(k - m)) / beta.span(m);
        let consistency = (1..=k).map(limit).min().unwrap_or_default();
        // The least that it may keep where s units of long jobs have gone before.
        let floor = |s| (beta.pow((k - s) % k) * &consistency).max(robustness.clone());
        let lag = |s| (floor(s) - beta.exact() * floor(s + 1)) / (Rational::ONE - beta.pow(k));
        Self {
            lags: (0..k).map(lag).collect(),
            consistency,
        }
    }

    /// Whether the lags have this guarantee, and the engine finds this consistency for them.
    pub fn is_attained(&self, beta: &Beta, robustness: &Rational) -> Result<bool> {
        if !sum(&self.lags).is_one() || self.lags.iter().any(|it| *it < Rational::ZERO) {
            return Ok(false);
        }
        let k = self.lags.len() as u64;
        let lengths = Lengths::short_and_long(k)?;
        let menu = Menu::new(&lengths, beta);
        let weights = menu.items.iter().map(|item| match item.ingredient.lag {
            Some(lag) => self.lags[lag as usize].clone(),
            None => Rational::ZERO,
        });
        let weights = weights.collect_vec();
        let ingredients = menu
            .items
            .iter()
            .map(|it| it.ingredient)
            .zip(weights.clone());

        // `informed` is never drawn, so any traffic will do for it.
        let model = Model::poisson(
            &lengths.into(),
            &"1".parse::<Values>()?,
            beta,
            &Rational::ONE,
        )?;
        let informed = model.informed(&Monitor::default())?;
        let player = Player::new(Mixture::new(
            &ingredients.collect_vec(),
            &informed,
            beta,
            None,
        )?);
        let prediction = Instance::new(vec![Job::new(0, k, 1)?])?;
        let reward = player
            .play(&prediction, beta, None)?
            .reward(&prediction, beta);
        let earns_it = reward.exact() == Some(&(beta.span(k) * &self.consistency));
        Ok(earns_it && menu.guarantee(&weights) >= *robustness)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::parse_rational;

    #[test]
    fn the_frontier_is_that_of_a_linear_program_and_is_attained() {
        for (k, beta, robustness, consistency, lags) in [
            (3, "1/2", "11/20", "13/20", "3/7 11/35 9/35"),
            (3, "1/2", "5/12", "8/9", "7/9 2/9 0"),
            (4, "1/2", "19/64", "41/48", "271/360 19/120 4/45 0"),
            (
                5,
                "0.9",
                "0.69683",
                "339827/343900",
                "30317/34390 4073/34390 0 0 0",
            ),
        ] {
            let (beta, robustness) = (beta.parse().unwrap(), parse_rational(robustness).unwrap());
            let point = Predicted::new(k, &beta, &robustness);
            assert_eq!(point.consistency.to_string(), consistency);
            assert_eq!(point.lags.iter().join(" "), lags);
            assert!(point.is_attained(&beta, &robustness).unwrap());
            let more = robustness + parse_rational("1e-9").unwrap();
            assert!(!point.is_attained(&beta, &more).unwrap());
        }
    }
}
