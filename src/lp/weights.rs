//! Turning a solver's floats into exact probabilities.

use crate::number::{Rational, fraction};

/// The nearest multiples of `1 / parts` that sum to exactly 1. Negative floats count as 0.
pub(crate) fn in_parts(weights: &[f64], parts: u64) -> Vec<Rational> {
    let mut wanted = normalised(weights);
    for share in &mut wanted {
        *share *= parts as f64;
    }
    let mut counts: Vec<i64> = wanted.iter().map(|count| count.round() as i64).collect();

    // The heaviest entries absorb the rounding, so that no weight appears from nothing.
    let mut heaviest_first: Vec<usize> = (0..counts.len()).filter(|&at| wanted[at] > 0.0).collect();
    heaviest_first.sort_by(|&a, &b| wanted[b].total_cmp(&wanted[a]));
    let mut missing = parts as i64 - counts.iter().sum::<i64>();
    for &at in heaviest_first.iter().cycle() {
        if missing == 0 {
            break;
        }
        let corrected = (counts[at] + missing.signum()).max(0);
        missing -= corrected - counts[at];
        counts[at] = corrected;
    }
    counts
        .into_iter()
        .map(|count| fraction(count as u64, parts))
        .collect()
}

/// Each weight's share of the total, or equal shares if none is positive.
fn normalised(weights: &[f64]) -> Vec<f64> {
    let clipped = weights.iter().map(|weight| weight.max(0.0));
    let total: f64 = clipped.clone().sum();
    if total > 0.0 {
        clipped.map(|weight| weight / total).collect()
    } else {
        vec![1.0 / weights.len() as f64; weights.len()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::sum;

    #[test]
    fn any_floats_become_a_distribution() {
        for weights in [
            vec![1.0; 3],
            vec![0.0; 7],
            vec![-1e-9, 0.3, 0.7],
            vec![0.04; 25],
            vec![1e-300, 1e300],
        ] {
            for parts in [1, 10, 1 << 50] {
                let exact = in_parts(&weights, parts);
                assert!(
                    sum(&exact).is_one() && exact.iter().all(|weight| *weight >= Rational::ZERO)
                );
            }
        }
        assert_eq!(
            in_parts(&[-1e-9, 0.31, 0.69], 10),
            [fraction(0, 1), fraction(3, 10), fraction(7, 10)]
        );
    }
}
