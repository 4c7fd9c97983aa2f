//! The chart of a ladder.

use super::notation::beta_equation;
use super::{Chart, Figure, Look, Series};
use crate::bounds;
use crate::ceilings::ladder;
use crate::error::Result;
use crate::number::Number;

impl Figure {
    /// The ceiling falling from Theorem 4 to c(k), rung by rung.
    pub fn ladder(outcome: &ladder::Outcome) -> Result<Self> {
        // A level reaches a little past the first rung, which has two releases, and the last.
        let last = outcome.rungs.last().map_or(2, |rung| rung.releases) as f64;
        let level = |number: &Number| [(1.8, number.approx()), (last + 0.2, number.approx())];
        let theorem4 = level(&bounds::theorem4(outcome.k, &outcome.beta)?);
        let guarantee = level(&outcome.guarantee);
        let rungs = outcome.rungs.iter();
        let ceilings = rungs.map(|rung| (rung.releases as f64, rung.ceiling.approx()));
        let series = vec![
            Series::new("Theorem 4", Look::THEOREM4, theorem4),
            Series::new("c(k), the guarantee of phase", Look::TIGHT, guarantee),
            Series::new("the rung's ceiling", Look::RINGS, ceilings),
        ];
        let beta = beta_equation(&outcome.beta);
        let title = format!("The ladder, k = {}, {beta}", outcome.k);
        Ok(Self::charts(vec![Chart {
            x_label: "releases",
            is_discrete: true,
            y_range: None,
            ..Chart::of_ratios(title, series)
        }]))
    }
}
