//! Story scheduling with some of its rules changed.

mod budget;
mod scheduling;
mod turn;

use std::fmt;

use itertools::Itertools;

pub(crate) use self::scheduling::Scheduling;
use super::{MAX_SEQUENCES, MAX_STEPS};
use crate::error::{Error, Result, quoted};
use crate::model::{Beta, Lengths};
use crate::number::{Rational, Rounding, bits, checked_count, decimal, from_float, plain};

/// Far more jobs, in all or at one step, than any game within the other limits can use.
const MAX_JOBS: u64 = 1_000;
const MAX_ARRIVALS: u64 = 100;
/// The most batches from which the adversary chooses at one step.
const MAX_BATCHES: f64 = 100_000.0;
/// About the length of the longest reward.
const MAX_REWARD_BITS: u64 = 1 << 14;

/// Story scheduling up to a size, and the rules that differ from the paper's. The optimum has the
/// same rules as the algorithm, and knows the future.
///
/// ```
/// use storybound::{Monitor, ceilings::variant, rules::Stories};
/// let mut stories = Stories::new("1,3".parse()?, "1/2".parse()?, vec![1.into(), 10.into()], 4);
/// stories.slots = 2;
/// let outcome = variant::solve_stories(&stories, &Monitor::default())?;
/// assert_eq!(outcome.bound.exact().unwrap().to_string(), "42/47");
/// # Ok::<(), storybound::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stories {
    /// The lengths that jobs may have.
    pub lengths: Lengths,
    /// The probability that the viewer stays for one more step.
    pub beta: Beta,
    /// The values that jobs may have, each above 0.
    pub values: Vec<Rational>,
    /// Jobs arrive at the steps from 0 up to this one, which is left out.
    pub horizon: u64,
    /// The most jobs in an instance.
    pub jobs: Option<u64>,
    /// The most jobs that arrive at one step.
    pub arrivals: u64,
    /// How many jobs can run at once.
    pub slots: u64,
    /// How many steps ahead the algorithm knows the arrivals.
    pub lookahead: u64,
    /// Whether a running job may be stopped for good. It keeps what it has earned.
    pub cut: bool,
    /// A job must start within this many steps of its arrival.
    pub patience: Option<u64>,
    /// The probability that the viewer is still there at step 1, 2, …. After the last, each is β
    /// times the one before.
    pub survival: Vec<Rational>,
}

impl Stories {
    /// The paper's rules, with at most one arrival at each step.
    pub fn new(lengths: Lengths, beta: Beta, values: Vec<Rational>, horizon: u64) -> Self {
        Self {
            lengths,
            beta,
            values,
            horizon,
            jobs: None,
            arrivals: 1,
            slots: 1,
            lookahead: 0,
            cut: false,
            patience: None,
            survival: Vec::new(),
        }
    }

    /// Whether the two differ at most in their size, so that a bound for one holds for the other.
    pub(crate) fn has_the_rules_of(&self, other: &Self) -> bool {
        let resized = Self {
            values: other.values.clone(),
            horizon: other.horizon,
            jobs: other.jobs,
            arrivals: other.arrivals,
            ..self.clone()
        };
        resized == *other
    }

    /// Refuses what makes no sense, whatever the size.
    fn check_sense(&self) -> Result<()> {
        checked_count("`horizon`", Some(self.horizon), 1, MAX_STEPS as u64)?;
        checked_count("`jobs`", self.jobs, 1, MAX_JOBS)?;
        checked_count("`arrivals`", Some(self.arrivals), 1, MAX_ARRIVALS)?;
        checked_count("`slots`", Some(self.slots), 1, u64::MAX)?;
        if self.values.is_empty() || self.values.iter().any(|value| *value <= Rational::ZERO) {
            let problem = "give at least one value, and only values above 0, as in 1,10";
            return Err(Error::invalid("`values`", problem));
        }
        let mut before = &Rational::ONE;
        for (step, probability) in (1..).zip(&self.survival) {
            if *probability < Rational::ZERO || probability > before {
                let problem = format!(
                    "{} at step {step} is not from 0 to {}; the probabilities start at 1 and \
                     cannot rise",
                    quoted(&plain(probability)),
                    quoted(&plain(before))
                );
                return Err(Error::invalid("`survival`", problem));
            }
            before = probability;
        }
        Ok(())
    }

