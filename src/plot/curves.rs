//! The charts of bounds, strategies and ladders.

use itertools::Itertools;

use super::{Chart, Figure, Look, Series};
use crate::bounds;
use crate::ceilings::sweep::{Row, Table};
use crate::ceilings::{ladder, theorem4};
use crate::error::{Error, Result};
use crate::matrix_game::Solution;
use crate::number::Number;

const MAX_PANELS: usize = 24;
const MAX_MARKERS: usize = 20;
const MAX_LINE_POINTS: usize = 600;

/// At most about `most` of the items, evenly spread and with the last one kept.
fn thinned<T: Copy>(items: &[T], most: usize) -> impl Iterator<Item = T> {
    let step = items.len().div_ceil(most).max(1);
    items
        .iter()
        .enumerate()
        .filter(move |(at, _)| at % step == 0 || at + 1 == items.len())
        .map(|(_, item)| *item)
}

fn bound_series(rows: &[&Row], across: fn(&Row) -> f64) -> Vec<Series> {
    let rows = rows
        .iter()
        .copied()
        .sorted_by(|a, b| across(a).total_cmp(&across(b)))
        .collect_vec();
    let curve = |up: fn(&Row) -> f64| {
        thinned(&rows, MAX_LINE_POINTS).map(move |row| (across(row), up(row)))
    };
    let by_lp = thinned(&rows, MAX_MARKERS).filter_map(|row| Some((across(row), row.theorem4_lp?)));
    vec![
        Series::new(
            "Theorem 4, closed form",
            Look::THEOREM4,
            curve(|row| row.theorem4),
        ),
        Series::new("Theorem 4, by LP", Look::RINGS, by_lp),
        Series::new("c(k), the tight ratio", Look::TIGHT, curve(|row| row.tight)),
        Series::new(
            "greedy (A1): β^(k−1)",
            Look::GREEDY,
            curve(|row| row.greedy),
        ),
        Series::new("A2: 1/(k+1)", Look::A2, curve(|row| row.a2)),
    ]
}

impl Chart {
    /// A probability for each move, where the moves stand at `place(0)`, `place(1)`, …
    fn of_strategy(
        title: String,
        x_label: &'static str,
        look: Look,
        strategy: &[Number],
        place: impl Fn(usize) -> usize,
    ) -> Self {
        let points = strategy
            .iter()
            .enumerate()
            .map(|(at, probability)| (place(at) as f64, probability.approx()));
        // Where there are too many to draw, the likeliest are kept beside an even spread.
        let by_height = points
            .clone()
            .sorted_by(|a, b| b.1.total_cmp(&a.1))
            .take(MAX_LINE_POINTS / 4);
        let shown = thinned(&points.collect_vec(), MAX_LINE_POINTS)
            .collect_vec()
            .into_iter()
            .chain(by_height)
            .unique_by(|point| point.0 as u64);
        let top = 1.08 * strategy.iter().map(Number::approx).fold(0.01, f64::max);
        let series = vec![Series::new(
            if look == Look::SQUARES {
                "maximizer"
            } else {
                "minimizer"
            },
            look,
            shown,
        )];
        Self {
            title,
            x_label,
            y_label: "probability",
            is_discrete: true,
            y_range: Some(0.0..top),
            series,
        }
    }
}

fn strategies(solution: &Solution) -> Result<(&[Number], &[Number])> {
    let listed = solution
        .maximizer
        .as_deref()
        .zip(solution.minimizer.as_deref());
    listed.ok_or_else(|| {
        Error::limit(
            "`plot`",
            "the strategies were left out for their size; add `strategies`",
        )
    })
}

impl Figure {
    /// Every bound against β, with a panel for each k; or against k, if there is only one β.
    pub fn bounds(table: &Table) -> Result<Self> {
        if let [first, _, ..] = &table.rows[..]
            && table.rows.iter().all(|row| row.beta == first.beta)
        {
            let chart = Chart::of_ratios(
                format!("β = {:?}", first.beta),
                bound_series(&table.rows.iter().collect_vec(), |row| row.k as f64),
            );
            return Ok(Self::charts(vec![Chart {
                x_label: "k",
                is_discrete: true,
                ..chart
            }]));
        }
        let ks = table.rows.iter().map(|row| row.k).unique().collect_vec();
        if ks.len() > MAX_PANELS {
            return Err(Error::limit(
                "`plot`",
                format!("a figure holds at most {MAX_PANELS} values of k; use fewer"),
            ));
        }
        let panel = |k: u64| {
            Chart::of_ratios(
                format!("k = {k}"),
                bound_series(
                    &table.rows.iter().filter(|row| row.k == k).collect_vec(),
                    |row| row.beta,
                ),
            )
        };
        Ok(Self::charts(ks.into_iter().map(panel).collect()))
    }

    /// Both players' strategies in Theorem 4's game.
    pub fn theorem4(outcome: &theorem4::Outcome) -> Result<Self> {
        let ((algorithm, adversary), k) = (strategies(&outcome.solution)?, outcome.k as usize);
        let title = |player| {
            format!(
                "{player}, k = {k}, β = {}",
                Number::from(outcome.beta.exact().clone()).rounded(6)
            )
        };
        Ok(Self::charts(vec![
            Chart::of_strategy(
                title("Algorithm"),
                "start of the long job",
                Look::SQUARES,
                algorithm,
                |at| at,
            ),
            Chart::of_strategy(
                title("Adversary"),
                "release of the short job (k means never)",
                Look::TRIANGLES,
                adversary,
                |at| k - at,
            ),
        ]))
    }

    /// Both players' strategies in any matrix game.
    pub fn strategies(solution: &Solution) -> Result<Self> {
        let (rows, columns) = strategies(solution)?;
        Ok(Self::charts(vec![
            Chart::of_strategy("Rows".into(), "row", Look::SQUARES, rows, |at| at + 1),
            Chart::of_strategy("Columns".into(), "column", Look::TRIANGLES, columns, |at| {
                at + 1
            }),
        ]))
    }

    /// The ceiling falling from Theorem 4 to c(k), rung by rung.
    pub fn ladder(outcome: &ladder::Outcome) -> Result<Self> {
        let last = outcome.rungs.last().map_or(2, |rung| rung.releases) as f64;
        let level = |number: &Number| [(1.8, number.approx()), (last + 0.2, number.approx())];
        let series = vec![
            Series::new(
                "Theorem 4",
                Look::THEOREM4,
                level(&bounds::theorem4(outcome.k, &outcome.beta)?),
            ),
            Series::new(
                "c(k), the guarantee of phase",
                Look::TIGHT,
                level(&outcome.guarantee),
            ),
            Series::new(
                "the rung's ceiling",
                Look::RINGS,
                outcome
                    .rungs
                    .iter()
                    .map(|rung| (rung.releases as f64, rung.ceiling.approx())),
            ),
        ];
        let title = format!(
            "The ladder, k = {}, β = {}",
            outcome.k,
            Number::from(outcome.beta.exact().clone()).rounded(6)
        );
        Ok(Self::charts(vec![Chart {
            x_label: "releases",
            is_discrete: true,
            y_range: None,
            ..Chart::of_ratios(title, series)
        }]))
    }
}
