//! The checker of a chain: weak duality, with rents as the prices of the steps.
//!
//! Node `q` releases the length `ℓ_q`, has the rent `r_q`, and the pay `x_q[l]` for each length.
//! Let `q = q_0, q_1, …` be the chain from `q`. Every node has to pass two checks:
//!
//! ```text
//! (R)  x_q[l] ≤ E[r(q_0) + … + r(q_(l−1))]  for each l     no job earns more than its rent
//! (K)  E[min_l x_(q_1)[l] / x_q[l]] ≥ β                    nor does an older job
//! ```
//!
//! With the stationary law `ρ`, `docs/exact-ratios.md` then shows by Yao's principle that no randomized
//! algorithm passes this share of `opt*`:
//!
//! ```text
//! Σ ρ_q r_q  /  Σ ρ_q x_q[ℓ_q] / (1 + β + … + β^(ℓ_q − 1))
//! ```

use std::collections::BTreeMap;

use super::transitions::{Row, denominator_of};
use super::{Node, stationary};
use crate::error::{Error, Result};
use crate::model::Beta;
use crate::number::{IBig, Rational, UBig, numerator_over};

pub(super) enum Finding {
    Ceiling(Rational),
    /// The first node that fails a check, and which check.
    Broken(String),
}

/// The nodes have the right form.
pub(super) fn check(nodes: &[Node], beta: &Beta) -> Result<Finding> {
    let rows: Vec<Row> = nodes.iter().map(Row::of).collect();
    if let Some((node, length)) = pay_above_rent(nodes, &rows) {
        return Ok(Finding::Broken(format!(
            "node {node}, check (R): a job of length {length} earns more than its rent"
        )));
    }
    if let Some(node) = nodes.iter().position(|it| kept(it, nodes) < *beta.exact()) {
        return Ok(Finding::Broken(format!(
            "node {node}, check (K): at the next step, an older job can earn more than its pay"
        )));
    }
    let law = stationary::law(&rows)?;
    if !is_stationary(&law, nodes) {
        return Err(Error::Refuted("the chain's law is not stationary".into()));
    }
    Ok(Finding::Ceiling(ceiling(nodes, &law, beta)))
}

/// A node and a length that fail (R). The rent of `l` steps from a node is its own, and the mean
/// rent of `l − 1` steps from the next.
fn pay_above_rent(nodes: &[Node], rows: &[Row]) -> Option<(usize, u64)> {
    let probabilities = nodes.iter().flat_map(|node| &node.next);
    let certainty = denominator_of(probabilities.map(|(probability, _)| probability));
    let longest = *nodes[0].pays.keys().max()?;

    // The rents of `length` steps, each times `scale`, which keeps them whole.
    let mut rents = vec![IBig::ZERO; nodes.len()];
    let mut scale = denominator_of(nodes.iter().map(|node| &node.rent));
    for length in 1..=longest {
        scale *= &certainty;
        let one_step_more = |(node, row): (&Node, &Row)| {
            let weighted = row.weights.iter();
            let later: IBig = weighted.map(|(weight, next)| weight * &rents[*next]).sum();
            numerator_over(&node.rent, &scale) + later * (&certainty / &row.total)
        };
        rents = nodes.iter().zip(rows).map(one_step_more).collect();
        for (at, (node, rent)) in nodes.iter().zip(&rents).enumerate() {
            if let Some(pay) = node.pays.get(&length)
                && pay.numerator() * &scale > rent * pay.denominator()
            {
                return Some((at, length));
            }
        }
    }
    None
}

/// The left side of (K).
fn kept(node: &Node, nodes: &[Node]) -> Rational {
    let mut mean = Rational::ZERO;
    for (probability, next) in node.successors() {
        let pays = node.pays.iter();
        let ratios = pays.map(|(length, pay)| &nodes[*next].pays[length] / pay);
        mean += probability * ratios.min().expect("a node has a pay");
    }
    mean
}

/// Whether one step leaves these weights as they are. So the way they were found needs no trust.
fn is_stationary(law: &[UBig], nodes: &[Node]) -> bool {
    let mut after = vec![Rational::ZERO; nodes.len()];
    for (weight, node) in law.iter().zip(nodes) {
        for (probability, next) in &node.next {
            after[*next] += probability * weight;
        }
    }
    let before: Vec<Rational> = law.iter().cloned().map(Rational::from).collect();
    before == after && !before[0].is_zero()
}

/// The mean rent, over the mean value of a release. The law's total cancels.
fn ceiling(nodes: &[Node], law: &[UBig], beta: &Beta) -> Rational {
    let mut rent = Rational::ZERO;
    let mut pays: BTreeMap<u64, Rational> = BTreeMap::new();
    for (node, weight) in nodes.iter().zip(law) {
        rent += &node.rent * weight;
        *pays.entry(node.length).or_default() += &node.pays[&node.length] * weight;
    }
    let mut value = Rational::ZERO;
    for (length, pay) in pays {
        value += pay / beta.span(length);
    }
    rent / value
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::fraction;

    #[test]
    fn only_the_stationary_law_is_taken_for_it() {
        let node = |next| Node {
            length: 1,
            rent: Rational::ONE,
            pays: [(1, Rational::ONE)].into(),
            next,
        };
        let nodes = [
            node(vec![(fraction(2, 3), 0), (fraction(1, 3), 1)]),
            node(vec![(Rational::ONE, 0)]),
        ];
        for (law, expected) in [([3u8, 1], true), ([1, 1], false), ([0, 0], false)] {
            assert_eq!(is_stationary(&law.map(UBig::from), &nodes), expected);
        }
    }
}
