//! The random changes that a climb tries.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::sketch::{Batch, NEAR_TIE, Scale, job_count};
use crate::model::Lengths;
use crate::search::objective::Size;

/// Magnitudes this close move together, so that a near tie survives.
const CLUSTER: f64 = 100.0 * NEAR_TIE;
/// Most thresholds are within these steps of a neighbouring value: from 2% to a factor of 4.
const USUAL_STEPS: [f64; 2] = [0.01, 0.6];

pub(super) struct Changes<'a> {
    pub random: ChaCha8Rng,
    lengths: &'a Lengths,
    scale: &'a Scale<'a>,
    size: Size,
}

impl<'a> Changes<'a> {
    /// Each climb has random numbers of its own, so it is the same on any thread.
    pub fn new(lengths: &'a Lengths, scale: &'a Scale, size: Size, seed: u64, climb: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(climb);
        Self {
            random,
            lengths,
            scale,
            size,
        }
    }

    /// One job, which is mostly at time 0.
    pub fn first_batch(&mut self) -> Batch {
        let late = self.random.random_range(0..self.size.horizon);
        let any_length = self.one_of(self.lengths.as_slice());
        Batch {
            arrival: self.one_of(&[0, 0, late]),
            length: self.one_of(&[self.lengths.longest(), any_length]),
            magnitude: (self.scale.greatest / 2.0).min(1.0),
            copies: 1,
        }
    }

    /// Adds a batch if there are fewer than `room`, drops one, changes one, or repeats some.
    pub fn change(&mut self, batches: &mut Vec<Batch>, room: usize) {
        let began_at_zero = batches[0].arrival == 0;
        let at = self.random.random_range(0..batches.len());
        let other = self.one_of(batches);
        let beside = self.near(batches[at]);
        let elsewhere = self.near(other);
        match self.random.random_range(0..13) {
            0..=2 if batches.len() < room => batches.push(elsewhere),
            0..=2 => batches[at] = elsewhere,
            3 if batches.len() > 1 => _ = batches.remove(at),
            4 => batches[at].arrival = beside.arrival,
            5 => self.shift_from(batches[at].arrival, beside.arrival, batches),
            6 => batches[at].length = beside.length,
            7 => batches[at].copies = self.copies(),
            8 => self.echo([batches[at], other], batches),
            9 | 10 => batches[at].magnitude = elsewhere.magnitude,
            _ => batches[at].magnitude = beside.magnitude,
        }
        // The largest flood gives way. There are never more batches than jobs allowed.
        while job_count(batches) > self.size.jobs
            && let Some(flood) = batches.iter_mut().max_by_key(|batch| batch.copies)
        {
            flood.copies -= 1;
        }
        batches.sort_by_key(|batch| batch.arrival);
        // Otherwise the instance would drift toward the horizon, and have no room left.
        if began_at_zero {
            move_to_zero(batches);
        }
    }

    /// Repeats the last few batches, later and higher by about as much as these two differ. What
    /// hurt the algorithm once may then hurt it again.
    fn echo(&mut self, [one, other]: [Batch; 2], batches: &mut Vec<Batch>) {
        let pause = self.random.random_range(0..self.lengths.longest());
        let delay = one.arrival.abs_diff(other.arrival).max(1) + self.one_of(&[0, pause]);
        let rise = (one.magnitude - other.magnitude).abs() + self.one_of(&[0.0, NEAR_TIE]);
        for at in self.random.random_range(0..batches.len())..batches.len() {
            batches.push(Batch {
                arrival: (batches[at].arrival + delay).min(self.size.horizon - 1),
                magnitude: self.scale.clamp(batches[at].magnitude + rise),
                ..batches[at]
            });
        }
        batches.truncate(self.size.jobs as usize);
    }

    /// Moves the arrivals at `from` to `to`, and all later ones with them.
    fn shift_from(&self, from: u64, to: u64, batches: &mut [Batch]) {
        for batch in batches.iter_mut().filter(|batch| batch.arrival >= from) {
            batch.arrival = (batch.arrival - from + to).min(self.size.horizon - 1);
        }
    }

    /// A batch near `model` in time, since jobs far apart do not interact, and often in value.
    fn near(&mut self, model: Batch) -> Batch {
        let reach = self.one_of(&[1, self.lengths.longest() + 1]);
        let earliest = model.arrival.saturating_sub(reach);
        let latest = (model.arrival + reach).min(self.size.horizon - 1);
        let step = self.step();
        let offset = self.one_of(&[0.0, NEAR_TIE, -NEAR_TIE, step, step, step, -step, -step]);
        let copies = self.copies();
        Batch {
            arrival: self.random.random_range(earliest..=latest),
            length: self.one_of(self.lengths.as_slice()),
            magnitude: self.scale.clamp(model.magnitude + offset),
            copies: self.one_of(&[1, copies]),
        }
    }

    /// One job, a few, or a flood.
    fn copies(&mut self) -> u64 {
        let any = self.random.random_range(1..=self.size.jobs);
        self.one_of(&[1, 2, any, self.size.jobs])
    }

    /// A distance between magnitudes, from breaking a tie to making a job dominant.
    pub fn step(&mut self) -> f64 {
        let longest = self.scale.longest_step;
        let ranges = [
            USUAL_STEPS,
            USUAL_STEPS,
            [CLUSTER, longest],
            [longest / 2.0, longest],
        ];
        let [least, most] = self.one_of(&ranges);
        least * (most / least).powf(self.random.random())
    }

    /// Which batches move together: one, those that nearly tie with it, or also all better ones.
    pub fn group(&mut self, batches: &[Batch]) -> Vec<bool> {
        let at = self.random.random_range(0..batches.len());
        let kind = self.random.random_range(0..3);
        let is_member = |(index, batch): (usize, &Batch)| {
            let excess = batch.magnitude - batches[at].magnitude;
            match kind {
                0 => index == at,
                1 => excess.abs() <= CLUSTER,
                _ => excess >= -CLUSTER,
            }
        };
        batches.iter().enumerate().map(is_member).collect()
    }

    fn one_of<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.random_range(0..items.len())]
    }
}

/// Moves batches that are in order of arrival, so that the first comes at time 0.
pub(super) fn move_to_zero(batches: &mut [Batch]) {
    let first = batches[0].arrival;
    for batch in batches {
        batch.arrival -= first;
    }
}
