//! The figure of the gap that is left for one set of lengths, across all β.

use itertools::Itertools;
use rayon::prelude::*;

use super::stored::{Store, built_in_guarantee, tight};
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::number::to_float;
use crate::plot::{Chart, Figure, Look, Series};
use crate::report::curve_betas;

/// The bounds at one β, as floats to draw.
struct Sample {
    beta: f64,
    tight: f64,
    ceiling: f64,
    guarantee: f64,
    built_in: f64,
}

impl Sample {
    fn at(store: &Store, lengths: &Lengths, beta: &Beta) -> Self {
        Self {
            beta: beta.approx(),
            tight: to_float(&tight(lengths, beta)),
            ceiling: to_float(&store.best_ceiling(lengths, beta)),
            guarantee: to_float(&store.best_guarantee(lengths, beta)),
            built_in: to_float(&built_in_guarantee(lengths, beta)),
        }
    }

    fn as_shares_of_tight(&self) -> Self {
        Self {
            beta: self.beta,
            tight: 1.0,
            ceiling: self.ceiling / self.tight,
            guarantee: self.guarantee / self.tight,
            built_in: self.built_in / self.tight,
        }
    }
}

/// The bounds as they are, and below that as shares of c(k), where a thin gap shows.
pub(super) fn figure(store: &Store, lengths: &Lengths) -> Result<Figure> {
    let grid = curve_betas()?;
    let samples = grid.par_iter().map(|beta| Sample::at(store, lengths, beta));
    let samples: Vec<Sample> = samples.collect();
    let shares = samples.iter().map(Sample::as_shares_of_tight).collect_vec();
    let ratios = Chart::of_ratios(format!("Lengths {lengths}"), series(&samples));
    let magnified = Chart {
        y_label: "share of c(k)",
        y_range: None,
        ..Chart::of_ratios("The same, over c(k)", series(&shares))
    };
    Ok(Figure::panels("", &[ratios, magnified], 1))
}

fn series(samples: &[Sample]) -> Vec<Series> {
    let curve = |up: fn(&Sample) -> f64| samples.iter().map(move |at| (at.beta, up(at)));
    let tight = curve(|at| at.tight);
    let guarantee = curve(|at| at.guarantee);
    let built_in = curve(|at| at.built_in);
    // A stored ceiling holds at its own β only, so it is a marker and does not bend the shade.
    let gap = tight.clone().chain(guarantee.clone().rev());
    let lowered = samples.iter().filter(|at| at.ceiling < at.tight);
    let lowered = lowered.map(|at| (at.beta, at.ceiling));
    vec![
        Series::new("the gap that is left", Look::GAP, gap),
        Series::new("c(k), a ceiling", Look::TIGHT, tight),
        Series::new("a lower ceiling", Look::RINGS, lowered),
        Series::new("greedy or blocks", Look::A2, built_in),
        Series::new("best stored guarantee", Look::GUARANTEE, guarantee),
    ]
}
