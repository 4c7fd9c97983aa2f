//! Every bound, over a grid of k and β.
//!
//! ```
//! use storybound::ceilings::sweep::{self, Grid};
//! let table = sweep::solve(&Grid::parse("2,3", "0.01:0.99:0.01")?, &Default::default())?;
//! assert_eq!(table.rows.len(), 2 * 99);
//! # Ok::<(), storybound::Error>(())
//! ```

use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;
use rayon::prelude::*;

use super::theorem4::{self, MAX_LP_K};
use crate::bounds::Forms;
use crate::error::{Error, Result, quoted};
use crate::model::{Beta, MAX_LENGTH};
use crate::monitor::Monitor;
use crate::number::{Number, Rational, Real, parse_rational, whole_number};

const MAX_POINTS: usize = 200_000;
/// The sum of k over the points that get an LP.
const MAX_LP_WORK: u64 = 10_000_000;

/// The values of k and β to sweep.
#[derive(Clone, Debug)]
pub struct Grid {
    ks: Vec<u64>,
    betas: Vec<Beta>,
}

impl Grid {
    /// Each text is a comma-separated list of numbers and ranges `first:last:step`. A range steps
    /// exactly and includes both ends; for k its step may be left out.
    pub fn parse(ks: &str, betas: &str) -> Result<Self> {
        let k = |value: Rational| whole_number(&value, 2, MAX_LENGTH);
        let ks: Vec<u64> = expand(ks, Some("1"), k).map_err(|error| error.within("`k`"))?;
        let betas: Vec<Beta> =
            expand(betas, None, Beta::new).map_err(|error| error.within("`beta`"))?;
        let lp_work = ks.iter().filter(|k| **k <= MAX_LP_K).sum::<u64>() * betas.len() as u64;
        if ks.len() * betas.len() > MAX_POINTS || lp_work > MAX_LP_WORK {
            let problem = format!(
                "the limit is {MAX_POINTS} points, whose k sum to at most {MAX_LP_WORK}; use fewer"
            );
            return Err(Error::limit("`k` and `beta`", problem));
        }
        Ok(Self { ks, betas })
    }
}

fn expand<T>(
    list: &str,
    default_step: Option<&str>,
    convert: impl Fn(Rational) -> Result<T>,
) -> Result<Vec<T>> {
    let mut values = Vec::new();
    for item in list.split(',') {
        let bad =
            |problem: &str| Error::invalid("", format!("the range {} {problem}", quoted(item)));
        let (first, last, step) = match (item.split(':').collect_vec().as_slice(), default_step) {
            (&[only], _) => (only, only, "1"),
            (&[first, last], Some(step)) | (&[first, last, step], _) => (first, last, step),
            _ => return Err(bad("needs the form first:last:step, as in 0.1:0.9:0.1")),
        };
        let (first, last, step) = (
            parse_rational(first)?,
            parse_rational(last)?,
            parse_rational(step)?,
        );
        if step <= Rational::ZERO {
            return Err(bad("needs a positive step"));
        }
        if last < first {
            return Err(bad("is empty; put the smaller end first"));
        }
        convert(first.clone()).and(convert(last.clone()))?;
        let steps = usize::try_from(((&last - &first) / &step).floor())
            .ok()
            .filter(|steps| *steps < MAX_POINTS - values.len());
        let steps = steps.ok_or_else(|| {
            Error::limit(
                "",
                format!("there are more than {MAX_POINTS} points; take a larger step"),
            )
        })?;
        for index in 0..=steps {
            values.push(convert(&first + &step * Rational::from(index))?);
        }
    }
    Ok(values)
}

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
    /// The width of the LP's enclosure.
    pub lp_width: Option<f64>,
    /// Whether that enclosure holds the closed form.
    pub agrees: Option<bool>,
}

/// The rows, by k and then by β in the order given.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Table {
    /// One for each point.
    pub rows: Vec<Row>,
}

impl Table {
    /// Whether no LP contradicts the closed form.
    pub fn agrees(&self) -> bool {
        self.rows.iter().all(|row| row.agrees != Some(false))
    }

    /// How far the game's value can be from the closed form at the points with an LP, as a power of ten.
    pub(crate) fn worst_gap(&self) -> Option<String> {
        let gap = |row: &Row| Some((row.theorem4_lp? - row.theorem4).abs() + row.lp_width? / 2.0);
        // The floats in a row are rounded, by less than this.
        let worst = self.rows.iter().filter_map(gap).reduce(f64::max)? + 5e-16;
        Some(format!("1e{}", worst.log10().ceil()))
    }
}

/// Computes every point, in parallel.
pub fn solve(grid: &Grid, monitor: &Monitor) -> Result<Table> {
    let points = grid.ks.iter().cartesian_product(&grid.betas).collect_vec();
    let done = AtomicUsize::new(0);
    let rows = points.par_iter().with_max_len(16).map(|&(&k, beta)| {
        monitor.report(
            done.fetch_add(1, Ordering::Relaxed) as f64 / points.len() as f64,
            "",
        );
        if monitor.is_stopped() {
            Err(Error::Interrupted)
        } else {
            row(k, beta)
        }
    });
    Ok(Table {
        rows: rows.collect::<Result<_>>()?,
    })
}

fn row(k: u64, beta: &Beta) -> Result<Row> {
    let forms = Forms::enclosed(beta);
    let float = |value: Real| Number::from(value).approx();
    let closed_form = Number::from(forms.theorem4(k));
    let by_lp = (k <= MAX_LP_K)
        .then(|| theorem4::by_lp(k, beta, None))
        .transpose()?
        .map(|found| found.value);
    Ok(Row {
        k,
        beta: beta.approx(),
        greedy: float(forms.greedy(k)),
        a2: float(Forms::a2(k)),
        theorem4: closed_form.approx(),
        theorem4_lp: by_lp.as_ref().map(Number::approx),
        tight: float(forms.tight(k)),
        lp_width: by_lp.as_ref().map(|value| value.upper() - value.lower()),
        agrees: by_lp
            .as_ref()
            .map(|value| theorem4::agree(value, &closed_form)),
    })
}
