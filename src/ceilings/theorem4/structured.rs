//! The equalising system: the strategy under which every line of the matrix pays the same.
//!
//! Let `G(n) = 1 + β + … + β^(n−1)`. Subtracting neighbouring lines gives, up to a common factor,
//! `x_(k−1) = 1 / G(k)`, then `x_(j−1) = x_j · β G(k−1) / G(k)` down to `x_1`, and
//! `x_0 = (G(k−1) / G(k))^(k−1)`. `docs/proofs.md` derives this; the code trusts only its checks.

use dashu_base::UnsignedAbs;

use super::Found;
use super::losses::Losses;
use crate::bounds::Forms;
use crate::error::{Error, Result};
use crate::model::Beta;
use crate::number::{IBig, Rational, Real, common_denominator, numerator_over};

/// `x_0`, `x_(k−1)`, and the factor from one weight to the one before it.
fn recurrence(k: u64, forms: &Forms) -> (Real, Real, Real) {
    let shrink = forms.shrink(k);
    (
        shrink.pow(k - 1),
        Real::from(1) / &forms.beta.geometric_sum(k),
        shrink * &forms.beta,
    )
}

pub(super) fn solve(k: u64, beta: &Beta) -> Found {
    let (first, last, factor) = recurrence(k, &Forms::enclosed(beta));
    let (mut weights, mut weight, factor) =
        (vec![0.0; k as usize], last.enclosure(), factor.enclosure());
    for slot in weights.iter_mut().rev() {
        (*slot, weight) = (weight.estimate(), weight * factor);
    }
    weights[0] = first.enclosure().estimate();
    Found {
        value: Losses::new(k, beta).enclose(&weights, None),
        algorithm: weights,
        adversary: None,
        solver: None,
    }
}

/// The equalising strategy, normalised.
pub(super) fn probabilities(k: u64, forms: &Forms) -> Vec<Real> {
    let (first, last, factor) = recurrence(k, forms);
    let total = factor.geometric_sum(k - 1) * &last + &first;
    let later = std::iter::successors(Some(last / &total), |weight| Some(weight.clone() * &factor));
    let mut strategy: Vec<Real> = later.take(k as usize - 1).chain([first / &total]).collect();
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
fn common_payoff(strategy: &[Rational], beta: &Beta) -> Option<Rational> {
    let denominator = common_denominator(strategy, u64::MAX)?;
    let (stay, all) = (
        beta.exact().numerator().unsigned_abs(),
        beta.exact().denominator(),
    );
    let last = strategy.len() - 1;
    // Line k−1−m pays `β^(k−1−m) Σ_{j≤m} β^j x_j + Σ_{j>m} x_j`; here times `all^(k−1)` and the denominator.
    let (scale, mut discounted, mut left, mut payoff) = (
        all.pow(last),
        IBig::ZERO,
        IBig::from(denominator.clone()),
        None,
    );
    for (m, probability) in strategy.iter().enumerate() {
        let weight = numerator_over(probability, &denominator);
        discounted = discounted * all + &weight * stay.pow(m);
        left -= &weight;
        let line = &discounted * stay.pow(last - m) + &left * &scale;
        if weight < IBig::ZERO || *payoff.get_or_insert_with(|| line.clone()) != line {
            return None;
        }
    }
    Some(Rational::from_parts(
        payoff.filter(|_| left.is_zero())?,
        denominator * scale,
    ))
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
