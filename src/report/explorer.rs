//! The data behind the page's slider.

use rayon::prelude::*;

use super::betas;
use crate::bounds;
use crate::ceilings::theorem4::{self, Options};
use crate::error::Result;
use crate::model::Beta;
use crate::number::Number;

const KS: [u64; 7] = [2, 3, 4, 5, 6, 8, 10];

#[derive(serde::Serialize)]
pub(super) struct Curve {
    k: u64,
    starts: Vec<String>,
    releases: Vec<String>,
    points: Vec<Point>,
}

#[derive(serde::Serialize)]
struct Point {
    beta: String,
    /// Theorem 4, c(k), greedy and A2.
    bounds: Vec<String>,
    algorithm: Vec<String>,
    adversary: Vec<String>,
}

fn point(k: u64, beta: &Beta) -> Result<Point> {
    let solution = theorem4::solve(
        k,
        beta,
        &Options {
            exact: true,
            ..Options::default()
        },
    )?
    .solution;
    let shown = |numbers: Vec<Number>| numbers.iter().map(|number| number.rounded(6)).collect();
    Ok(Point {
        beta: format!("{:.2}", beta.approx()),
        bounds: shown(vec![
            solution.value,
            bounds::tight(k, beta)?,
            bounds::greedy(k, beta)?,
            bounds::a2(k)?,
        ]),
        algorithm: shown(solution.maximizer.unwrap_or_default()),
        adversary: shown(solution.minimizer.unwrap_or_default()),
    })
}

pub(super) fn data() -> Result<Vec<Curve>> {
    let betas = betas(1, 100)?;
    let curve = |&k: &u64| {
        Ok(Curve {
            k,
            starts: (0..k as usize).map(theorem4::algorithm_move).collect(),
            releases: (0..k as usize)
                .map(|row| theorem4::adversary_move(k, row))
                .collect(),
            points: betas
                .iter()
                .map(|beta| point(k, beta))
                .collect::<Result<_>>()?,
        })
    };
    KS.par_iter().map(curve).collect()
}
