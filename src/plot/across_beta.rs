//! What is known for one set of lengths, across all β.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use rayon::prelude::*;

use super::sketch::Point;
use super::{Chart, Figure, Look, Series};
use crate::algorithms::BuiltIn;
use crate::bounds::Forms;
use crate::ceilings::chains;
use crate::ceilings::known::Question;
use crate::certificate::Claim;
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::number::{Number, Rational, fraction, to_float};
use crate::offline::Benchmark;

/// The curves are drawn at each multiple of one over this.
const GRID: u64 = 100;

/// One bound at some values of β, each as the share of c(k) by which it is below c(k).
type Distances = Vec<Point>;

fn tight(lengths: &Lengths, beta: &Beta) -> Rational {
    Forms::exact(beta).tight(lengths.longest()).upper()
}

fn distance(lengths: &Lengths, beta: &Beta, bound: &Rational) -> Point {
    let share = bound / tight(lengths, beta);
    (beta.approx(), to_float(&(Rational::ONE - share)))
}

/// What is known at one β.
struct Bounds {
    /// The best guarantee and the lowest ceiling against `opt*`, and whether they are equal.
    guarantee: Point,
    ceiling: Point,
    is_settled: bool,
    /// The guarantee of `hold` against `opt`, where that is better still.
    holding: Option<Point>,
}

impl Bounds {
    fn at(lengths: &Lengths, beta: &Beta, known: &[Claim]) -> Self {
        let guarantee = Question::new(lengths, beta, Benchmark::Preemptive).known_guarantee(known);
        let of_chain = chains::lowest(lengths, beta, known).map(|chain| chain.bound);
        let ceiling = of_chain
            .into_iter()
            .fold(tight(lengths, beta), Rational::min);
        let (best, algorithm) = Question::new(lengths, beta, Benchmark::Opt).built_in_guarantee();
        let holding = best
            .exact()
            .filter(|it| algorithm == BuiltIn::Hold && **it > guarantee);
        let point = |bound| distance(lengths, beta, bound);
        Self {
            guarantee: point(&guarantee),
            ceiling: point(&ceiling),
            is_settled: guarantee == ceiling,
            holding: holding.map(point),
        }
    }
}

/// The bounds on the grid, and at each β that a known chain was made for.
fn along_beta(lengths: &Lengths, known: &[Claim]) -> Result<Vec<Bounds>> {
    let mut grid: BTreeSet<Beta> = (1..GRID)
        .map(|it| Beta::new(fraction(it, GRID)))
        .try_collect()?;
    for claim in known {
        if let Claim::Chain(chain) = claim {
            grid.insert(chain.beta().clone());
        }
    }
    let at = |beta| Bounds::at(lengths, beta, known);
    Ok(grid.par_iter().map(at).collect())
}

/// One curve or band of the figure, with its label.
type Drawn = (&'static str, Look, Distances);

/// A curve for each stretch in which the ratio against `opt*` is known, and a band for each other.
fn stretches(all: &[Bounds]) -> Vec<Drawn> {
    let mut drawn = Vec::new();
    let mut start = 0;
    for stretch in all.chunk_by(|a, b| a.is_settled == b.is_settled) {
        let end = start + stretch.len();
        if stretch[0].is_settled {
            let exact = stretch.iter().map(|it| it.guarantee);
            drawn.push(("best ratio against opt*", Look::EXACT, exact.collect()));
        } else {
            // A band reaches to the settled points on either side.
            let band = &all[start.saturating_sub(1)..all.len().min(end + 1)];
            let below = band.iter().map(|it| it.guarantee);
            let outline = below.clone().chain(band.iter().rev().map(|it| it.ceiling));
            drawn.push(("open against opt*", Look::GAP, outline.collect()));
            drawn.push(("guarantee", Look::GUARANTEE, below.collect()));
        }
        start = end;
    }
    drawn
}

/// The lowest ceiling at each β where a file proves one below c(k) for just this benchmark.
fn ceilings(lengths: &Lengths, known: &[Claim], against: Benchmark) -> Distances {
    let proved = |claim: &Claim| {
        let is_drawn = matches!(claim, Claim::Forest(_) | Claim::Chain(_));
        let statement = claim.statement().filter(|_| is_drawn)?;
        let beta = statement.beta;
        let applies = statement.benchmark == Some(against) && statement.lengths.is_within(lengths);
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
        let all = along_beta(lengths, known)?;
        let holding = all.iter().filter_map(|it| it.holding).collect();
        let against = |benchmark| ceilings(lengths, known, benchmark);
        let mut bounds = stretches(&all);
        // A forest's ceiling holds at its own β only, so it is a marker and no curve.
        bounds.extend([
            ("ceiling against opt", Look::RINGS, against(Benchmark::Opt)),
            (
                "ceiling against opt*",
                Look::SQUARES,
                against(Benchmark::Preemptive),
            ),
            ("hold, against opt", Look::A2, holding),
        ]);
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
        shares.series.push(tight);
        let magnitudes = chart("How far below c(k)".into(), "log₁₀ (1 − share)", f64::log10);
        Ok(Self::panels("", &[shares, magnitudes], 1))
    }
}
