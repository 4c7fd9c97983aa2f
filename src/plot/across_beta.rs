//! What is known for one set of lengths, across all β.

use std::collections::BTreeMap;

use itertools::Itertools;
use rayon::prelude::*;

use super::sketch::Point;
use super::{Chart, Figure, Look, Series};
use crate::algorithms::BuiltIn;
use crate::bounds::Forms;
use crate::ceilings::known::Question;
use crate::certificate::Claim;
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::number::{Number, Rational, fraction, to_float};
use crate::offline::Benchmark;

/// The guarantees are drawn at each multiple of one over this.
const GRID: u64 = 100;

/// One bound at some values of β, each as the share of c(k) by which it is below c(k).
type Distances = Vec<Point>;

fn distance(lengths: &Lengths, beta: &Beta, bound: &Rational) -> Point {
    let tight = Forms::exact(beta).tight(lengths.longest()).upper();
    (beta.approx(), to_float(&(Rational::ONE - bound / tight)))
}

/// The best guarantees against `opt*`, and those of `hold` where they are better still.
fn guarantees(lengths: &Lengths, known: &[Claim]) -> Result<(Distances, Distances)> {
    let grid: Vec<Beta> = (1..GRID)
        .map(|it| Beta::new(fraction(it, GRID)))
        .try_collect()?;
    let at = |beta: &Beta| {
        let lagging = Question::new(lengths, beta, Benchmark::Preemptive).known_guarantee(known);
        let (best, algorithm) = Question::new(lengths, beta, Benchmark::Opt).built_in_guarantee();
        let holding = best
            .exact()
            .filter(|it| algorithm == BuiltIn::Hold && **it > lagging);
        let point = |bound| distance(lengths, beta, bound);
        (point(&lagging), holding.map(point))
    };
    let (lagging, holding): (Vec<_>, Vec<_>) = grid.par_iter().map(at).unzip();
    Ok((lagging, holding.into_iter().flatten().collect()))
}

/// The lowest ceiling at each β where a forest proves one below c(k) for just this benchmark.
fn ceilings(lengths: &Lengths, known: &[Claim], against: Benchmark) -> Distances {
    let proved = |claim: &Claim| {
        let Claim::Forest(forests) = claim else {
            return None;
        };
        let beta = forests.beta();
        let applies = forests.benchmark() == against && forests.lengths().is_within(lengths);
        let proved: Number = applies.then(|| claim.verify())?.ok()?.proved;
        Some((beta.clone(), distance(lengths, beta, proved.exact()?)))
    };
    let mut lowest: BTreeMap<Beta, Point> = BTreeMap::new();
    for (beta, point) in known.par_iter().filter_map(proved).collect::<Vec<_>>() {
        let kept = lowest.entry(beta).or_insert(point);
        kept.1 = kept.1.max(point.1);
    }
    lowest.into_values().filter(|point| point.1 > 0.0).collect()
}

impl Figure {
    /// The bounds as shares of c(k), and below that by orders of magnitude, where a thin gap shows.
    pub(crate) fn open_lengths(lengths: &Lengths, known: &[Claim]) -> Result<Self> {
        let (lagging, holding) = guarantees(lengths, known)?;
        let against = |benchmark| ceilings(lengths, known, benchmark);
        // A ceiling holds at its own β only, so it is a marker and no curve.
        let bounds = [
            ("ceiling against opt", Look::RINGS, against(Benchmark::Opt)),
            (
                "ceiling against opt*",
                Look::SQUARES,
                against(Benchmark::Preemptive),
            ),
            ("hold, against opt", Look::A2, holding),
            ("guarantee against both", Look::GUARANTEE, lagging),
        ];
        let chart = |title: String, y_label, height: fn(f64) -> f64| {
            let drawn = bounds.iter().filter(|(.., points)| !points.is_empty());
            let series = drawn.map(|(label, look, points)| {
                Series::new(*label, *look, points.iter().map(|&(x, y)| (x, height(y))))
            });
            Chart {
                y_label,
                y_range: None,
                ..Chart::of_ratios(title, series.collect())
            }
        };
        let mut shares = chart(format!("Lengths {lengths}"), "share of c(k)", |it| 1.0 - it);
        let tight = Series::new("c(k)", Look::TIGHT, [(0.0, 1.0), (1.0, 1.0)]);
        shares.series.insert(0, tight);
        let magnitudes = chart("How far below c(k)".into(), "log₁₀ (1 − share)", f64::log10);
        Ok(Self::panels("", &[shares, magnitudes], 1))
    }
}
