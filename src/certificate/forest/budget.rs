//! Sizing forests, and refusing those that are too large to check. The checker relies on
//! `last_step`; nothing else here can make a false claim pass.

use dashu_base::BitTest;

use super::ForestCertificate;
use super::nodes::{Node, place};
use super::states::Layer;
use crate::certificate::wholes;
use crate::error::{Error, Result};
use crate::number::{EXACT_BITS, Rational, UBig, bits};
use crate::work::words;

const MAX_NODES: usize = 100_000;
/// The most jobs on the way to one node. Any of them may be pending there.
const MAX_JOBS_ON_A_PATH: usize = 200;
/// The table of discounts grows with the square of this.
const MAX_STEPS: u64 = 5_000;
/// Machine words in memory at once: about 800 MB.
const MAX_WORDS: u64 = 100_000_000;
/// Products of machine words: about half a minute.
const MAX_WORK: u64 = 20_000_000_000;
/// The states and pending jobs that may be built, which takes about a second.
const MAX_ITEMS: u64 = 20_000_000;
/// The words of a move, a state or a pending job, besides their numbers.
const WORDS_PER_ITEM: u64 = 5;
/// Reducing a fraction takes about as long as this many products of its parts.
const PRODUCTS_PER_REDUCTION: u64 = 10;
/// The longest common denominator. Each end may bring a factor of its own.
const MAX_DENOMINATOR_BITS: u64 = 2 * EXACT_BITS;

pub(super) struct Budget {
    /// No job that the checker starts ends later.
    pub last_step: u64,
    value_words: u64,
    /// The length of what one schedule earns.
    reward_words: u64,
    /// The length of a whole potential.
    potential_words: u64,
    items: u64,
    words: u64,
    work: u64,
    /// The products of a total with a reward or a potential that the best reply will take.
    products: u64,
    /// The most states in one layer, at each time. Only one such layer has totals at once.
    widest_layers: Vec<u64>,
    /// The busy times before time 0. Each has a total, and a fine.
    origin_states: u64,
}

/// The length of the longest of these numbers, once they are whole over their common denominator.
fn whole_bits<'a>(numbers: impl Iterator<Item = &'a Rational>, denominator: &UBig) -> u64 {
    numbers.map(bits).max().unwrap_or(0) + denominator.bit_len() as u64
}

impl Budget {
    pub fn new(certificate: &ForestCertificate, value_denominator: &UBig) -> Result<Self> {
        if certificate.nodes().count() > MAX_NODES {
            return Err(past_limit(&format!("more than {MAX_NODES} nodes")));
        }
        let last_step = last_step(certificate)?;
        let beta_bits = certificate.beta.bits();
        let most_steps = MAX_STEPS.min(certificate.beta.exact_steps());
        if last_step > most_steps {
            let span = format!("{last_step} steps, where this β allows {most_steps}");
            return Err(past_limit(&span));
        }
        let value_bits = whole_bits(
            certificate.nodes().flat_map(Node::values),
            value_denominator,
        );
        let forests = certificate.forests.iter();
        let potentials = forests.flat_map(|forest| forest.potential.iter().flatten());
        let potential_bits = whole_bits(potentials.clone(), &short_denominator(potentials)?);
        let mut budget = Self {
            last_step,
            value_words: words(value_bits),
            reward_words: words(last_step * beta_bits + value_bits),
            potential_words: words(potential_bits),
            items: 0,
            // The table of discounts.
            words: last_step * words(last_step * beta_bits),
            work: 0,
            products: 0,
            widest_layers: vec![0; last_step as usize],
            origin_states: certificate.lengths.longest(),
        };
        let ends = certificate.nodes().flat_map(|node| &node.ends);
        let restarts = certificate.restarts().map(|restart| &restart.weight);
        for weight in ends.map(|end| &end.weight).chain(restarts) {
            let length = words(bits(weight)) + budget.reward_words + budget.potential_words;
            budget.work += PRODUCTS_PER_REDUCTION * length * length;
            budget.words += length;
        }
        // A restart is fined at its node, and refunded in its forest.
        let restarts = certificate.restarts().count() as u64;
        budget.products += 2 * restarts * certificate.lengths.longest();
        budget.check()?;
        Ok(budget)
    }

