//! The chains that have a closed form, and the lag algorithm that meets one of them.
//!
//! Put `G(n) = 1 + β + … + β^(n−1)`. `docs/exact-ratios.md` proves these ceilings against `opt*`:
//!
//! | Chain | Lengths | β | Ceiling | Met by |
//! |---|---|---|---|---|
//! | [`cycle`] | k − 1 and k | `β + β² ≤ 1` | `1 / ((k−2)/G(k−1) + 2/G(k))` | `spare` |
//! | [`low`] | 2 and 3 | 0.6 to 0.64 | the same, for k = 3 | `spare` |
//! | [`high`] | 2 and 3 | from 0.80588… | `G(2) G(3) / (5 + β)` | [`lag_modes`] |
//!
//! No formula is taken on trust: each bound is what a checker proves at the β at hand.

use crate::certificate::chain::{MAX_NODES, Node};
use crate::certificate::guarantee::{Mode, Plan, Route};
use crate::certificate::{ChainCertificate, Claim, GuaranteeCertificate};
use crate::model::{Beta, Lengths};
use crate::number::{Rational, fraction};

/// The lowest of the chains that the checker accepts for these lengths. One that leaves out the
/// longest length may be above c(k).
pub(crate) fn closed_form(lengths: &Lengths, beta: &Beta) -> Option<ChainCertificate> {
    // The checker refuses a chain outside its range of β, or with a length that is not allowed.
    let checked = |nodes| ChainCertificate::proving(beta, lengths, nodes).ok();
    // A longer cycle has a lower ceiling.
    let longest_first = lengths.as_slice().iter().copied().rev();
    let has_a_cycle = |k: &u64| (3..=MAX_NODES as u64).contains(k) && lengths.contains(k - 1);
    let mut cycles = longest_first.filter(has_a_cycle).map(|k| cycle(k, beta));
    let is_small = beta.exact() + beta.pow(2) <= Rational::ONE;
    let chains = [
        is_small.then(|| cycles.find_map(checked)).flatten(),
        checked(low(beta)),
        checked(high(beta)),
    ];
    let accepted = chains.into_iter().flatten();
    accepted.min_by(|a, b| a.bound().cmp(b.bound()))
}

/// The lowest of the closed forms and the known chains, each as the checker proves it at this β.
pub(crate) fn lowest(lengths: &Lengths, beta: &Beta, known: &[Claim]) -> Option<ChainCertificate> {
    let checked = known.iter().filter_map(|claim| match claim {
        Claim::Chain(chain) if chain.lengths().is_within(lengths) => chain.at(beta).ok(),
        _ => None,
    });
    let all = closed_form(lengths, beta).into_iter().chain(checked);
    all.min_by(|a, b| a.bound().cmp(b.bound()))
}

/// A node with pays for the lengths `k − 1` and `k`, whose successors are equally likely.
fn node(k: u64, length: u64, pays: [Rational; 2], rent: Rational, next: &[usize]) -> Node {
    let probability = fraction(1, next.len() as u64);
    Node {
        length,
        rent,
        pays: [k - 1, k].into_iter().zip(pays).collect(),
        next: next.iter().map(|it| (probability.clone(), *it)).collect(),
    }
}

/// `k − 2` jobs of length `k − 1` and then two of length `k`, over and over.
fn cycle(k: u64, beta: &Beta) -> Vec<Node> {
    let last_short = k - 3;
    let at = |step: u64| {
        let length = if step <= last_short { k - 1 } else { k };
        let waited = step.saturating_sub(last_short);
        let rent = match step.checked_sub(last_short) {
            Some(0) => beta.pow(2),
            Some(1) => Rational::ONE - beta.pow(2),
            _ => Rational::ZERO,
        };
        let next = ((step + 1) % k) as usize;
        node(k, length, [beta.pow(waited), Rational::ONE], rent, &[next])
    };
    (0..k).map(at).collect()
}

/// The value at β of the polynomial with these coefficients, the constant first.
fn polynomial(beta: &Beta, coefficients: &[i64]) -> Rational {
    let horner = |higher, coefficient: &i64| higher * beta.exact() + Rational::from(*coefficient);
    coefficients.iter().rev().fold(Rational::ZERO, horner)
}

/// Five nodes that carry the ceiling of the cycle for k = 3 a little further.
fn low(beta: &Beta) -> Vec<Node> {
    let p = |coefficients: &[i64]| polynomial(beta, coefficients);
    let over_beta = p(&[20, -20]) / beta.exact();
    vec![
        node(3, 2, [p(&[20]), p(&[20])], p(&[20, -20]), &[1]),
        node(3, 3, [p(&[0, 20]), p(&[16, 15])], p(&[0, 20]), &[2, 4]),
        node(3, 2, [p(&[12, 10]), p(&[12, 10])], p(&[0]), &[1, 3]),
        node(3, 3, [over_beta, p(&[44, -20])], p(&[24]), &[4]),
        node(3, 3, [p(&[20, -20]), p(&[20])], p(&[0]), &[0]),
    ]
}

