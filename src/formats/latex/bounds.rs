//! The table of `bounds`, rounded so that every entry is still a true bound.

use super::table::{Cell, Table};
use crate::bounds::Forms;
use crate::ceilings::sweep;
use crate::error::{Error, Result};
use crate::model::Beta;
use crate::number::{
    Number, Rational, Real, Rounding, decimal, from_float, parse_rational, plain, power_of_ten,
};

/// Six places let all the columns fit across a page.
const PLACES: usize = 6;
/// Below this, those places would keep fewer digits than `SMALL_DIGITS` and an exponent do.
const SMALL: f64 = 1e-4;
const SMALL_DIGITS: usize = 3;

const NOTE: &str = "\
    The arrows say which way a column is rounded: guarantees down, and ceilings up.
tight is c(k), as the guarantee of phase; tight_lp is the ceiling on it that an LP proves.";

/// The sweep as a LaTeX table to `\input`, which needs the packages booktabs and longtable.
///
/// Guarantees are rounded down and ceilings up, from proved enclosures at the β that is printed.
/// It fails for a β that no float tells from 0 or 1.
pub fn bounds_latex(table: &sweep::Table) -> Result<String> {
    let header = vec![
        Cell::formula("k", 1),
        Cell::formula(r"\beta", 1),
        Cell::text("greedy↓"),
        Cell::text("a2↓"),
        Cell::text("theorem4↑"),
        Cell::text("theorem4_lp↑"),
        Cell::text("tight↓"),
        Cell::text("tight_lp↑"),
    ];
    let table = Table {
        header,
        rows: table.rows.iter().map(cells).collect::<Result<_>>()?,
        key_columns: 2,
    };
    Ok(table.source(NOTE))
}

fn cells(row: &sweep::Row) -> Result<Vec<Cell>> {
    let k = row.k;
    let beta = printed_beta(row.beta)?;
    let by_lp = |middle: Option<f64>, width: f64| match middle {
        Some(middle) => lp_ceiling(middle, width, k),
        None => Cell::text(""),
    };
    Ok(vec![
        Cell::number(&k.to_string()),
        Cell::number(&plain(beta.exact())),
        closed_form(&beta, Rounding::Down, |forms| forms.greedy(k)),
        closed_form(&beta, Rounding::Down, |_| Forms::a2(k)),
        closed_form(&beta, Rounding::Up, |forms| forms.theorem4(k)),
        by_lp(row.theorem4_lp, row.lp_width.unwrap_or_default()),
        closed_form(&beta, Rounding::Down, |forms| forms.tight(k)),
        by_lp(row.tight_lp, sweep::TIGHT_LP_WIDTH),
    ])
}

/// The shortest decimal or fraction that has this float, such as 0.9 or 1/3.
fn printed_beta(float: f64) -> Result<Beta> {
    let mut value = parse_rational(&format!("{float:?}"))?;
    if let Some(fraction) = Rational::simplest_from_f64(float)
        && plain(&fraction).len() < plain(&value).len()
    {
        value = fraction;
    }
    Beta::new(value).map_err(|_| {
        let problem = "a table of floats cannot tell this value from 0 or 1; leave it out";
        Error::limit("`beta`", problem)
    })
}

fn closed_form(beta: &Beta, rounding: Rounding, form: impl Fn(&Forms) -> Real) -> Cell {
    let digits = |float: f64| rounded(&from_float(float), rounding);
    let mut bound = Number::from(form(&Forms::enclosed(beta)));
    // The enclosure of a round number such as 0.75 reaches past it, so only the fraction will do.
    if digits(bound.lower()) != digits(bound.upper()) {
        bound = form(&Forms::exact(beta)).into();
    }
    Cell::number(&match bound.exact() {
        Some(exact) => rounded(exact, rounding),
        None if rounding == Rounding::Down => digits(bound.lower()),
        None => digits(bound.upper().min(1.0)),
    })
}

/// The upper end of an LP's enclosure. The margin covers the rounding of its middle, and the step
/// to the printed β: that is under one epsilon, and moves a ratio by at most k times as much.
fn lp_ceiling(middle: f64, width: f64, k: u64) -> Cell {
    let margin = (k + 2) as f64 * f64::EPSILON;
    let upper = (middle + width / 2.0 + margin).min(1.0);
    Cell::number(&rounded(&from_float(upper), Rounding::Up))
}

/// A ratio from 0 to 1, rounded down or up.
fn rounded(ratio: &Rational, rounding: Rounding) -> String {
    if *ratio < from_float(SMALL) {
        return decimal(ratio, SMALL_DIGITS, rounding);
    }
    let scaled = ratio * power_of_ten(PLACES as isize);
    let units = match rounding {
        Rounding::Down => scaled.floor(),
        _ => scaled.ceil(),
    };
    let digits = format!("{:0>width$}", units.to_string(), width = PLACES + 1);
    format!("{}.{}", &digits[..1], &digits[1..])
}
