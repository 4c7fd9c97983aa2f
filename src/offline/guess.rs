//! Quick schedules without preemption, which promise nothing.

use itertools::Itertools;

use super::preemptive::{Placement, Preemption, Ranked, best_first};

/// Reserving takes quadratic time: a few milliseconds for this many jobs.
const MAX_RESERVED: usize = 2_000;

/// Schedules for a group of jobs, each in order of time.
pub(super) fn schedules(group: &[Ranked]) -> Vec<Vec<Placement>> {
    let never_waiting = best_first(0, &[], group, Preemption::Forbidden);
    if group.len() > MAX_RESERVED {
        return vec![never_waiting];
    }
    vec![never_waiting, reserved(group)]
}

/// Gives each job, best first, the earliest room that it fits in.
fn reserved(group: &[Ranked]) -> Vec<Placement> {
    let mut taken: Vec<Placement> = Vec::new();
    for job in group.iter().sorted_unstable() {
        let mut start = job.arrival;
        for other in &taken {
            if start + job.length > other.start {
                start = start.max(other.end());
            }
        }
        let placement = Placement {
            rank: job.rank,
            start,
            length: job.length,
        };
        let position = taken.partition_point(|other| other.start < start);
        taken.insert(position, placement);
    }
    taken
}
