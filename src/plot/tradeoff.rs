//! The price of a guarantee: the best mixture's share of `opt` against the ratio that it keeps.

use super::notation::beta_equation;
use super::{Chart, Figure, Look, Series};
use crate::error::{Error, Result};
use crate::policy::{Outcome, Point};

impl Figure {
    /// The estimated share of the best mixture at each guarantee, beside greedy. The outcome must
    /// have a mixture, for which a robustness of 0 is enough.
    pub fn tradeoff(outcome: &Outcome) -> Result<Self> {
        let missing = || Error::invalid("`robustness`", "this figure needs one, and 0 will do");
        let mixture = outcome.mixture.as_ref().ok_or_else(missing)?;
        let place = |point: &Point| (point.guarantee, point.share);
        let chosen = (mixture.guarantee.approx(), mixture.share);
        let series = vec![
            Series::new(
                "the best mixture",
                Look::TIGHT,
                mixture.frontier.iter().map(place),
            ),
            Series::new("greedy", Look::SQUARES, [place(&mixture.greedy)]),
            Series::new("the one asked for", Look::RINGS, [chosen]),
        ];
        let Outcome { mix, traffic, .. } = outcome;
        let title = match outcome.reading {
            Some(_) => format!(
                "A log: lengths {mix}, β ≈ {:.4}, load ≈ {:.2}",
                traffic.beta, traffic.load
            ),
            None => format!(
                "Lengths {mix}, {}, load {}, values {}",
                beta_equation(&outcome.beta),
                traffic.load,
                outcome.values
            ),
        };
        Ok(Self::charts(vec![Chart {
            x_label: "guarantee on every instance",
            y_label: "estimated share of opt",
            y_range: None,
            ..Chart::of_ratios(title, series)
        }]))
    }
}
