//! The paper's table of β*, and the claims that it makes in passing.

use itertools::Itertools;
use nalgebra::DMatrix;

use super::betas;
use super::contents::Contents;
use super::table::{ReportTable, cells};
use crate::bounds::Forms;
use crate::error::Result;
use crate::matrix_game::{self, MatrixGame};
use crate::model::Beta;
use crate::number::{Rational, Real, fraction, parse_rational, plain, power};

/// The paper's own figures, which are what is being checked.
const PRINTED_THRESHOLDS: [(u64, &str); 5] = [
    (2, "1/3"),
    (3, "1/2"),
    (4, "0.58"),
    (5, "0.64"),
    (10, "0.77"),
];
/// β* is enclosed to six places, four more than the paper prints.
const THRESHOLD_PARTS: u64 = 1_000_000;
/// Exact values have about k² digits, so the grids stop where they take a fraction of a second.
const LARGEST_K: u64 = 20;
const LARGEST_WIDENED_K: u64 = 6;

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    contents.begin("side-claims", "The paper's side claims");
    check_thresholds(contents)?;
    let mut table = ReportTable::new("side-claims", &["claim", "grid", "result"]);
    check_shape_of_theorem4(contents, &mut table)?;
    check_later_starts(contents, &mut table)?;
    contents.table(table);
    Ok(())
}

fn check_thresholds(contents: &mut Contents) -> Result<()> {
    let header = &["k", "β* in the paper", "recomputed", "to two places"];
    let mut table = ReportTable::new("thresholds", header);
    let half_a_place = fraction(1, 200);
    for (k, printed) in PRINTED_THRESHOLDS {
        let (low, high) = threshold(k);
        let claimed = parse_rational(printed)?;
        let holds = &claimed - &half_a_place <= low && high <= &claimed + &half_a_place;
        let verdict = contents.check(&format!("β* is {printed} for k = {k}"), holds);
        let enclosure = format!("[{}, {}]", plain(&low), plain(&high));
        table.push(cells![k, printed, enclosure, verdict]);
    }
    contents.table(table);
    Ok(())
}

/// Encloses the β at which `β^(k−1) = 1/(k+1)`, by bisection.
fn threshold(k: u64) -> (Rational, Rational) {
    let beta = |parts| fraction(parts, THRESHOLD_PARTS);
    let mut low = 0;
    let mut high = THRESHOLD_PARTS;
    while high - low > 1 {
        let middle = (low + high) / 2;
        if power(&beta(middle), k - 1) <= fraction(1, k + 1) {
            low = middle;
        } else {
            high = middle;
        }
    }
    (beta(low), beta(high))
}

fn check_shape_of_theorem4(contents: &mut Contents, table: &mut ReportTable) -> Result<()> {
    let grid = betas(100)?;
    let curve = |k| grid.iter().map(move |beta| Forms::exact(beta).theorem4(k));
    let curves: Vec<Vec<Real>> = (2..=LARGEST_K).map(|k| curve(k).collect()).collect();
    let half = Real::from(fraction(1, 2));
    let is_above_half = curves
        .iter()
        .flatten()
        .all(|value| half.is_surely_below(value));
    let rises_with_beta = curves.iter().all(|curve| rises(curve.iter()));
    let from_largest_k = |at: usize| curves.iter().rev().map(move |curve| &curve[at]);
    let falls_with_k = (0..grid.len()).all(|at| rises(from_largest_k(at)));
    let range = format!("k = 2 to {LARGEST_K}, β = 0.01 to 0.99");
    for (claim, holds) in [
        ("Theorem 4's ceiling is above 1/2", is_above_half),
        ("Theorem 4's ceiling rises with β", rises_with_beta),
        ("Theorem 4's ceiling falls with k", falls_with_k),
    ] {
        table.push(cells![claim, &range, contents.check(claim, holds)]);
    }
    Ok(())
}

fn rises<'a>(values: impl Iterator<Item = &'a Real>) -> bool {
    let mut steps = values.tuple_windows();
    steps.all(|(before, after)| before.is_surely_below(after))
}

fn check_later_starts(contents: &mut Contents, table: &mut ReportTable) -> Result<()> {
    let mut holds = true;
    for (k, beta) in (2..=LARGEST_WIDENED_K).cartesian_product(betas(10)?) {
        holds &= later_starts_are_useless(k, &beta)?;
    }
    let claim = "Starting at time k or later is dominated";
    let range = format!("k = 2 to {LARGEST_WIDENED_K}, β = 0.1 to 0.9");
    table.push(cells![claim, range, contents.check(claim, holds)]);
    Ok(())
}

/// Whether starts at time k or later are dominated and leave the value as it is. The payoffs come
/// from the rules: a dominant job waits for the long one only if that has already started.
fn later_starts_are_useless(k: u64, beta: &Beta) -> Result<bool> {
    let size = k as usize;
    // Column 0 stands for no release, and then it is the long job that waits.
    let payoffs = DMatrix::from_fn(2 * size, size, |start, release| match release {
        0 => beta.pow(start as u64),
        _ if start < release => beta.pow((start + size - release) as u64),
        _ => Rational::ONE,
    });
    let last_useful = payoffs.row(size - 1);
    let is_dominated = payoffs
        .row_iter()
        .skip(size)
        .all(|later| later.iter().zip(&last_useful).all(|(a, b)| a <= b));

    let options = matrix_game::Options {
        exact: true,
        ..Default::default()
    };
    let solved = matrix_game::solve(&MatrixGame::from_matrix(payoffs)?, &options)?;
    let formula = Forms::exact(beta).theorem4(k);
    Ok(is_dominated && solved.solution.value.exact() == formula.exact())
}