    pub fn count_origin(&mut self, origin: &Layer) -> Result<()> {
        let states = origin.after.len() as u64;
        self.items += states;
        self.words += states * (WORDS_PER_ITEM + self.potential_words);
        self.products += states;
        self.check()
    }

    /// Counts the building of a node's layer, before it is built.
    pub fn count_step(&mut self, before: &Layer, node: &Node) -> Result<()> {
        for state in &before.after {
            let pending = (state.pending.len() + node.jobs.len()) as u64;
            let starts = if state.busy == 0 { pending } else { 0 };
            self.items += (1 + starts) * (1 + pending) * self.value_words;
        }
        self.check()
    }

    pub fn count_layer(&mut self, layer: &Layer, node: &Node, time: u64) -> Result<()> {
        let (moves, states) = (layer.moves.len() as u64, layer.after.len() as u64);
        let pending: u64 = layer.after.iter().map(|it| it.pending.len() as u64).sum();
        let ends = node.ends.len() as u64;
        self.words += (moves + states + pending) * (WORDS_PER_ITEM + self.value_words);
        self.words += states * self.reward_words;
        self.items += ends * states;
        self.work += (moves + ends * (states + pending)) * self.reward_words * self.value_words;
        self.products += moves + ends * states;
        let widest = &mut self.widest_layers[time as usize];
        *widest = states.max(*widest);
        self.check()
    }

    /// Counts the best reply, whose totals carry this denominator.
    pub fn count_totals(&mut self, denominator: &UBig) -> Result<()> {
        let factor_words = self.reward_words + self.potential_words;
        let total_words = words(denominator.bit_len() as u64) + factor_words;
        let totals = self.widest_layers.iter().sum::<u64>() + 2 * self.origin_states;
        self.words += totals * total_words;
        let work = self.products.saturating_mul(total_words * factor_words);
        self.work = self.work.saturating_add(work);
        self.check()
    }

    fn check(&self) -> Result<()> {
        if self.items > MAX_ITEMS || self.words > MAX_WORDS || self.work > MAX_WORK {
            return Err(past_limit("too many states for numbers of this length"));
        }
        Ok(())
    }
}

/// The latest that a job can end: after a node's step, a busy machine, and all jobs on the way.
fn last_step(certificate: &ForestCertificate) -> Result<u64> {
    let mut latest = 0;
    for (index, forest) in certificate.forests.iter().enumerate() {
        // The jobs on the way to each node, and their lengths with the steps so far.
        let mut paths: Vec<(usize, u64)> = Vec::new();
        for (at, node) in forest.nodes.iter().enumerate() {
            let (mut jobs, mut steps) = node.parent.map_or((0, 0), |parent| paths[parent]);
            jobs += node.jobs.len();
            if jobs > MAX_JOBS_ON_A_PATH {
                let problem = format!(
                    "more than {MAX_JOBS_ON_A_PATH} jobs may be pending here, which is the limit; \
                     write equal ones as one endless job"
                );
                return Err(Error::limit(place(index, at), problem));
            }
            steps += 1 + node.jobs.iter().map(|job| job.length).sum::<u64>();
            latest = latest.max(steps);
            paths.push((jobs, steps));
        }
    }
    Ok(latest + certificate.lengths.longest())
}

/// The numbers' common denominator, unless it is too long to work with.
pub(super) fn short_denominator<'a>(
    numbers: impl IntoIterator<Item = &'a Rational>,
) -> Result<UBig> {
    wholes::short_denominator(numbers, MAX_DENOMINATOR_BITS)
        .ok_or_else(|| past_limit("a common denominator of too many digits"))
}

fn past_limit(excess: &str) -> Error {
    let problem = format!(
        "they are past the limit, with {excess}; use fewer nodes or jobs, or shorter fractions"
    );
    Error::limit("forests", problem)
}
