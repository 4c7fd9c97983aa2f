//! Making a witness simpler: fewer jobs, earlier times and shorter values.

use std::f64::consts::LOG10_2;
use std::iter::successors;
use std::ops::Range;

use itertools::Itertools;

use super::objective::Objective;
use super::ordered::Ordered;
use crate::error::Result;
use crate::model::{Instance, Job};
use crate::monitor::Monitor;
use crate::number::{
    Enclosure, Rational, Real, Rounding, decimal, fraction, from_float, parse_rational,
    power_of_ten,
};

/// Two enclosures of one number may differ by one part in this many, a few hundred roundings.
const ENCLOSURE_PRECISION: u64 = 1 << 45;
/// For a simpler witness, a ratio with real values may give up one part in this many.
const SLACK: u64 = 10_000;
/// A value is rounded to at most this many digits.
const MOST_DIGITS: usize = 9;
/// A value that is this many digits above the next one dominates it, to well within the slack.
const DOMINANT_DIGITS: u64 = 6;

/// Lists witnesses that are simpler in one way, the boldest first.
type Simpler<'a, T> = &'a dyn Fn(&T) -> Vec<T>;

/// Drops the jobs that the ratio does not need.
pub(super) fn drop_jobs(
    objective: &Objective,
    witness: Instance,
    monitor: &Monitor,
) -> Result<(Real, Instance)> {
    let ratio = |instance: &Instance| objective.ratio(instance);
    shrink(witness, &[&with_fewer_jobs], ratio, highest_equal, monitor)
}

/// Simplifies a corner, and keeps its ratio.
pub(super) fn simplify_order(
    objective: &Objective,
    witness: Ordered,
    monitor: &Monitor,
) -> Result<(Real, Ordered)> {
    let ways: [Simpler<_>; 2] = [&Ordered::with_fewer_jobs, &Ordered::earlier];
    let ratio = |ordered: &Ordered| ordered.ratio(objective);
    shrink(witness, &ways, ratio, highest_equal, monitor)
}

/// Simplifies an instance. Its ratio may rise by the slack, but a counterexample stays one.
pub(super) fn simplify(
    objective: &Objective,
    witness: Instance,
    monitor: &Monitor,
) -> Result<(Real, Instance)> {
    let highest = |found: &Real| {
        let found = highest_equal(found);
        // Near 1, what matters is how far the ratio is from 1.
        let loss = (Rational::ONE - &found).max(&found - Rational::ONE);
        let mut slack = loss.min(found.clone()) * fraction(1, SLACK);
        if let Some(claim) = objective.guarantee() {
            let claimed = claim.ratio.exact().cloned();
            let shortfall = claimed.unwrap_or_else(|| from_float(claim.ratio.lower())) - &found;
            if shortfall > Rational::ZERO {
                slack = slack.min(shortfall * fraction(1, 2));
            }
        }
        found + slack
    };
    let rounded = |instance: &Instance| with_a_shorter_value(instance, objective);
    let ways: [Simpler<_>; 5] = [
        &with_fewer_jobs,
        &earlier,
        &from_value_one,
        &less_vast,
        &rounded,
    ];
    let ratio = |instance: &Instance| objective.ratio(instance);
    shrink(witness, &ways, ratio, highest, monitor)
}

/// Takes simpler witnesses while their ratio stays within what `highest` makes of the first one.
fn shrink<T>(
    mut witness: T,
    ways: &[Simpler<T>],
    ratio_of: impl Fn(&T) -> Result<Option<Real>>,
    highest: impl Fn(&Real) -> Rational,
    monitor: &Monitor,
) -> Result<(Real, T)> {
    let mut ratio = ratio_of(&witness)?.ok_or_else(Objective::no_ratio)?;
    let highest = highest(&ratio);
    let first_that_holds = |candidates: Vec<T>| -> Result<Option<(Real, T)>> {
        for candidate in candidates.into_iter().take_while(|_| !monitor.is_stopped()) {
            if let Some(ratio) = ratio_of(&candidate)?.filter(|ratio| ratio.upper() <= highest) {
                return Ok(Some((ratio, candidate)));
            }
        }
        Ok(None)
    };
    // It ends when each way in turn has had nothing to offer.
    let mut ways_spent = 0;
    for way in ways.iter().cycle() {
        while let Some(simpler) = first_that_holds(way(&witness))? {
            (ratio, witness) = simpler;
            ways_spent = 0;
        }
        ways_spent += 1;
        if ways_spent == ways.len() {
            break;
        }
    }
    Ok((ratio, witness))
}

/// The highest number that still counts as equal to this ratio.
fn highest_equal(ratio: &Real) -> Rational {
    match ratio.exact() {
        Some(exact) => exact.clone(),
        None => ratio.upper() * fraction(ENCLOSURE_PRECISION + 1, ENCLOSURE_PRECISION),
    }
}

/// `count`, its half, its quarter, and so on down to 1.
fn halvings(count: u64) -> impl Iterator<Item = u64> {
    successors(Some(count), |count| Some(count / 2)).take_while(|count| *count > 0)
}

