//! Every bound, over a grid of k and β.
//!
//! ```
//! use storybound::ceilings::sweep::{self, Grid};
//! let table = sweep::solve(&Grid::parse("2,3", "0.01:0.99:0.01")?, &Default::default())?;
//! assert_eq!(table.rows.len(), 2 * 99);
//! # Ok::<(), storybound::Error>(())
//! ```

mod columns;
mod grid;

use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;
use rayon::prelude::*;

pub(crate) use self::columns::Column;
pub use self::grid::Grid;
use super::forest::quick_ceiling;
use super::gaps;
use super::theorem4::{self, MAX_LP_K};
use crate::bounds::Forms;
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths, Spread};
use crate::monitor::Monitor;
use crate::number::{Number, Real};

/// The floats in a row are rounded by less than this.
const ROUNDING: f64 = 5e-16;
/// A thread takes this many points at a time. Large k come last, and would otherwise share one.
const POINTS_PER_TASK: usize = 16;

/// The bounds at one point. Each float is rounded from a proved enclosure.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Row {
    /// The long length.
    pub k: u64,
    /// The discount.
    pub beta: f64,
    /// `β^(k−1)`.
    pub greedy: f64,
    /// `1/(k+1)`.
    pub a2: f64,
    /// Theorem 4's closed form.
    pub theorem4: f64,
    /// The middle of the enclosure that the LP proves; `None` above k = 10,000.
    pub theorem4_lp: Option<f64>,
    /// `c(k)`.
    pub tight: f64,
    /// The width of the enclosure of Theorem 4's LP.
    pub lp_width: Option<f64>,
    /// Whether that enclosure holds the closed form.
    pub agrees: Option<bool>,
    /// The middle of the enclosure, at most 1e-9 wide, that the renewal adversary's LP proves;
    /// `None` above k = 10,000, or if no solver reaches that width.
    pub tight_lp: Option<f64>,
    /// Whether that enclosure holds `c(k)`.
    pub tight_agrees: Option<bool>,
    /// The bounds for values from 1 to R, if the grid has a spread.
    #[serde(flatten)]
    pub within_spread: Option<WithinSpread>,
    #[serde(skip)]
    exact_beta: Beta,
    /// The enclosures whose middles are `theorem4_lp` and `tight_lp`.
    #[serde(skip)]
    theorem4_by_lp: Option<Number>,
    #[serde(skip)]
    tight_by_lp: Option<Number>,
}

/// The rows, by k and then by β in the order given.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Table {
    /// One for each point.
    pub rows: Vec<Row>,
    /// R, if values are from 1 to R.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spread: Option<Spread>,
}

impl Table {
    /// Whether no LP contradicts its closed form.
    pub fn agrees(&self) -> bool {
        let mut checks = self
            .rows
            .iter()
            .flat_map(|row| [row.agrees, row.tight_agrees]);
        checks.all(|agrees| agrees != Some(false))
    }

    /// How far Theorem 4's value can be from the closed form at the points with an LP, as a power
    /// of ten.
    pub(crate) fn worst_gap(&self) -> Option<String> {
        let gap = |row: &Row| Some((row.theorem4_lp? - row.theorem4).abs() + row.lp_width? / 2.0);
        let worst = self.rows.iter().filter_map(gap).reduce(f64::max)? + ROUNDING;
        Some(format!("1e{}", worst.log10().ceil()))
    }
}

/// Computes every point, in parallel.
pub fn solve(grid: &Grid, monitor: &Monitor) -> Result<Table> {
    let points = grid.ks.iter().cartesian_product(&grid.betas).collect_vec();
    let begun = AtomicUsize::new(0);
    let watched_row = |&(&k, beta): &(&u64, &Beta)| {
        if monitor.is_stopped() {
            return Err(Error::Interrupted);
        }
        let before = begun.fetch_add(1, Ordering::Relaxed);
        monitor.report(before as f64 / points.len() as f64, "");
        row(k, beta, grid.spread.as_ref())
    };
    let tasks = points.par_iter().with_max_len(POINTS_PER_TASK);
    let rows = tasks.map(watched_row).collect::<Result<_>>()?;
    let spread = grid.spread.clone();
    Ok(Table { rows, spread })
}

fn row(k: u64, beta: &Beta, spread: Option<&Spread>) -> Result<Row> {
    let forms = Forms::enclosed(beta);
    let float = |value: Real| Number::from(value).approx();
    let closed_form = Number::from(forms.theorem4(k));
    let by_lp = if k <= MAX_LP_K {
        Some(theorem4::by_lp(k, beta, None)?.value)
    } else {
        None
    };
    let tight = Number::from(forms.tight(k));
    let tight_by_lp = if k <= MAX_LP_K {
        gaps::value(k, beta)
    } else {
        None
    };
    Ok(Row {
        k,
        beta: beta.approx(),
        greedy: float(forms.greedy(k)),
        a2: float(Forms::a2(k)),
        theorem4: closed_form.approx(),
        theorem4_lp: by_lp.as_ref().map(Number::approx),
        tight: tight.approx(),
        lp_width: by_lp.as_ref().map(|value| value.upper() - value.lower()),
        agrees: by_lp
            .as_ref()
            .map(|value| theorem4::agree(value, &closed_form)),
        tight_lp: tight_by_lp.as_ref().map(Number::approx),
        tight_agrees: tight_by_lp
            .as_ref()
            .map(|value| theorem4::agree(value, &tight)),
        within_spread: spread
            .map(|spread| WithinSpread::at(k, beta, spread))
            .transpose()?,
        exact_beta: beta.clone(),
        theorem4_by_lp: by_lp,
        tight_by_lp,
    })
}

/// What holds at one point if every value is from 1 to R. c(k) is still a guarantee there.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct WithinSpread {
    /// The guarantee of `greedy`: `(1 + (R−1) β^k) / (1 + (R−1) β)`.
    pub greedy_spread: f64,
    /// A ceiling against `opt` that the checker proved, from one LP and no search. It is `None`
    /// above k = 200, or where the solver or the checker could not finish.
    pub ceiling_spread: Option<f64>,
    #[serde(skip)]
    greedy: Number,
    #[serde(skip)]
    ceiling: Option<Number>,
}

impl WithinSpread {
    fn at(k: u64, beta: &Beta, spread: &Spread) -> Result<Self> {
        let greedy = Number::from(columns::forms(beta, k).greedy_spread(k, spread));
        let ceiling = match quick_ceiling(&Lengths::short_and_long(k)?, beta, spread) {
            Ok(ceiling) => Some(Number::from(ceiling)),
            Err(Error::Limit { .. } | Error::Solver { .. }) => None,
            Err(error) => return Err(error),
        };
        Ok(Self {
            greedy_spread: greedy.approx(),
            ceiling_spread: ceiling.as_ref().map(Number::approx),
            greedy,
            ceiling,
        })
    }
}
