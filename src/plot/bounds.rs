//! The figure of a sweep: bounds against β, or against k.

use itertools::Itertools;

use super::curve::{Trace, paper_guarantee};
use super::notation::typeset;
use super::{Chart, Curve, Figure, Look, Series};
use crate::ceilings::sweep::{Row, Table};
use crate::error::{Error, Result};

/// Six rows of four panels fill a page.
const MAX_PANELS: usize = 24;
/// More markers than this would hide the curve that they lie on, in a large or a small panel.
const MAX_MARKERS: usize = 20;
const MAX_SMALL_PANEL_MARKERS: usize = 10;
/// About two points to each unit of a panel's width.
const MAX_LINE_POINTS: usize = 600;

/// What the figure of bounds shows.
///
/// ```
/// use storybound::ceilings::sweep::{self, Grid};
/// use storybound::plot::{BoundsOptions, Curve, Figure};
/// let table = sweep::solve(&Grid::parse("5", "0.1:0.9:0.1")?, &Default::default())?;
/// let mut options = BoundsOptions::default();
/// options.curves = vec![Curve::Theorem4, Curve::Tight, Curve::Paper];
/// options.gap = true;
/// assert!(Figure::bounds_with(&table, &options)?.svg()?.contains("gap"));
/// # Ok::<(), storybound::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BoundsOptions {
    /// The curves, in the legend's order; by default one for each closed form in the table.
    pub curves: Vec<Curve>,
    /// Shade the gap that the paper leaves, from its better guarantee up to Theorem 4.
    pub gap: bool,
    /// Mark what the LPs found on the curves of Theorem 4 and c(k), as is the default.
    pub markers: bool,
}

impl Default for BoundsOptions {
    fn default() -> Self {
        Self {
            curves: Curve::BY_DEFAULT.to_vec(),
            gap: false,
            markers: true,
        }
    }
}

impl BoundsOptions {
    /// The default for a table with a spread: its two bounds, beside c(k) and greedy's guarantee for
    /// any values.
    pub fn for_spread() -> Self {
        Self {
            curves: Curve::WITHIN_A_SPREAD.to_vec(),
            ..Self::default()
        }
    }
}

/// The rows of one chart, from left to right.
struct Panel<'a> {
    rows: Vec<&'a Row>,
    across: fn(&Row) -> f64,
}

impl<'a> Panel<'a> {
    fn new(rows: impl Iterator<Item = &'a Row>, across: fn(&Row) -> f64) -> Self {
        let rows = rows.sorted_by(|a, b| across(a).total_cmp(&across(b)));
        Self {
            rows: rows.collect(),
            across,
        }
    }

    /// At most about `most` points, evenly spread and with the last one kept.
    fn points(&self, up: impl Fn(&Row) -> Option<f64>, most: usize) -> Vec<(f64, f64)> {
        let point = |row: &&Row| Some(((self.across)(row), up(row)?));
        let all = self.rows.iter().filter_map(point).collect_vec();
        let step = all.len().div_ceil(most).max(1);
        let is_kept = |at: &usize| at.is_multiple_of(step) || at + 1 == all.len();
        (0..all.len()).filter(is_kept).map(|at| all[at]).collect()
    }

    fn traced(&self, trace: Trace, most: usize) -> Series {
        Series::new(trace.label, trace.look, self.points(trace.value, most))
    }

    fn gap(&self) -> Series {
        let above = self.points(|row| Some(row.theorem4), MAX_LINE_POINTS);
        let below = self.points(|row| Some(paper_guarantee(row)), MAX_LINE_POINTS);
        let outline = above.into_iter().chain(below.into_iter().rev());
        Series::new("the paper's gap", Look::GAP, outline)
    }

    fn series(&self, options: &BoundsOptions, most_markers: usize) -> Vec<Series> {
        let mut series = Vec::new();
        if options.gap {
            series.push(self.gap());
        }
        for curve in options.curves.iter().unique() {
            series.push(self.traced(curve.line(), MAX_LINE_POINTS));
            if options.markers
                && let Some(markers) = curve.markers()
            {
                series.push(self.traced(markers, most_markers));
            }
        }
        series
    }
}

fn against_k(table: &Table, beta: f64, options: &BoundsOptions) -> Chart {
    let title = format!("β = {}", typeset(&format!("{beta:?}")));
    let panel = Panel::new(table.rows.iter(), |row| row.k as f64);
    Chart {
        x_label: "k",
        is_discrete: true,
        ..Chart::of_ratios(title, panel.series(options, MAX_MARKERS))
    }
}

fn against_beta(table: &Table, options: &BoundsOptions) -> Result<Vec<Chart>> {
    let ks = table.rows.iter().map(|row| row.k).unique().collect_vec();
    if ks.len() > MAX_PANELS {
        let problem = format!("a figure holds at most {MAX_PANELS} values of k; use fewer");
        return Err(Error::limit("`plot`", problem));
    }
    let most_markers = match ks.len() {
        1 => MAX_MARKERS,
        _ => MAX_SMALL_PANEL_MARKERS,
    };
    let chart = |k: u64| {
        let panel = Panel::new(table.rows.iter().filter(|row| row.k == k), |row| row.beta);
        Chart::of_ratios(format!("k = {k}"), panel.series(options, most_markers))
    };
    Ok(ks.into_iter().map(chart).collect())
}

impl Figure {
    /// Every bound against β, with a panel for each k; or against k, if there is only one β.
    pub fn bounds(table: &Table) -> Result<Self> {
        let options = match table.spread {
            Some(_) => BoundsOptions::for_spread(),
            None => BoundsOptions::default(),
        };
        Self::bounds_with(table, &options)
    }

    /// The same figure, with what the options choose.
    pub fn bounds_with(table: &Table, options: &BoundsOptions) -> Result<Self> {
        if options.curves.is_empty() {
            return Err(Error::invalid("`curves`", "there is none; choose one"));
        }
        if table.spread.is_none() && options.curves.iter().any(|curve| curve.needs_a_spread()) {
            let problem = "greedy_spread and ceiling_spread are for bounded values; add `spread`";
            return Err(Error::invalid("`curves`", problem));
        }
        let charts = match &table.rows[..] {
            [first, _, ..] if table.rows.iter().all(|row| row.beta == first.beta) => {
                vec![against_k(table, first.beta, options)]
            }
            _ => against_beta(table, options)?,
        };
        let heading = table.spread.as_ref().map(|spread| {
            format!(
                "For any values, and for values from 1 to R = {}",
                typeset(&spread.to_string())
            )
        });
        Ok(Self::headed_charts(&heading.unwrap_or_default(), &charts))
    }
}
