//! `opt*`: at each step, run one unit of the best pending job.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::{Instance, Schedule, Slot};
use crate::number::Rational;

/// A job as the offline schedulers see it. A lower rank is a better job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Ranked {
    pub rank: usize,
    pub length: u64,
    pub arrival: u64,
}

/// A job, or a piece of one, in a schedule.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub rank: usize,
    pub start: u64,
    pub length: u64,
}

impl Placement {
    pub fn end(self) -> u64 {
        self.start + self.length
    }
}

/// Whether a better job that arrives takes over the machine at once.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Preemption {
    Allowed,
    Forbidden,
}

/// The schedule of `opt*`.
pub(crate) fn schedule(instance: &Instance) -> Schedule {
    let placements = best_first(0, &[], &by_arrival(instance), Preemption::Allowed);
    to_schedule(instance, &placements)
}

/// From `time` on, always runs the best job there is. `future` is in order of arrival.
pub(super) fn best_first(
    mut time: u64,
    pending: &[Ranked],
    mut future: &[Ranked],
    preemption: Preemption,
) -> Vec<Placement> {
    let mut placements = Vec::with_capacity(pending.len() + future.len());
    let mut waiting: BinaryHeap<Reverse<Ranked>> = pending.iter().copied().map(Reverse).collect();
    loop {
        let arrived = future.iter().take_while(|job| job.arrival <= time).count();
        waiting.extend(future[..arrived].iter().copied().map(Reverse));
        future = &future[arrived..];

        let Some(Reverse(job)) = waiting.pop() else {
            match future.first() {
                Some(next) => time = next.arrival,
                None => return placements,
            }
            continue;
        };
        let mut end = time + job.length;
        if preemption == Preemption::Allowed {
            let mut meanwhile = future.iter().take_while(|other| other.arrival < end);
            if let Some(better) = meanwhile.find(|other| other.rank < job.rank) {
                let length = end - better.arrival;
                waiting.push(Reverse(Ranked { length, ..job }));
                end = better.arrival;
            }
        }
        placements.push(Placement {
            rank: job.rank,
            start: time,
            length: end - time,
        });
        time = end;
    }
}

/// The instance's jobs in order of arrival, and best first where they arrive together.
pub(super) fn by_arrival(instance: &Instance) -> Vec<Ranked> {
    let mut ranked = Vec::with_capacity(instance.jobs().len());
    for (rank, &position) in instance.ranking().iter().enumerate() {
        let job = &instance.jobs()[position];
        ranked.push(Ranked {
            rank,
            length: job.length(),
            arrival: job.arrival(),
        });
    }
    ranked.sort_by_key(|job| job.arrival);
    ranked
}

/// The value of the job of this rank.
pub(super) fn value(instance: &Instance, rank: usize) -> &Rational {
    instance.jobs()[instance.ranking()[rank]].value()
}

pub(super) fn to_schedule(instance: &Instance, placements: &[Placement]) -> Schedule {
    let slot = |placed: &Placement| {
        Slot::certain(instance.ranking()[placed.rank], placed.start, placed.length)
    };
    Schedule::new(placements.iter().map(slot).collect())
}
