//! `opt`: the best schedule without preemption, by best-first branch and bound on exact integers.
//!
//! Three exchange arguments keep the tree small. Among pending jobs of one length the best goes
//! first. After a wait, only a job that has just arrived starts, since any other could have started
//! sooner. And the machine does not wait through a gap that a pending job would fit in.

use std::collections::BinaryHeap;

use dashu_base::BitTest;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Work;
use super::preemptive::{Ranked, by_arrival, run_best_first};
use crate::model::{Beta, Instance, Schedule, Slot};
use crate::number::{Enclosure, IBig, UBig, common_denominator, numerator_over};

/// The size of the table of discounts for one group of jobs.
const MAX_TABLE_BITS: u64 = 1 << 30;

/// Reserving takes quadratic time.
const MAX_RESERVED: usize = 2_000;

/// A job's rank, start and length.
type Placement = (usize, u64, u64);

/// The best schedule found, and whether it is proved optimal.
pub(super) fn schedule(instance: &Instance, beta: &Beta, work: &mut Work) -> (Schedule, bool) {
    let mut jobs = by_arrival(instance);
    jobs.retain(|job| {
        !instance.jobs()[instance.ranking()[job.rank]]
            .value()
            .is_zero()
    });
    let (mut placements, mut all_optimal) = (Vec::new(), true);
    for group in independent_groups(&jobs) {
        let mut best = placements_of(group, true);
        if best.len() > group.len() {
            let searched =
                Search::new(group, instance, beta, work).and_then(|search| search.run(work));
            all_optimal &= searched.is_some();
            best = searched.unwrap_or_else(|| best_guess(group, instance, beta));
        }
        placements.extend(best);
    }
    let slots = placements
        .into_iter()
        .map(|(rank, start, length)| Slot::certain(instance.ranking()[rank], start, length));
    (Schedule::new(slots.collect()), all_optimal)
}

fn placements_of(group: &[Ranked], may_interrupt: bool) -> Vec<Placement> {
    let mut placements = Vec::with_capacity(group.len());
    run_best_first(0, &[], group, may_interrupt, |rank, start, length| {
        placements.push((rank, start, length))
    });
    placements
}

/// The better of two quick schedules: never wait, or reserve each job's earliest room, best first.
fn best_guess(group: &[Ranked], instance: &Instance, beta: &Beta) -> Vec<Placement> {
    let eager = placements_of(group, false);
    if group.len() > MAX_RESERVED {
        return eager;
    }
    let mut reserved: Vec<Placement> = Vec::new();
    for job in group.iter().sorted_unstable() {
        let clear = |start: u64, &(_, from, length): &Placement| {
            if start + job.length > from {
                start.max(from + length)
            } else {
                start
            }
        };
        let start = reserved.iter().fold(job.arrival, clear);
        reserved.insert(
            reserved.partition_point(|placed| placed.1 < start),
            (job.rank, start, job.length),
        );
    }
    let beta = beta.enclosure();
    let worth = |placements: &[Placement]| {
        placements
            .iter()
            .fold(Enclosure::ZERO, |sum, &(rank, start, length)| {
                sum + Enclosure::of(instance.jobs()[instance.ranking()[rank]].value())
                    * beta.pow(start - group[0].arrival)
                    * beta.geometric_sum(length)
            })
    };
    if worth(&eager).is_surely_below(worth(&reserved)) {
        reserved
    } else {
        eager
    }
}

/// Splits where all earlier jobs would be done even if none started before the last of them came.
fn independent_groups(jobs: &[Ranked]) -> Vec<&[Ranked]> {
    let (mut groups, mut first, mut work) = (Vec::new(), 0, 0);
    for (index, job) in jobs.iter().enumerate() {
        work += job.length;
        if jobs
            .get(index + 1)
            .is_none_or(|next| next.arrival >= job.arrival + work)
        {
            groups.push(&jobs[first..=index]);
            (first, work) = (index + 1, 0);
        }
    }
    groups
}

/// A moment at which the machine is free.
#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    time: u64,
    /// Best first.
    pending: Vec<Ranked>,
    has_waited: bool,
}

struct Node {
    state: State,
    earned: IBig,
    parent: usize,
    placed: Option<Placement>,
}

struct Search<'a> {
    jobs: &'a [Ranked],
    /// Values by rank, over a common denominator.
    values: FxHashMap<usize, IBig>,
    /// `β^(time − first arrival)` over a common denominator.
    discounts: Vec<UBig>,
    work_per_job: u64,
}