/// The lengths 2, 3, 3 over and over, with two more jobs of length 3 if a fair coin says so.
fn high(beta: &Beta) -> Vec<Node> {
    let b = beta.exact();
    let alpha = polynomial(beta, &[1, -1, 2]);
    let gamma = polynomial(beta, &[1, 0, 2]);
    let delta = polynomial(beta, &[1, 0, 1, 1]);
    // The range of β begins where this is 0.
    let e = polynomial(beta, &[-1, 1, -1, 0, 2]);
    let rents = [
        beta.complement() * &alpha + &e,
        b * &alpha - &e,
        e.clone(),
        beta.complement() * &gamma + b * &alpha - &e,
        b * &gamma - &alpha,
    ];
    let at = |index: usize, length, pay_of_three, next: &[usize]| {
        let pays = [beta.pow(index as u64) * &alpha, pay_of_three];
        node(3, length, pays, rents[index].clone(), next)
    };
    vec![
        at(0, 2, beta.pow(2) * &gamma, &[1]),
        at(1, 3, delta.clone(), &[2]),
        at(2, 3, b * &delta, &[0, 3]),
        at(3, 3, gamma.clone(), &[4]),
        at(4, 3, b * &gamma, &[0]),
    ]
}

/// A plan of [`lag_modes`]. Each of its routes is a first lag and the unit that books.
struct Routes {
    /// The route with the weight `1 + β`.
    heavy: (u64, u64),
    /// Those with the weight 1.
    light: [(u64, u64); 4],
    /// The mode for a job that interrupts, before each unit from 1 on.
    then: &'static [usize],
}

/// Each mode's plans for the lengths 2 and 3.
#[rustfmt::skip]
const MODES: [[Routes; 2]; 3] = [
    [
        Routes { heavy: (2, 1), light: [(0, 0), (1, 0), (2, 0), (1, 1)], then: &[1] },
        Routes { heavy: (2, 2), light: [(0, 0), (1, 0), (1, 1), (2, 1)], then: &[1, 2] },
    ],
    [
        Routes { heavy: (1, 0), light: [(0, 0), (1, 1), (2, 1), (3, 1)], then: &[0] },
        Routes { heavy: (1, 1), light: [(0, 0), (1, 0), (2, 2), (3, 2)], then: &[2, 0] },
    ],
    [
        Routes { heavy: (0, 0), light: [(2, 0), (1, 1), (2, 1), (3, 1)], then: &[1] },
        Routes { heavy: (0, 0), light: [(1, 1), (2, 1), (2, 2), (3, 2)], then: &[0, 1] },
    ],
];
const GREATEST_LAG: usize = 3;

/// The three modes that keep `G(2) G(3) / (5 + β)` of `opt*`, if the lengths are 2 and 3, with or
/// without 1. That holds at every β, but below `√3 − 1` it is less than `spare` keeps.
pub(crate) fn lag_modes(lengths: &Lengths, beta: &Beta) -> Option<GuaranteeCertificate> {
    if !matches!(lengths.as_slice(), [2, 3] | [1, 2, 3]) {
        return None;
    }
    let mode = |[of_two, of_three]: &[Routes; 2]| {
        let mut plans = vec![of_two.plan(beta), of_three.plan(beta)];
        let mut lags = vec![Rational::ZERO; GREATEST_LAG + 1];
        for (weight, route) in &plans[0].routes {
            lags[route.lag_at(0, 2) as usize] += weight;
        }
        if lengths.contains(1) {
            plans.insert(0, book_at_once(&lags));
        }
        Mode { lags, plans }
    };
    GuaranteeCertificate::proving(beta, lengths, MODES.iter().map(mode).collect()).ok()
}

impl Routes {
    fn plan(&self, beta: &Beta) -> Plan {
        let total = polynomial(beta, &[5, 1]);
        let route = |weight, (first_lag, unit)| (weight / &total, Route::Books { first_lag, unit });
        let mut routes = Vec::from(self.light.map(|light| route(Rational::ONE, light)));
        routes.push(route(beta.span(2), self.heavy));
        let surely = |mode: &usize| vec![(Rational::ONE, *mode)];
        Plan {
            length: self.then.len() as u64 + 1,
            routes,
            then: self.then.iter().map(surely).collect(),
        }
    }
}

