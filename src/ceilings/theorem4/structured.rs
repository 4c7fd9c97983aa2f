//! The equalising system: the strategy under which every line of the matrix pays the same.
//!
//! Let `G(n) = 1 + β + … + β^(n−1)`. Subtracting neighbouring lines gives, up to a common factor,
//! `x_(k−1) = 1 / G(k)`, then `x_(j−1) = x_j · β G(k−1) / G(k)` down to `x_1`, and
//! `x_0 = (G(k−1) / G(k))^(k−1)`. `docs/proofs.md` derives this, and shows that no other
//! strategy is optimal. A value rests only on the checks here.

use super::Found;
use super::losses::Losses;
use crate::bounds::Forms;
use crate::error::{Error, Result};
use crate::model::Beta;
use crate::number::{IBig, Rational, Real, common_denominator, numerator_over};

/// The weights, up to their common factor.
struct Recurrence {
    /// `x_0`.
    first: Real,
    /// `x_(k−1)`.
    last: Real,
    /// `x_(j−1) / x_j`, for j from 2 on.
    factor: Real,
}

impl Recurrence {
    fn new(k: u64, forms: &Forms) -> Self {
        // G(k − 1) / G(k).
        let shrink = forms.shrink(k);
        Self {
            first: shrink.pow(k - 1),
            last: Real::from(1) / &forms.beta.geometric_sum(k),
            factor: shrink * &forms.beta,
        }
    }
}

/// The enclosure that the equalising strategy proves, when it is played in floats.
pub(super) fn solve(k: u64, beta: &Beta) -> Found {
    let recurrence = Recurrence::new(k, &Forms::enclosed(beta));
    let factor = recurrence.factor.enclosure();
    let mut weights = vec![0.0; k as usize];
    weights[0] = recurrence.first.enclosure().estimate();
    let mut next = recurrence.last.enclosure();
    for weight in weights[1..].iter_mut().rev() {
        *weight = next.estimate();
        next = next * factor;
    }
    Found {
        value: Losses::new(k, beta).enclose(&weights, None),
        solver: None,
    }
}

/// The equalising strategy, normalised.
pub(super) fn probabilities(k: u64, forms: &Forms) -> Vec<Real> {
    let Recurrence {
        first,
        last,
        factor,
    } = Recurrence::new(k, forms);
    let total = factor.geometric_sum(k - 1) * &last + &first;
    let mut strategy = Vec::with_capacity(k as usize);
    let mut next = last / &total;
    for _ in 1..k {
        strategy.push(next.clone());
        next = next * &factor;
    }
    strategy.push(first / &total);
    strategy.reverse();
    strategy
}

/// The value and the strategy of both players, checked to be optimal.
///
/// A float solver loses the weights below its tolerance, so its support is not used: the system is
/// solved with every move in play, and accepted only if it passes the exact check.
pub(crate) fn exact_strategy(k: u64, beta: &Beta) -> Result<(Rational, Vec<Rational>)> {
    let strategy: Option<Vec<Rational>> = probabilities(k, &Forms::exact(beta))
        .iter()
        .map(|p| p.exact().cloned())
        .collect();
    let strategy = strategy
        .ok_or_else(|| Error::limit("`exact`", "the fractions are past the limit; lower `k`"))?;
    let value = common_payoff(&strategy, beta)
        .ok_or_else(|| Error::Refuted("the equalising strategy is not optimal".into()))?;
    Ok((value, strategy))
}

/// What every line pays, if the strategy is a distribution and all lines pay the same. In a
/// symmetric matrix that makes it optimal for both players.
///
/// Line `k − 1 − m` pays `β^(k−1−m) Σ_{j≤m} β^j x_j + Σ_{j>m} x_j`. Reducing fractions would take
/// most of the time, so with `β = stay / all` each line is multiplied by `all^(k−1)` and by the
/// strategy's common denominator, and only whole numbers remain.
fn common_payoff(strategy: &[Rational], beta: &Beta) -> Option<Rational> {
    let denominator = common_denominator(strategy, u64::MAX)?;
    let stay = beta.numerator();
    let all = beta.denominator();
    let last = strategy.len() - 1;
    let scale = all.pow(last);

    // The first sum, which so far has been multiplied by `all^m`; and the second.
    let mut discounted = IBig::ZERO;
    let mut remaining = IBig::from(denominator.clone());
    let mut payoff = None;
    for (m, probability) in strategy.iter().enumerate() {
        let weight = numerator_over(probability, &denominator);
        if weight < IBig::ZERO {
            return None;
        }
        discounted = discounted * all + &weight * stay.pow(m);
        remaining -= &weight;
        let line = &discounted * stay.pow(last - m) + &remaining * &scale;
        if payoff.is_some_and(|earlier| earlier != line) {
            return None;
        }
        payoff = Some(line);
    }
    let sums_to_one = remaining.is_zero();
    if !sums_to_one {
        return None;
    }
    Some(Rational::from_parts(payoff?, denominator * scale))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::fraction;

    #[test]
    fn the_exact_check_refuses_what_is_not_optimal() {
        let payoff = |weights: [u64; 3], total| {
            common_payoff(
                &weights.map(|w| fraction(w, total)),
                &"1/2".parse().unwrap(),
            )
        };
        assert_eq!(payoff([9, 3, 7], 19), Some(fraction(49, 76)));
        assert_eq!(payoff([9, 4, 6], 19), None);
        assert_eq!(payoff([9, 3, 7], 20), None);
    }
}
