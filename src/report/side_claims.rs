//! The paper's table of β*, and the claims that it makes in passing.

use itertools::Itertools;
use nalgebra::DMatrix;

use super::betas;
use super::section::{Section, cells};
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
const LARGEST_K: u64 = 20;
const LARGEST_WIDENED_K: u64 = 6;

/// Two millionths that enclose the β at which `β^(k−1) = 1/(k+1)`.
fn threshold(k: u64) -> (Rational, Rational) {
    let (mut low, mut high) = (0, 1_000_000);
    while high - low > 1 {
        let middle = (low + high) / 2;
        *if power(&fraction(middle, 1_000_000), k - 1) <= fraction(1, k + 1) {
            &mut low
        } else {
            &mut high
        } = middle;
    }
    (fraction(low, 1_000_000), fraction(high, 1_000_000))
}

/// Whether starts at time k or later are dominated and leave the value as it is. The payoffs come
/// from the rules: a dominant job waits for the long one only if that has already started.
fn later_starts_are_useless(k: u64, beta: &Beta) -> Result<bool> {
    let payoffs = DMatrix::from_fn(2 * k as usize, k as usize, |start, release| {
        match (start as u64, release as u64) {
            (start, 0) => beta.pow(start),
            (start, release) if start < release => beta.pow(start + k - release),
            _ => Rational::ONE,
        }
    });
    let last_useful = payoffs.row(k as usize - 1);
    let is_dominated = payoffs
        .row_iter()
        .skip(k as usize)
        .all(|later| later.iter().zip(&last_useful).all(|(a, b)| a <= b));
    let value = matrix_game::solve(
        &MatrixGame::from_matrix(payoffs.clone())?,
        &matrix_game::Options {
            exact: true,
            solver: None,
        },
    )?
    .solution
    .value;
    Ok(is_dominated && value.exact() == Forms::exact(beta).theorem4(k).exact())
}

pub(super) fn section() -> Result<Section> {
    let mut section = Section::new("side-claims", "The paper's side claims");
    let mut rows = Vec::new();
    for (k, printed) in PRINTED_THRESHOLDS {
        let ((low, high), claimed) = (threshold(k), parse_rational(printed)?);
        let holds = &claimed - fraction(1, 200) <= low && high <= claimed + fraction(1, 200);
        let verdict = section.check(&format!("β* is {printed} for k = {k}"), holds);
        rows.push(cells![
            k,
            printed,
            format!("[{}, {}]", plain(&low), plain(&high)),
            verdict
        ]);
    }
    let caption =
        "Below β*, A2's guarantee is better than A1's. It is enclosed here by exact bisection.";
    section.table(
        "thresholds",
        caption,
        &["k", "β* in the paper", "recomputed", "to two places"],
        rows,
    );

    let grid = betas(1, 100)?;
    let values = (2..=LARGEST_K)
        .map(|k| {
            grid.iter()
                .map(|beta| Forms::exact(beta).theorem4(k))
                .collect_vec()
        })
        .collect_vec();
    let half = Real::from(fraction(1, 2));
    let widened: Vec<bool> = (2..=LARGEST_WIDENED_K)
        .cartesian_product(betas(1, 10)?)
        .map(|(k, beta)| later_starts_are_useless(k, &beta))
        .try_collect()?;
    let range = format!("k = 2 to {LARGEST_K}, β = 0.01 to 0.99");
    let claims = [
        (
            "Theorem 4's ceiling is above 1/2",
            range.clone(),
            values
                .iter()
                .flatten()
                .all(|value| half.is_surely_below(value)),
        ),
        (
            "It rises with β",
            range.clone(),
            values.iter().all(|by_beta| {
                by_beta
                    .iter()
                    .tuple_windows()
                    .all(|(a, b)| a.is_surely_below(b))
            }),
        ),
        (
            "It falls with k",
            range,
            values
                .iter()
                .tuple_windows()
                .all(|(a, b)| a.iter().zip(b).all(|(a, b)| b.is_surely_below(a))),
        ),
        (
            "Starting at time k or later is dominated",
            format!("k = 2 to {LARGEST_WIDENED_K}, β = 0.1 to 0.9"),
            !widened.contains(&false),
        ),
    ];
    let rows = claims
        .into_iter()
        .map(|(claim, range, holds)| cells![claim, range, section.check(claim, holds)])
        .collect();
    section.table(
        "side-claims",
        "Each claim, checked in exact arithmetic on a grid.",
        &["claim", "grid", "result"],
        rows,
    );
    Ok(section)
}