/// Each half of a list, then each quarter, and so on down to each item; the last ones first.
fn chunks(count: usize) -> Vec<Range<usize>> {
    let mut chunks = Vec::new();
    for size in halvings(count as u64 / 2).map(|size| size as usize) {
        for start in (0..count).step_by(size).rev() {
            chunks.push(start..count.min(start + size));
        }
    }
    chunks
}

fn without<T: Clone>(items: &[T], chunk: &Range<usize>) -> Vec<T> {
    [&items[..chunk.start], &items[chunk.end..]].concat()
}

/// The same arrivals with one gap narrowed, or with the first one nearer to time 0.
fn narrowed(arrivals: &[u64]) -> Vec<Vec<u64>> {
    let times = arrivals.iter().copied().chain([0]).sorted().dedup();
    let mut narrowed = Vec::new();
    for (before, after) in times.tuple_windows() {
        for shift in halvings(after - before) {
            let moved = |&arrival: &u64| arrival - if arrival >= after { shift } else { 0 };
            narrowed.push(arrivals.iter().map(moved).collect());
        }
    }
    narrowed
}

fn with_fewer_jobs(instance: &Instance) -> Vec<Instance> {
    chunks(instance.jobs().len())
        .iter()
        .filter_map(|chunk| Instance::new(without(instance.jobs(), chunk)).ok())
        .collect()
}

fn earlier(instance: &Instance) -> Vec<Instance> {
    let arrivals = instance.jobs().iter().map(Job::arrival).collect_vec();
    let moved = |arrivals: Vec<u64>| {
        let jobs = instance.jobs().iter().zip(arrivals);
        let jobs = jobs.map(|(job, arrival)| Job::new(arrival, job.length(), job.value().clone()));
        Instance::new(jobs.try_collect().ok()?).ok()
    };
    narrowed(&arrivals).into_iter().filter_map(moved).collect()
}

fn with_values(instance: &Instance, change: impl Fn(&Rational) -> Rational) -> Option<Instance> {
    let jobs = instance.jobs().iter();
    let jobs = jobs.map(|job| Job::new(job.arrival(), job.length(), change(job.value())));
    Instance::new(jobs.try_collect().ok()?).ok()
}

/// The same values in units of the least.
fn from_value_one(instance: &Instance) -> Vec<Instance> {
    let least = instance.jobs().iter().map(Job::value).min();
    let least = least.filter(|least| !least.is_one());
    Vec::from_iter(least.and_then(|least| with_values(instance, |value| value / least)))
}

/// The values above one vast gap, divided by a power of ten that leaves them dominant.
fn less_vast(instance: &Instance) -> Vec<Instance> {
    let values = instance.jobs().iter().map(Job::value).sorted().dedup();
    let mut simpler = Vec::new();
    for (low, high) in values.tuple_windows() {
        let digits = (Enclosure::of(&(high / low)).log2() * LOG10_2) as u64;
        for shift in halvings(digits.saturating_sub(DOMINANT_DIGITS)) {
            let factor = power_of_ten(-(shift as isize));
            let lowered = |value: &Rational| {
                if value > low {
                    value * &factor
                } else {
                    value.clone()
                }
            };
            simpler.extend(with_values(instance, lowered));
        }
    }
    simpler
}

/// One value rounded down or up to fewer digits, in all the jobs that have it.
fn with_a_shorter_value(instance: &Instance, objective: &Objective) -> Vec<Instance> {
    let is_allowed = |value: &Rational| objective.spread.is_none_or(|most| value <= most.exact());
    let mut simpler = Vec::new();
    for old in instance.jobs().iter().map(Job::value).sorted().dedup() {
        let roundings = (1..=MOST_DIGITS).cartesian_product([Rounding::Down, Rounding::Up]);
        let texts = roundings.map(|(digits, rounding)| decimal(old, digits, rounding));
        let shorter = texts.filter_map(|text| parse_rational(&text).ok());
        for new in shorter.take_while(|new| new != old).filter(is_allowed) {
            let replace = |value: &Rational| if value == old { &new } else { value }.clone();
            simpler.extend(with_values(instance, replace));
        }
    }
    simpler
}

impl Ordered {
    fn with_fewer_jobs(&self) -> Vec<Self> {
        let fewer = chunks(self.jobs.len()).into_iter().map(|chunk| Self {
            jobs: without(&self.jobs, &chunk),
            top: self.top - chunk.filter(|rank| *rank < self.top).count(),
        });
        fewer.filter(|ordered| ordered.top > 0).collect()
    }

    fn earlier(&self) -> Vec<Self> {
        let arrivals = self.jobs.iter().map(|job| job.arrival).collect_vec();
        let moved = |arrivals: Vec<u64>| {
            let mut earlier = self.clone();
            for (job, arrival) in earlier.jobs.iter_mut().zip(arrivals) {
                job.arrival = arrival;
            }
            earlier
        };
        narrowed(&arrivals).into_iter().map(moved).collect()
    }
}
