//! The gap for bounded values, against their spread.

use itertools::Itertools;

use super::notation::beta_equation;
use super::{Chart, Figure, Look, Series};
use crate::ceilings::spreads::{AtSpread, Spreads};
use crate::model::{Beta, Lengths};
use crate::number::to_float;

impl Figure {
    pub(crate) fn spreads(lengths: &Lengths, beta: &Beta, spreads: &Spreads) -> Self {
        let curve = |up: &dyn Fn(&AtSpread) -> f64| {
            let point = |bounds: &AtSpread| (to_float(bounds.spread.exact()), up(bounds));
            spreads.points.iter().map(point).collect_vec()
        };
        let tight = to_float(&spreads.tight);
        let ceiling = curve(&|point| to_float(&point.ceiling));
        let best_guarantee = curve(&|point| to_float(&point.greedy).max(tight));
        let gap = ceiling
            .iter()
            .chain(best_guarantee.iter().rev())
            .copied()
            .collect_vec();
        let greedy = curve(&|point| to_float(&point.greedy));
        let series = vec![
            Series::new("the gap", Look::GAP, gap),
            Series::new("a checked ceiling", Look::RINGS, ceiling),
            Series::new("c(k), eager's guarantee", Look::TIGHT, curve(&|_| tight)),
            Series::new("greedy's guarantee", Look::GREEDY, greedy),
        ];
        Self::charts(vec![Chart {
            x_label: "R, the greatest value over the least",
            y_range: None,
            ..Chart::of_ratios(
                format!(
                    "Lengths {lengths}, {}, values from 1 to R",
                    beta_equation(beta)
                ),
                series,
            )
        }])
    }
}
