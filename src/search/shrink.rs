//! Dropping the jobs that a witness does not need.

use std::ops::Range;

use super::objective::Objective;
use super::ordered::Ordered;
use crate::error::Result;
use crate::model::Instance;
use crate::monitor::Monitor;
use crate::number::{Rational, Real, fraction};

/// Two enclosures of one number may differ by one part in this many, a few hundred roundings.
const ENCLOSURE_PRECISION: u64 = 1 << 45;

/// A witness that can be made simpler.
pub(super) trait Shrinkable: Sized {
    /// Simpler witnesses to try, the boldest first.
    fn simpler(&self) -> Vec<Self>;
    fn ratio_in(&self, objective: &Objective) -> Result<Option<Real>>;
}

/// Takes simpler witnesses for as long as one of them has a ratio that is no higher.
pub(super) fn shrink<T: Shrinkable>(
    objective: &Objective,
    mut witness: T,
    monitor: &Monitor,
) -> Result<(Real, T)> {
    let ratio = witness.ratio_in(objective)?;
    let mut ratio = ratio.ok_or_else(Objective::no_ratio)?;
    'simpler: loop {
        let highest = highest_equal(&ratio);
        for candidate in witness.simpler() {
            if monitor.is_stopped() {
                break;
            }
            if let Some(new_ratio) = candidate.ratio_in(objective)?
                && new_ratio.upper() <= highest
            {
                ratio = new_ratio;
                witness = candidate;
                continue 'simpler;
            }
        }
        return Ok((ratio, witness));
    }
}

/// The highest number that still counts as equal to this ratio.
fn highest_equal(ratio: &Real) -> Rational {
    match ratio.exact() {
        Some(exact) => exact.clone(),
        None => ratio.upper() * fraction(ENCLOSURE_PRECISION + 1, ENCLOSURE_PRECISION),
    }
}

/// Each half of a list, then each quarter, and so on down to each item; the last ones first.
fn chunks(count: usize) -> Vec<Range<usize>> {
    let mut chunks = Vec::new();
    let mut size = count / 2;
    while size > 0 {
        for start in (0..count).step_by(size).rev() {
            chunks.push(start..count.min(start + size));
        }
        size /= 2;
    }
    chunks
}

fn without<T: Clone>(items: &[T], chunk: &Range<usize>) -> Vec<T> {
    [&items[..chunk.start], &items[chunk.end..]].concat()
}

impl Shrinkable for Instance {
    fn simpler(&self) -> Vec<Self> {
        chunks(self.jobs().len())
            .iter()
            .filter_map(|chunk| Self::new(without(self.jobs(), chunk)).ok())
            .collect()
    }

    fn ratio_in(&self, objective: &Objective) -> Result<Option<Real>> {
        objective.ratio(self)
    }
}

impl Shrinkable for Ordered {
    /// Those with fewer jobs, and then the same jobs moved to begin at time 0.
    fn simpler(&self) -> Vec<Self> {
        let mut simpler = Vec::new();
        for chunk in chunks(self.jobs.len()) {
            let jobs = without(&self.jobs, &chunk);
            let top = self.top - chunk.filter(|rank| *rank < self.top).count();
            if top > 0 {
                simpler.push(Self { jobs, top });
            }
        }
        let first_arrival = self.jobs.iter().map(|job| job.arrival).min().unwrap_or(0);
        if first_arrival > 0 {
            let mut earlier = self.clone();
            for job in &mut earlier.jobs {
                job.arrival -= first_arrival;
            }
            simpler.push(earlier);
        }
        simpler
    }

    fn ratio_in(&self, objective: &Objective) -> Result<Option<Real>> {
        self.ratio(objective)
    }
}
