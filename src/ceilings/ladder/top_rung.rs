//! The distribution that forces c(k), built without an LP.
//!
//! A walk on the residues modulo k steps by `g` with probability proportional to `β^(g−1)`, for `g`
//! from 1 to k − 1. Erasing its loops leaves a path of distinct residues, and the weights are that
//! path's stationary law: the probability of its steps, times `det(I − P)` on the unvisited residues.

use itertools::Itertools;

use super::escalating;
use crate::certificate::TieredInstance;
use crate::model::Beta;
use crate::number::{Rational, sum};

const MAX_K: u64 = 8;
/// The number of instances, times the bits of a weight.
const MAX_BITS: u64 = 60_000_000;

/// `None` if the certificate would be too large.
pub(in crate::ceilings) fn distribution(
    k: u64,
    beta: &Beta,
) -> Option<Vec<(Rational, TieredInstance)>> {
    if k > MAX_K || 3 * (1..k).product::<u64>() * k * k * beta.bits() > MAX_BITS {
        return None;
    }
    let step = |gap: u64| {
        if gap == 0 {
            Rational::ZERO
        } else {
            beta.pow(gap - 1) / beta.span(k - 1)
        }
    };
    let steps = (0..k).map(step).collect_vec();
    let minors = (0..1u32 << (k - 1))
        .map(|others| unvisited_minor(others << 1 | 1, &steps))
        .collect_vec();
    let mut weighted = Vec::new();
    let mut paths = vec![(vec![0], 1u32, Rational::ONE)];
    while let Some((times, visited, probability)) = paths.pop() {
        for gap in (1..k).rev() {
            let time = times[times.len() - 1] + gap;
            if visited >> (time % k) & 1 == 0 {
                paths.push((
                    [&times[..], &[time]].concat(),
                    visited | 1 << (time % k),
                    &probability * &steps[gap as usize],
                ));
            }
        }
        weighted.push((
            probability * &minors[visited as usize >> 1],
            escalating(k, &times),
        ));
    }
    let total = sum(weighted.iter().map(|(weight, _)| weight));
    Some(
        weighted
            .into_iter()
            .map(|(weight, instance)| (weight / &total, instance))
            .collect(),
    )
}

/// `det(I − P)` on the residues outside `visited`. It is an M-matrix, so no pivot is zero.
fn unvisited_minor(visited: u32, steps: &[Rational]) -> Rational {
    let k = steps.len();
    let residues = (0..k)
        .filter(|residue| visited >> residue & 1 == 0)
        .collect_vec();
    let entry =
        |from: usize, to: usize| Rational::from(u8::from(from == to)) - &steps[(to + k - from) % k];
    let mut rows = residues
        .iter()
        .map(|&from| residues.iter().map(|&to| entry(from, to)).collect_vec())
        .collect_vec();
    let mut determinant = Rational::ONE;
    while let Some(last) = rows.pop() {
        let pivot = &last[rows.len()];
        determinant *= pivot;
        for row in &mut rows {
            let factor = row.pop().unwrap_or_default() / pivot;
            row.iter_mut()
                .zip(&last)
                .for_each(|(cell, below)| *cell -= &factor * below);
        }
    }
    determinant
}