    /// Refuses rules whose moves could not be listed, even along one instance.
    fn check(&self) -> Result<()> {
        self.check_sense()?;
        if self.batches_by_size().iter().sum::<f64>() > MAX_BATCHES {
            let problem = format!(
                "more than {MAX_BATCHES} batches can arrive at one step, which is the limit; \
                 lower it, or give fewer `lengths` or `values`"
            );
            return Err(Error::limit("`arrivals`", problem));
        }
        let jobs = self
            .jobs
            .unwrap_or(u64::MAX)
            .min(self.horizon * self.arrivals);
        let steps = self.horizon + self.survival.len() as u64 + jobs * self.lengths.longest();
        let given: u64 = self.values.iter().chain(&self.survival).map(bits).sum();
        let reward_bits = steps * self.beta.bits() + given;
        if reward_bits > MAX_REWARD_BITS {
            let problem = format!(
                "their fractions would have {reward_bits} bits, and the limit is \
                 {MAX_REWARD_BITS}; lower `jobs` or `lengths`, or shorten `beta`, `values` or \
                 `survival`"
            );
            return Err(Error::limit("the rewards", problem));
        }
        Ok(())
    }

    /// Refuses a game with too many sequences of requests, before any is listed.
    pub(crate) fn check_size(&self) -> Result<()> {
        self.check_sense()?;
        let sizes = self.sequences_by_horizon();
        let fitting = sizes.partition_point(|size| *size <= MAX_SEQUENCES as f64);
        let Some(&size) = sizes[fitting..].last() else {
            return Ok(());
        };
        let size = match size.is_finite() {
            true => decimal(
                &from_float(size),
                f64::DIGITS as usize - 3,
                Rounding::Nearest,
            ),
            false => "over 1e308".into(),
        };
        let remedy = match fitting {
            0 => "lower `arrivals`".into(),
            _ => format!("lower `horizon` to {fitting}, lower `jobs` or `arrivals`"),
        };
        let problem = format!(
            "it has {size} sequences of arrivals, and the limit is {MAX_SEQUENCES}; {remedy}, \
             or give fewer `lengths` or `values`"
        );
        Err(Error::limit("the game", problem))
    }

    fn distinct_values(&self) -> Vec<Rational> {
        self.values.iter().cloned().sorted().dedup().collect()
    }

    fn largest_batch(&self) -> usize {
        self.arrivals.min(self.jobs.unwrap_or(u64::MAX)) as usize
    }

    /// How many batches have 0, 1, … jobs. These are floats, as they may be vast.
    fn batches_by_size(&self) -> Vec<f64> {
        let kinds = self.lengths.as_slice().len() * self.distinct_values().len();
        let mut counts = vec![1.0];
        for size in 1..=self.largest_batch() {
            counts.push(counts[size - 1] * (kinds + size - 1) as f64 / size as f64);
        }
        counts
    }

    /// How many sequences of batches the game has at horizon 1, 2, ….
    fn sequences_by_horizon(&self) -> Vec<f64> {
        let batches = self.batches_by_size();
        // The sequences that may go on, by their number of jobs if that is limited.
        let mut open = vec![0.0; self.jobs.unwrap_or(1) as usize];
        open[0] = 1.0;
        let mut total = 0.0;
        let mut totals = Vec::new();
        for _ in 0..self.horizon {
            let mut longer = vec![0.0; open.len() + 1];
            for (jobs, sequences) in open.iter().enumerate().filter(|(_, it)| **it > 0.0) {
                for (size, count) in batches.iter().enumerate() {
                    let jobs = if self.jobs.is_some() { jobs + size } else { 0 };
                    if let Some(slot) = longer.get_mut(jobs) {
                        *slot += sequences * count;
                    }
                }
            }
            total += longer.iter().sum::<f64>();
            totals.push(total);
            longer.pop();
            open = longer;
        }
        totals
    }
}

/// The problem and its changed rules in one line, without the size.
impl fmt::Display for Stories {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Lengths {}, β = {}", self.lengths, self.beta)?;
        if self.slots > 1 {
            write!(f, ", {} slots", self.slots)?;
        }
        if self.lookahead > 0 {
            write!(f, ", lookahead {}", self.lookahead)?;
        }
        if self.cut {
            write!(f, ", jobs may be cut")?;
        }
        if let Some(patience) = self.patience {
            write!(f, ", patience {patience}")?;
        }
        if !self.survival.is_empty() {
            write!(
                f,
                ", survival {}",
                self.survival.iter().map(plain).join(",")
            )?;
        }
        Ok(())
    }
}
