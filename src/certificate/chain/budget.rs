//! Refusing a chain that is too large to check. Nothing here can make a false claim pass.

use dashu_base::BitTest;

use super::stationary::DIGIT_BITS;
use super::{Node, lengths_in_use};
use crate::error::{Error, Result};
use crate::model::Beta;
use crate::number::{Rational, bits, common_denominator};
use crate::work::words;

/// The stationary law takes a square matrix of this side: 8 MB.
pub(crate) const MAX_NODES: usize = 1_000;
/// The longest law, common denominator, or product of the lengths' powers of β: 39,000 digits.
const MAX_BITS: u64 = 1 << 17;
/// In products of machine words: about ten seconds. It also keeps the rents below 100 MB.
const MAX_WORK: f64 = 5e9;
/// What an operation on whole numbers costs besides its products.
const WORK_PER_OPERATION: f64 = 30.0;
/// One on fractions takes about as long as this many on whole numbers.
const OPERATIONS_PER_FRACTION: f64 = 10.0;

/// Estimates the work before any is done. The nodes need not have the right form.
pub(super) fn check(nodes: &[Node], beta: &Beta) -> Result<()> {
    if nodes.len() > MAX_NODES {
        return Err(past_limit(&format!("more than {MAX_NODES} nodes")));
    }
    let size = Size::of(nodes, beta)?;
    let on_nodes: f64 = nodes.iter().map(|node| size.work_at(node)).sum();
    if on_nodes + size.work_on_ceiling() > MAX_WORK {
        return Err(past_limit("too many steps for numbers of this length"));
    }
    Ok(())
}

/// Counts, and lengths of numbers in machine words.
struct Size {
    nodes: f64,
    lengths: f64,
    longest: f64,
    /// The longest rent or pay.
    amount: f64,
    /// The common denominator of all probabilities.
    certainty: f64,
    /// The mean rent of the longest job, as a whole number.
    rent: f64,
    /// The digits in which the law is found.
    digits: f64,
    /// The ceiling, before it is reduced.
    ceiling: f64,
}

impl Size {
    fn of(nodes: &[Node], beta: &Beta) -> Result<Self> {
        let lengths = lengths_in_use(nodes);
        let power_bits = lengths.iter().sum::<u64>() * beta.bits();
        if power_bits > MAX_BITS {
            let most = MAX_BITS / beta.bits();
            let excess = format!("lengths whose sum is above the {most} that this β allows");
            return Err(past_limit(&excess));
        }
        let mut law_bits = 0;
        for node in nodes {
            law_bits += denominator_bits(probabilities(node), MAX_BITS - law_bits)?;
        }
        let certainty_bits = denominator_bits(nodes.iter().flat_map(probabilities), MAX_BITS)?;
        let pays = nodes.iter().flat_map(|node| node.pays.values());
        let amounts = pays.chain(nodes.iter().map(|node| &node.rent));
        let amount_bits = amounts.clone().map(bits).max().unwrap_or(0);
        let whole_bits = amount_bits + denominator_bits(amounts, MAX_BITS)?;
        let longest = lengths.last().copied().unwrap_or(0);
        Ok(Self {
            nodes: nodes.len() as f64,
            lengths: lengths.len() as f64,
            longest: longest as f64,
            amount: words(amount_bits) as f64,
            certainty: words(certainty_bits) as f64,
            rent: words(whole_bits + longest * certainty_bits) as f64,
            digits: (2 * law_bits).div_ceil(DIGIT_BITS) as f64,
            ceiling: words(law_bits + whole_bits + power_bits) as f64,
        })
    }

    fn work_at(&self, node: &Node) -> f64 {
        let edges = node.next.len() as f64;
        let weight_bits = denominator_bits(probabilities(node), MAX_BITS).unwrap_or(MAX_BITS);
        let weight = words(weight_bits) as f64;

        let own_rent = 2.0 * operation(self.rent, self.certainty + self.amount);
        let check_r = self.longest * (own_rent + edges * operation(self.rent, weight));
        let term = weight + 2.0 * self.amount;
        let per_edge = self.lengths * operation(term, term) + operation(edges * term, term);
        let check_k = OPERATIONS_PER_FRACTION * edges * per_edge;
        let per_digit = self.nodes + self.digits + edges * operation(weight, 1.0);
        let law = self.nodes * self.nodes + self.digits * per_digit;
        check_r + check_k + law
    }

    fn work_on_ceiling(&self) -> f64 {
        let by_node = self.nodes * operation(self.ceiling, self.amount);
        let by_length = self.lengths * operation(self.ceiling, self.ceiling);
        OPERATIONS_PER_FRACTION * (by_node + by_length)
    }
}

/// The work of a product of two numbers of these lengths.
fn operation(words: f64, other_words: f64) -> f64 {
    WORK_PER_OPERATION + words * other_words
}

fn probabilities(node: &Node) -> impl Iterator<Item = &Rational> {
    node.next.iter().map(|(probability, _)| probability)
}

/// The base-2 logarithm of the common denominator, rounded up, unless that is above `most`.
fn denominator_bits<'a>(numbers: impl Iterator<Item = &'a Rational>, most: u64) -> Result<u64> {
    let common = common_denominator(numbers, most)
        .ok_or_else(|| past_limit("denominators of too many digits in all"))?;
    Ok((common - 1u8).bit_len() as u64)
}

fn past_limit(excess: &str) -> Error {
    let problem = format!(
        "they are past the limit, with {excess}; use fewer nodes, or shorter lengths or fractions"
    );
    Error::limit("nodes", problem)
}
