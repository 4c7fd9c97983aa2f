//! Sizing a game, and refusing one that is too large to check. The checker relies on the sizes.

use dashu_base::BitTest;
use itertools::Itertools;

use super::TieredInstance;
use crate::certificate::wholes;
use crate::error::{Error, Result};
use crate::model::Beta;
use crate::number::{EXACT_BITS, Rational, UBig};
use crate::work::words;

/// The most steps of a game. Its table of discounts grows with the square of this.
const MAX_STEPS: u64 = 5_000;
/// Machine words that nodes and states may take, all told: about a gigabyte.
const MAX_WORDS: u64 = 150_000_000;
/// Products of machine words: about a minute.
const MAX_WORK: u64 = 20_000_000_000;
/// The words of a state besides its total, and the work of a step besides its one product.
const WORDS_PER_ITEM: u64 = 32;
const WORK_PER_STEP: u64 = 200;
/// A state with this many pending jobs takes as much again.
const JOBS_PER_ITEM: usize = 8;

/// How long a game and its rewards are.
pub(super) struct Sizes {
    /// No job that the checker starts ends later.
    pub last_step: u64,
    pub value_denominator: UBig,
    reward_bits: usize,
}

impl Sizes {
    /// Refuses instances whose benchmarks alone would take too long.
    pub fn of(instances: &[&TieredInstance], beta: &Beta) -> Result<Self> {
        let jobs = || instances.iter().flat_map(|instance| instance.jobs());
        let longest = jobs().map(|job| job.length).max().unwrap_or(0);
        let ends = instances
            .iter()
            .map(|instance| instance.last_arrival() + work_of_a_tier(instance));
        let last_step = ends.max().unwrap_or(0) + longest;
        let most_steps = MAX_STEPS.min(beta.exact_steps());
        if last_step > most_steps {
            return Err(past_limit(&format!(
                "spans {last_step} steps, and the limit at this β is {most_steps}"
            )));
        }
        let value_denominator = short_denominator(jobs().map(|job| &job.value))?;
        let numerator_bits = jobs().map(|job| job.value.numerator().bit_len()).max();
        let value_bits = numerator_bits.unwrap_or(0) + value_denominator.bit_len();
        let reward_bits = (last_step * beta.bits()) as usize + value_bits;
        // Each benchmark takes a few reductions of fractions this long.
        let reductions = 4 * instances.len() + jobs().count();
        Budget::new(reward_bits, reward_bits).spend(2 * instances.len(), reductions)?;
        Ok(Self {
            last_step,
            value_denominator,
            reward_bits,
        })
    }

    /// The budget for the game itself, whose totals also carry the stakes' denominator.
    pub fn budget(&self, stakes: usize, stake_denominator: &UBig) -> Result<Budget> {
        let total_bits = self.reward_bits + stake_denominator.bit_len();
        let mut budget = Budget::new(total_bits, self.reward_bits);
        // The table of discounts has a number for each step.
        budget.spend(stakes + self.last_step as usize, stakes)?;
        Ok(budget)
    }
}

/// The greatest total length of one tier's jobs.
fn work_of_a_tier(instance: &TieredInstance) -> u64 {
    let lengths = instance.jobs().iter().map(|job| (job.tier, job.length));
    let by_tier = lengths.into_grouping_map().sum();
    by_tier.into_values().max().unwrap_or(0)
}

/// The numbers' common denominator, unless it is too long to work with.
pub(super) fn short_denominator<'a>(
    numbers: impl IntoIterator<Item = &'a Rational>,
) -> Result<UBig> {
    wholes::short_denominator(numbers, EXACT_BITS)
        .ok_or_else(|| past_limit("has numbers whose common denominator is past the limit"))
}

/// Counts memory and work as the game grows.
pub(super) struct Budget {
    words_per_item: u64,
    work_per_step: u64,
    words: u64,
    work: u64,
}

impl Budget {
    fn new(total_bits: usize, reward_bits: usize) -> Self {
        let total_words = words(total_bits as u64);
        Self {
            words_per_item: WORDS_PER_ITEM + total_words,
            work_per_step: WORK_PER_STEP + total_words * words(reward_bits as u64),
            words: 0,
            work: 0,
        }
    }

    /// A node through which this many instances pass.
    pub fn count_node(&mut self, instances: usize) -> Result<()> {
        self.spend(2, instances)
    }

    /// A step to a state with this many pending jobs, which takes memory only if it is new.
    pub fn count_step(&mut self, pending: usize, is_new: bool) -> Result<()> {
        let items = if is_new {
            1 + pending / JOBS_PER_ITEM
        } else {
            0
        };
        self.spend(items, 1 + pending)
    }

    fn spend(&mut self, items: usize, steps: usize) -> Result<()> {
        self.words += items as u64 * self.words_per_item;
        self.work += steps as u64 * self.work_per_step;
        if self.words > MAX_WORDS || self.work > MAX_WORK {
            return Err(past_limit(
                "has more states than the limit allows for numbers of this length",
            ));
        }
        Ok(())
    }
}

fn past_limit(problem: &str) -> Error {
    let problem = format!("the game {problem}; use fewer or earlier jobs, or shorter fractions");
    Error::limit("instances", problem)
}