/// The plan for length 1.
fn book_at_once(lags: &[Rational]) -> Plan {
    let routes = (0..).map(|first_lag| Route::Books { first_lag, unit: 0 });
    let weighted = lags.iter().cloned().zip(routes);
    Plan {
        length: 1,
        routes: weighted.filter(|(weight, _)| !weight.is_zero()).collect(),
        then: Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bounds;
    use crate::number::power_of_ten;

    fn ceiling(lengths: &str, beta: &Beta) -> Option<Rational> {
        let lengths = lengths.parse().unwrap();
        let chain = closed_form(&lengths, beta)?;
        let read = ChainCertificate::from_json(chain.to_json().as_bytes()).unwrap();
        assert!(read == chain && read.verify().unwrap().valid && *read.lengths() == lengths);
        Some(chain.bound)
    }

    fn of_spare(lengths: &str, beta: &Beta) -> Option<Rational> {
        let guarantee = bounds::spare(&lengths.parse().unwrap(), beta)?;
        guarantee.exact().cloned()
    }

    fn beta(text: &str) -> Beta {
        text.parse().unwrap()
    }

    #[test]
    fn each_chain_meets_its_algorithm_throughout_its_range() {
        for percent in 1..100 {
            let beta = Beta::new(fraction(percent, 100)).unwrap();
            let high = beta.span(2) * beta.span(3) / (beta.exact() + Rational::from(5));
            for lengths in ["2,3", "1,2,3"] {
                let modes = lag_modes(&lengths.parse().unwrap(), &beta).unwrap();
                assert_eq!(modes.bound, high);
                let expected = match percent {
                    ..=64 => of_spare(lengths, &beta),
                    81.. => Some(modes.bound),
                    _ => None,
                };
                assert_eq!(ceiling(lengths, &beta), expected, "{beta}");
            }
            for lengths in ["3,4", "1,4,5", "1,2,3,5,6"]
                .iter()
                .filter(|_| percent <= 61)
            {
                assert_eq!(ceiling(lengths, &beta), of_spare(lengths, &beta), "{beta}");
            }
        }
    }

    #[test]
    fn a_chain_is_refused_just_outside_its_range_and_with_any_rent_lowered() {
        let lengths = "2,3".parse().unwrap();
        let proves = |beta: &Beta, nodes| ChainCertificate::proving(beta, &lengths, nodes).is_ok();
        let of_three: fn(&Beta) -> Vec<Node> = |beta| cycle(3, beta);
        for (chain, inside, outside) in [
            (of_three, "0.618", "0.62"),
            (low, "0.64", "0.641"),
            (high, "0.8059", "0.805"),
        ] {
            let (inside, outside) = (beta(inside), beta(outside));
            assert!(proves(&inside, chain(&inside)) && !proves(&outside, chain(&outside)));
            for at in 0..chain(&inside).len() {
                let mut nodes = chain(&inside);
                nodes[at].rent -= power_of_ten(-9);
                assert!(!proves(&inside, nodes), "node {at} at {inside}");
            }
        }
    }

    #[test]
    fn other_lengths_get_the_chain_of_those_among_them() {
        let half = beta("1/2");
        assert_eq!(ceiling("2,3,4,5,9", &half), of_spare("4,5", &half));
        assert_eq!(ceiling("2,3,4999,5000", &half), of_spare("2,3", &half));
        assert_eq!(ceiling("1,2,4", &half), None);
        assert_eq!(ceiling("3,4", &beta("0.9")), None);
        assert!(lag_modes(&"1,2,3,4".parse().unwrap(), &half).is_none());
    }

    #[test]
    fn a_stored_chain_serves_at_its_own_beta_and_below() {
        let (lengths, stored) = ("1,2,3".parse().unwrap(), Claim::stored());
        let at = |text| lowest(&lengths, &beta(text), &stored).map(|chain| chain.bound);
        let (below, own) = (at("0.69").unwrap(), at("0.7").unwrap());
        assert!(of_spare("2,3", &beta("0.69")).unwrap() < below && below < own);
        assert!(own < fraction(673_757, 1_000_000));
        assert_eq!(at("0.5"), Some(fraction(21, 38)));
        assert_eq!(at("0.803"), None);
    }

    #[test]
    fn the_longest_beta_is_within_the_limits() {
        for first in ["3", "63", "9"] {
            let beta = beta(&format!("0.{first}{}", "7".repeat(995)));
            let modes = lag_modes(&"1,2,3".parse().unwrap(), &beta).map(|it| it.bound);
            assert_eq!(ceiling("1,2,3", &beta), of_spare("2,3", &beta).max(modes));
        }
    }
}
