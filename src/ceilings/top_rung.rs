//! The distribution that forces c(k), built without an LP.
//!
//! A walk on the residues modulo k steps by `g` with probability proportional to `β^(g−1)`, for `g`
//! from 1 to k − 1. Erasing its loops leaves a path of distinct residues, and the weights are that
//! path's stationary law: the probability of its steps, times `det(I − P)` on the residues that
//! it leaves unvisited.

use itertools::Itertools;

use crate::certificate::{TieredInstance, TieredJob};
use crate::model::Beta;
use crate::number::{Rational, sum};

/// The certificate has about `e · (k − 1)!` instances: 13,700 at this k, and eight times that next.
const MAX_K: u64 = 8;
/// The most bits in all the weights together, so that the checker stays quick and the file small.
const MAX_BITS: u64 = 60_000_000;

/// A set of residues modulo k, a bit for each.
#[derive(Clone, Copy)]
struct Residues(usize);

impl Residues {
    const ONLY_ZERO: Self = Self(1);

    fn contains(self, residue: u64) -> bool {
        self.0 >> residue & 1 == 1
    }

    fn with(self, residue: u64) -> Self {
        Self(self.0 | 1 << residue)
    }
}

/// Release times from 0 on, no two of them alike modulo k.
struct Path {
    times: Vec<u64>,
    visited: Residues,
    /// The probability that the walk takes these steps.
    probability: Rational,
}

/// `None` if the certificate would be too large.
pub(super) fn distribution(k: u64, beta: &Beta) -> Option<Vec<(Rational, TieredInstance)>> {
    if is_too_large(k, beta) {
        return None;
    }
    let steps = step_probabilities(k, beta);
    // Many paths visit the same residues, so each set's minor is computed once.
    let mut minors = vec![None; 1 << k];
    let mut weighted = Vec::new();
    for path in paths(&steps) {
        let minor =
            minors[path.visited.0].get_or_insert_with(|| unvisited_minor(path.visited, &steps));
        weighted.push((path.probability * &*minor, escalating(k, &path.times)));
    }
    let total = sum(weighted.iter().map(|(weight, _)| weight));
    for (weight, _) in &mut weighted {
        *weight /= &total;
    }
    Some(weighted)
}

fn is_too_large(k: u64, beta: &Beta) -> bool {
    if k > MAX_K {
        return true;
    }
    // With e rounded up. A weight is a product of about k factors, each of degree about k in β.
    let instances = 3 * (1..k).product::<u64>();
    let bits_per_weight = k * k * beta.bits();
    instances * bits_per_weight > MAX_BITS
}

/// The probability that the walk steps by 0, 1, …, k − 1.
fn step_probabilities(k: u64, beta: &Beta) -> Vec<Rational> {
    let mut steps = vec![Rational::ZERO];
    steps.extend((1..k).map(|gap| beta.pow(gap - 1) / beta.span(k - 1)));
    steps
}

/// Every path, each before its extensions, and those with shorter gaps first.
fn paths(steps: &[Rational]) -> Vec<Path> {
    let k = steps.len() as u64;
    let mut paths = Vec::new();
    let mut stack = vec![Path {
        times: vec![0],
        visited: Residues::ONLY_ZERO,
        probability: Rational::ONE,
    }];
    while let Some(path) = stack.pop() {
        let last = path.times[path.times.len() - 1];
        for gap in (1..k).rev() {
            let time = last + gap;
            if !path.visited.contains(time % k) {
                stack.push(Path {
                    times: [&path.times[..], &[time]].concat(),
                    visited: path.visited.with(time % k),
                    probability: &path.probability * &steps[gap as usize],
                });
            }
        }
        paths.push(path);
    }
    paths
}

/// `det(I − P)` on the residues outside `visited`, where `P` is the walk's matrix.
fn unvisited_minor(visited: Residues, steps: &[Rational]) -> Rational {
    let k = steps.len() as u64;
    let unvisited = (0..k)
        .filter(|&residue| !visited.contains(residue))
        .collect_vec();
    let entry = |from: u64, to: u64| {
        let identity = Rational::from(u8::from(from == to));
        let gap = (to + k - from) % k;
        identity - &steps[gap as usize]
    };
    let row = |&from: &u64| unvisited.iter().map(|&to| entry(from, to)).collect_vec();
    determinant(unvisited.iter().map(row).collect())
}

/// Gaussian elimination from the last row up. `I − P` is an M-matrix, so no pivot is zero.
fn determinant(mut rows: Vec<Vec<Rational>>) -> Rational {
    let mut determinant = Rational::ONE;
    while let Some(pivot_row) = rows.pop() {
        let column = rows.len();
        let pivot = &pivot_row[column];
        determinant *= pivot;
        for row in &mut rows {
            let factor = &row[column] / pivot;
            row.truncate(column);
            for (cell, in_pivot_row) in row.iter_mut().zip(&pivot_row) {
                *cell -= &factor * in_pivot_row;
            }
        }
    }
    determinant
}

/// Long jobs at these times, each a tier above the last.
pub(super) fn escalating(k: u64, times: &[u64]) -> TieredInstance {
    let job = |(&time, tier): (&u64, u64)| TieredJob::unit(time, k, tier);
    TieredInstance::new(times.iter().zip(0..).map(job).collect())
}
