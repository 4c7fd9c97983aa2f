//! `opt*`: at each step, run one unit of the best pending job.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::{Instance, Schedule, Slot};

/// A job as the offline schedulers see it. A lower rank is a better job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Ranked {
    pub rank: usize,
    pub length: u64,
    pub arrival: u64,
}

/// The instance's jobs in order of arrival.
pub(super) fn by_arrival(instance: &Instance) -> Vec<Ranked> {
    let jobs = instance
        .ranking()
        .iter()
        .map(|&position| &instance.jobs()[position]);
    let mut ranked: Vec<Ranked> = jobs
        .enumerate()
        .map(|(rank, job)| Ranked {
            rank,
            length: job.length(),
            arrival: job.arrival(),
        })
        .collect();
    ranked.sort_by_key(|job| job.arrival);
    ranked
}

/// Always runs the best job from `time` on, calling `run(rank, start, length)` for each stretch.
/// An arrival interrupts the running job only if `may_interrupt`.
pub(super) fn run_best_first(
    mut time: u64,
    pending: &[Ranked],
    mut future: &[Ranked],
    may_interrupt: bool,
    mut run: impl FnMut(usize, u64, u64),
) {
    let mut waiting: BinaryHeap<Reverse<Ranked>> = pending.iter().copied().map(Reverse).collect();
    loop {
        let arrived = future.iter().take_while(|job| job.arrival <= time).count();
        waiting.extend(future[..arrived].iter().copied().map(Reverse));
        future = &future[arrived..];
        let Some(Reverse(job)) = waiting.pop() else {
            let Some(next) = future.first() else { return };
            time = next.arrival;
            continue;
        };
        let mut during = future
            .iter()
            .take_while(|other| may_interrupt && other.arrival < time + job.length);
        let length = during
            .find(|other| other.rank < job.rank)
            .map_or(job.length, |better| better.arrival - time);
        run(job.rank, time, length);
        time += length;
        if length < job.length {
            waiting.push(Reverse(Ranked {
                length: job.length - length,
                ..job
            }));
        }
    }
}

pub(crate) fn schedule(instance: &Instance) -> Schedule {
    let mut slots = Vec::with_capacity(instance.jobs().len());
    run_best_first(
        0,
        &[],
        &by_arrival(instance),
        true,
        |rank, start, length| {
            slots.push(Slot::certain(instance.ranking()[rank], start, length));
        },
    );
    Schedule::new(slots)
}
