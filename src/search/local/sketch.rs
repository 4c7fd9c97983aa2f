//! An instance in a form that is easy to change.

use std::f64::consts::LOG10_2;
use std::iter::repeat_n;

use crate::error::Result;
use crate::model::{Instance, Job, Spread};
use crate::number::{Enclosure, Rational, power_of_ten};
use crate::search::objective::Objective;

/// Digits of a value after its first: one more than a near tie needs.
const DECIMALS: i32 = 7;
/// Magnitudes this far apart are a near tie.
pub(super) const NEAR_TIE: f64 = 1e-6;
/// A dominant job outweighs another by this many digits, once its wait is allowed for…
const DOMINANT_DIGITS: f64 = 12.0;
/// …but its value has at most this many more.
const MAX_DOMINANT_DIGITS: f64 = 200.0;
/// Without a spread, there is room for this many jobs that each dominate the last.
const TIERS: f64 = 5.0;

/// Equal jobs that arrive together. Several are a flood.
#[derive(Clone, Copy)]
pub(super) struct Batch {
    pub arrival: u64,
    pub length: u64,
    /// The value's base-10 logarithm.
    pub magnitude: f64,
    pub copies: u64,
}

/// The values that a search may use.
pub(super) struct Scale<'a> {
    spread: Option<&'a Spread>,
    /// Magnitudes are from 0 to this.
    pub greatest: f64,
    /// The longest step between magnitudes that is of any use.
    pub longest_step: f64,
}

impl<'a> Scale<'a> {
    pub fn of(objective: &Objective<'a>) -> Self {
        let digits_per_step = -objective.beta.enclosure().log2() * LOG10_2;
        let dominant = DOMINANT_DIGITS + digits_per_step * objective.lengths.longest() as f64;
        let dominant = dominant.min(MAX_DOMINANT_DIGITS);
        let greatest = match objective.spread {
            Some(spread) => Enclosure::of(spread.exact()).log2().max(1.0) * LOG10_2,
            None => TIERS * dominant,
        };
        Self {
            spread: objective.spread,
            greatest,
            longest_step: dominant.min(2.0 * greatest),
        }
    }

    pub fn clamp(&self, magnitude: f64) -> f64 {
        magnitude.clamp(0.0, self.greatest)
    }

    fn value(&self, magnitude: f64) -> Rational {
        let digits = (10f64.powf(magnitude.fract()) * 10f64.powi(DECIMALS)).round() as u64;
        let value = Rational::from(digits) * power_of_ten(magnitude as isize - DECIMALS as isize);
        let Some(spread) = self.spread else {
            return value;
        };
        if magnitude >= self.greatest {
            return spread.exact().clone();
        }
        // Values from 1 to 2 are squeezed into a narrower spread, so that their digits suffice.
        let squeeze = spread.excess().min(Rational::ONE);
        (Rational::ONE + (value - Rational::ONE) * squeeze).min(spread.exact().clone())
    }

    /// The jobs of the batches, in their order.
    pub fn instance(&self, batches: &[Batch]) -> Result<Instance> {
        let mut jobs = Vec::new();
        for batch in batches {
            let job = Job::new(batch.arrival, batch.length, self.value(batch.magnitude))?;
            jobs.extend(repeat_n(job, batch.copies as usize));
        }
        Instance::new(jobs)
    }
}

pub(super) fn job_count(batches: &[Batch]) -> u64 {
    batches.iter().map(|batch| batch.copies).sum()
}
