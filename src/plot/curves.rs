//! The charts of bounds and ladders.

use itertools::Itertools;

use super::notation::{beta_equation, typeset};
use super::{Chart, Figure, Look, Series};
use crate::bounds;
use crate::ceilings::ladder;
use crate::ceilings::sweep::{Row, Table};
use crate::error::{Error, Result};
use crate::number::Number;

/// Six rows of four panels fill a page.
const MAX_PANELS: usize = 24;
/// More markers than this would hide the curve that they lie on, in a large or a small panel.
const MAX_MARKERS: usize = 20;
const MAX_SMALL_PANEL_MARKERS: usize = 10;
/// About two points to each unit of a panel's width.
const MAX_LINE_POINTS: usize = 600;

/// At most about `most` of the rows, evenly spread and with the last one kept.
fn thinned<'a>(rows: &[&'a Row], most: usize) -> Vec<&'a Row> {
    let step = rows.len().div_ceil(most).max(1);
    let is_kept = |at: &usize| at.is_multiple_of(step) || at + 1 == rows.len();
    (0..rows.len()).filter(is_kept).map(|at| rows[at]).collect()
}

/// The closed forms as curves, and what the LP found as markers on them.
fn bound_series(mut rows: Vec<&Row>, across: fn(&Row) -> f64, markers: usize) -> Vec<Series> {
    rows.sort_by(|a, b| across(a).total_cmp(&across(b)));
    let curve = |up: fn(&Row) -> f64| {
        let shown = thinned(&rows, MAX_LINE_POINTS).into_iter();
        shown.map(move |row| (across(row), up(row)))
    };
    let by_lp = |up: fn(&Row) -> Option<f64>| {
        let solved = rows.iter().copied().filter(|row| up(row).is_some());
        let shown = thinned(&solved.collect_vec(), markers).into_iter();
        shown.filter_map(move |row| Some((across(row), up(row)?)))
    };
    vec![
        Series::new(
            "Theorem 4, closed form",
            Look::THEOREM4,
            curve(|row| row.theorem4),
        ),
        Series::new(
            "Theorem 4, by LP",
            Look::RINGS,
            by_lp(|row| row.theorem4_lp),
        ),
        Series::new("c(k), the tight ratio", Look::TIGHT, curve(|row| row.tight)),
        Series::new(
            "c(k), by LP",
            Look::TIGHT_MARKERS,
            by_lp(|row| row.tight_lp),
        ),
        Series::new("greedy (A1): βᵏ⁻¹", Look::GREEDY, curve(|row| row.greedy)),
        Series::new("A2: 1/(k+1)", Look::A2, curve(|row| row.a2)),
    ]
}

fn bounds_against_k(table: &Table, beta: f64) -> Chart {
    let title = format!("β = {}", typeset(&format!("{beta:?}")));
    let series = bound_series(table.rows.iter().collect(), |row| row.k as f64, MAX_MARKERS);
    Chart {
        x_label: "k",
        is_discrete: true,
        ..Chart::of_ratios(title, series)
    }
}

fn bounds_against_beta(table: &Table, k: u64, markers: usize) -> Chart {
    let rows = table.rows.iter().filter(|row| row.k == k).collect();
    let series = bound_series(rows, |row| row.beta, markers);
    Chart::of_ratios(format!("k = {k}"), series)
}

impl Figure {
    /// Every bound against β, with a panel for each k; or against k, if there is only one β.
    pub fn bounds(table: &Table) -> Result<Self> {
        if let [first, _, ..] = &table.rows[..]
            && table.rows.iter().all(|row| row.beta == first.beta)
        {
            return Ok(Self::charts(vec![bounds_against_k(table, first.beta)]));
        }
        let ks = table.rows.iter().map(|row| row.k).unique().collect_vec();
        if ks.len() > MAX_PANELS {
            let problem = format!("a figure holds at most {MAX_PANELS} values of k; use fewer");
            return Err(Error::limit("`plot`", problem));
        }
        let markers = match ks.len() {
            1 => MAX_MARKERS,
            _ => MAX_SMALL_PANEL_MARKERS,
        };
        let panels = ks.iter().map(|&k| bounds_against_beta(table, k, markers));
        Ok(Self::charts(panels.collect()))
    }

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
