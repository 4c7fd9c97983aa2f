//! The beginning of a schedule, as the sweep for `opt` holds and compares it.

use itertools::Itertools;

use super::discount::Discount;
use crate::model::Instance;
use crate::number::to_float;

#[derive(Clone, Copy)]
pub(super) struct Queued {
    pub arrival: u64,
    pub length: u64,
    value: f64,
    /// What it earns if it starts at time 0.
    pub worth: f64,
    /// `β^length`, by which it discounts what comes after it.
    delay: f64,
}

/// The jobs in order of arrival.
pub(super) fn arrivals(instance: &Instance, discount: Discount) -> Vec<Queued> {
    let jobs = instance.jobs().iter().map(|job| {
        let value = to_float(job.value());
        Queued {
            arrival: job.arrival(),
            length: job.length(),
            value,
            worth: value * discount.span(job.length()),
            delay: discount.at(job.length()),
        }
    });
    jobs.sorted_by_key(|job| job.arrival).collect()
}

/// A schedule up to a step at which the machine is free.
#[derive(Clone, Default)]
pub(super) struct Prefix {
    pub earned: f64,
    /// A queue for each length, shortest first. Within one the best job is first, and some optimal
    /// schedule starts them in that order, since a swap moves no other job.
    pub pending: Vec<Queued>,
}

impl Prefix {
    pub fn add(&mut self, job: Queued) {
        let is_ahead = |other: &Queued| (other.length, -other.value) <= (job.length, -job.value);
        self.pending
            .insert(self.pending.partition_point(is_ahead), job);
    }

    pub fn queues(&self) -> impl Iterator<Item = &[Queued]> {
        self.pending.chunk_by(|a, b| a.length == b.length)
    }

    /// Its reward if nothing more arrives, when best first is optimal. `now` is the discount.
    pub fn finished(&self, mut now: f64) -> f64 {
        let best_first = self
            .pending
            .iter()
            .sorted_by(|a, b| b.value.total_cmp(&a.value));
        let mut reward = self.earned;
        for job in best_first {
            reward += now * job.worth;
            now *= job.delay;
        }
        reward
    }

    /// The most by which it can end ahead of `rival`, whatever arrives.
    ///
    /// The rival can copy any continuation, with the job that has the same place in its own queue,
    /// or with none. And the job at place `i` starts no sooner than `i` lengths from now.
    pub fn lead_over(&self, rival: &Self, now: f64) -> f64 {
        let mut lead = self.earned - rival.earned;
        for queue in self.queues() {
            let length = queue[0].length;
            let first = rival.pending.partition_point(|job| job.length < length);
            let mut theirs = rival.pending[first..]
                .iter()
                .take_while(|job| job.length == length);
            let mut earliest = now;
            for job in queue {
                let stand_in = theirs.next().map_or(0.0, |job| job.worth);
                lead += earliest * (job.worth - stand_in).max(0.0);
                earliest *= job.delay;
            }
        }
        lead
    }
}