impl<'a> Search<'a> {
    fn new(jobs: &'a [Ranked], instance: &Instance, beta: &Beta, work: &mut Work) -> Option<Self> {
        let span = jobs[jobs.len() - 1].arrival - jobs[0].arrival
            + jobs.iter().map(|job| job.length).sum::<u64>();
        let table_bits = span.saturating_mul(span).saturating_mul(beta.bits());
        if table_bits > MAX_TABLE_BITS {
            return None;
        }
        work.spend(table_bits / 8)?;
        let value = |job: &Ranked| instance.jobs()[instance.ranking()[job.rank]].value();
        let denominator = common_denominator(jobs.iter().map(value), 1 << 16)?;
        let values: FxHashMap<_, _> = jobs
            .iter()
            .map(|job| (job.rank, numerator_over(value(job), &denominator)))
            .collect();
        let value_words = values
            .values()
            .map(|value| value.bit_len() as u64 / 64)
            .max()
            .unwrap_or(0);
        let work_per_job = 50 + (span * beta.bits() / 64 + 1) * (value_words + 2);
        Some(Self {
            jobs,
            values,
            discounts: beta.whole_powers(span),
            work_per_job,
        })
    }

    /// The reward times `1 − β`, which is the same factor for every schedule.
    fn reward(&self, (rank, start, length): Placement) -> IBig {
        let offset = (start - self.jobs[0].arrival) as usize;
        &self.values[&rank] * (&self.discounts[offset] - &self.discounts[offset + length as usize])
    }

    fn future(&self, time: u64) -> &'a [Ranked] {
        &self.jobs[self.jobs.partition_point(|job| job.arrival <= time)..]
    }

    /// `opt*` of what remains, which no continuation can beat.
    fn relaxed(&self, state: &State) -> Vec<Placement> {
        let mut placements = Vec::new();
        run_best_first(
            state.time,
            &state.pending,
            self.future(state.time),
            true,
            |rank, start, length| {
                placements.push((rank, start, length));
            },
        );
        placements
    }

    /// The state at `time`, after starting `started` or waiting.
    fn advance(&self, state: &State, started: Option<&Ranked>, time: u64) -> State {
        let kept = state.pending.iter().filter(|job| Some(*job) != started);
        let arrived = self
            .future(state.time)
            .iter()
            .take_while(|job| job.arrival <= time);
        State {
            time,
            pending: kept.chain(arrived).copied().sorted_unstable().collect(),
            has_waited: started.is_none(),
        }
    }

    fn moves(&self, state: &State) -> Vec<(State, Option<Placement>)> {
        let candidates = state.pending.iter().unique_by(|job| job.length);
        let starts = candidates
            .filter(|job| !state.has_waited || job.arrival == state.time)
            .map(|job| {
                (
                    self.advance(state, Some(job), state.time + job.length),
                    Some((job.rank, state.time, job.length)),
                )
            });
        let next_arrival = self.future(state.time).first().map(|job| job.arrival);
        let wait = next_arrival.filter(|&next| {
            state
                .pending
                .iter()
                .all(|job| state.time + job.length > next)
        });
        starts
            .chain(wait.map(|next| (self.advance(state, None, next), None)))
            .collect()
    }

    /// The optimal placements, or `None` if the work runs out.
    fn run(&self, work: &mut Work) -> Option<Vec<Placement>> {
        let time = self.jobs[0].arrival;
        let pending = self
            .jobs
            .iter()
            .take_while(|job| job.arrival == time)
            .copied()
            .collect();
        let root = State {
            time,
            pending,
            has_waited: false,
        };
        let mut nodes = vec![Node {
            state: root,
            earned: IBig::ZERO,
            parent: 0,
            placed: None,
        }];
        let (mut open, mut closed) = (BinaryHeap::from([(IBig::ZERO, 0)]), FxHashSet::default());
        while let Some((_, index)) = open.pop() {
            let state = nodes[index].state.clone();
            // Equal states share their bound on the rest, so the first one out has earned the most.
            if !closed.insert(state.clone()) {
                continue;
            }
            let rest = self.relaxed(&state);
            if rest.len() == state.pending.len() + self.future(state.time).len() {
                let path =
                    std::iter::successors(Some(index), |&at| (at > 0).then(|| nodes[at].parent));
                return Some(path.filter_map(|at| nodes[at].placed).chain(rest).collect());
            }
            for (next, placed) in self
                .moves(&state)
                .into_iter()
                .filter(|(next, _)| !closed.contains(next))
            {
                let rest = self.relaxed(&next);
                work.spend((rest.len() as u64 + 4) * self.work_per_job)?;
                let earned = &nodes[index].earned
                    + placed.map_or(IBig::ZERO, |placement| self.reward(placement));
                open.push((
                    rest.into_iter()
                        .fold(earned.clone(), |bound, piece| bound + self.reward(piece)),
                    nodes.len(),
                ));
                nodes.push(Node {
                    state: next,
                    earned,
                    parent: index,
                    placed,
                });
            }
        }
        None
    }
}
