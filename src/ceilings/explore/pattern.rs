//! Burst patterns: a few jobs, and then a burst of equal jobs at a time that is not known.
//!
//! All of a pattern's jobs are in one tier. Their values are comparable, and that is where mixed
//! lengths can hurt an algorithm more than long jobs alone.

use itertools::Itertools;
use rand::Rng;

use super::draw::{any_length, one_of, value_near};
use crate::certificate::{TieredInstance, TieredJob};
use crate::model::Lengths;
use crate::number::Rational;

/// The most jobs before the burst. Each one multiplies the states of the pattern's LP.
const MAX_LEAD_IN: usize = 4;
/// The most jobs in a burst. The discount leaves each further one less to add.
const MAX_BURST: usize = 12;
/// The most jobs that one mutation adds to a burst.
const MAX_BURST_GROWTH: usize = 3;
/// How often a new pattern takes a length from those that are likeliest to matter in its place.
const LIKELY_LENGTH_CHANCE: f64 = 0.7;
/// A new pattern's later jobs are worth about twice its first: enough to regret having started it.
const TYPICAL_LATER_VALUE: u64 = 2;

// The spreads for `value_near`.
/// Moves a value by up to a sixth, to tune a pattern.
const FINE_SPREAD: f64 = 0.15;
/// Nearly halves or doubles a value, to try another pattern.
const COARSE_SPREAD: f64 = 0.6;
/// For an added job, which may be up to e times better or worse than the one before it…
const ADDED_JOB_SPREAD: f64 = 1.0;
/// …or tie with it, since this is lost in the rounding.
const TIE_SPREAD: f64 = 1e-9;

#[derive(Clone, PartialEq, Eq)]
struct Release {
    /// The steps since the release before.
    gap: u64,
    length: u64,
    value: Rational,
}

impl Release {
    fn job_at(&self, arrival: u64) -> TieredJob {
        TieredJob {
            arrival,
            tier: 0,
            length: self.length,
            value: self.value.clone(),
        }
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct BurstPattern {
    /// The jobs before the burst. The first has value 1 and arrives at time 0.
    lead_in: Vec<Release>,
    /// Its gap is the longest that it may have.
    burst: Release,
    burst_size: usize,
}

impl BurstPattern {
    /// Most often a job whose length does not divide k, a better long one that arrives while it
    /// would run, and a burst of long jobs like the second.
    pub fn random(lengths: &Lengths, random: &mut impl Rng) -> Self {
        let k = lengths.longest();
        let all = lengths.as_slice().iter().copied();
        let non_divisors = all
            .filter(|&length| !k.is_multiple_of(length))
            .collect_vec();
        let first_length = likely_length(&non_divisors, lengths, random);
        let second_length = likely_length(&[k], lengths, random);
        let burst_length = likely_length(&[k], lengths, random);
        let first = Release {
            gap: 0,
            length: first_length,
            value: Rational::ONE,
        };
        let second = Release {
            gap: random.random_range(1..first_length.max(2)),
            length: second_length,
            value: value_near(&TYPICAL_LATER_VALUE.into(), COARSE_SPREAD, random),
        };
        let burst = Release {
            // Any time until both jobs could have ended.
            gap: 2 * k - 1,
            length: burst_length,
            value: second.value.clone(),
        };
        Self {
            lead_in: vec![first, second],
            burst,
            burst_size: random.random_range(MAX_BURST / 2..=MAX_BURST),
        }
    }

    /// The pattern with one random change, which may happen to change nothing.
    pub fn mutated(&self, lengths: &Lengths, random: &mut impl Rng) -> Self {
        let k = lengths.longest();
        let mut pattern = self.clone();
        let at = random.random_range(0..self.lead_in.len());
        // The first job fixes the units of time and value, so only its length may change.
        let is_later_job = at > 0;
        let is_fine = random.random_bool(0.5);
        let spread = if is_fine { FINE_SPREAD } else { COARSE_SPREAD };
        // A die with twelve faces. Values get five of them, as they take the most tuning.
        match random.random_range(0..12) {
            0..=2 => pattern.move_tied_values(at + 1, spread, random),
            3 => pattern.burst.value = value_near(&self.burst.value, spread, random),
            4 if is_later_job => {
                pattern.lead_in[at].value = value_near(&self.lead_in[at].value, spread, random);
            }
            4 | 5 => {
                let growth = random.random_range(1..=MAX_BURST_GROWTH);
                pattern.burst_size = (self.burst_size + growth).min(MAX_BURST);
            }
            6 => pattern.burst_size = (self.burst_size - 1).max(1),
            7 => pattern.burst.length = any_length(lengths, random),
            8 => pattern.lead_in[at].length = any_length(lengths, random),
            9 if is_later_job => pattern.lead_in[at].gap = random.random_range(0..=k),
            9 => pattern.burst.gap = random.random_range(k..=2 * k + 1),
            10 if is_later_job && self.lead_in.len() > 2 => {
                pattern.lead_in.remove(at);
            }
            _ if self.lead_in.len() < MAX_LEAD_IN => pattern.add_job_after(at, lengths, random),
            _ => {}
        }
        pattern
    }

    /// Moves the value of the job at `at`, or of the burst if the lead-in is shorter. Later jobs of
    /// the same value move with it, since a tie is often the point.
    fn move_tied_values(&mut self, at: usize, spread: f64, random: &mut impl Rng) {
        let old = self.lead_in.get(at).unwrap_or(&self.burst).value.clone();
        let new = value_near(&old, spread, random);
        for release in self.lead_in[1..].iter_mut().chain([&mut self.burst]) {
            if release.value == old {
                release.value = new.clone();
            }
        }
    }

    fn add_job_after(&mut self, at: usize, lengths: &Lengths, random: &mut impl Rng) {
        let is_tied = random.random_bool(0.5);
        let spread = if is_tied {
            TIE_SPREAD
        } else {
            ADDED_JOB_SPREAD
        };
        let value = value_near(&self.lead_in[at].value, spread, random);
        let added = Release {
            gap: random.random_range(0..=lengths.longest()),
            length: any_length(lengths, random),
            value,
        };
        self.lead_in.insert(at + 1, added);
    }

    /// One instance for each time at which the burst may come.
    pub fn instances(&self) -> Vec<TieredInstance> {
        let mut time = 0;
        let mut lead_in = Vec::new();
        for release in &self.lead_in {
            time += release.gap;
            lead_in.push(release.job_at(time));
        }
        let mut instances = Vec::new();
        for gap in 1..=self.burst.gap {
            let mut jobs = lead_in.clone();
            jobs.extend(vec![self.burst.job_at(time + gap); self.burst_size]);
            instances.push(TieredInstance::new(jobs));
        }
        instances
    }
}

fn likely_length(likely: &[u64], lengths: &Lengths, random: &mut impl Rng) -> u64 {
    if random.random_bool(LIKELY_LENGTH_CHANCE) {
        one_of(likely, lengths, random)
    } else {
        any_length(lengths, random)
    }
}
