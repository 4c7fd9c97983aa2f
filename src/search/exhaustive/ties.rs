//! Recognising a ratio that has already been settled exactly.
//!
//! Millions of instances tie with the worst, and floats cannot tell a tie from a near miss. But a
//! ratio depends only on the loads of the top jobs under the algorithm and under the denominator,
//! and within a spread also on those of all jobs. Few such sets of loads occur.

use rustc_hash::FxHashSet;

use super::layouts::Layout;
use super::loads::{Load, Loads};
use super::partial_order::TopSet;
use super::positions::{ByPosition, Positions, members};
use crate::algorithms::engine::{Share, Start};
use crate::search::objective::Objective;

/// Past this many things remembered, which take about 40 MB, all are forgotten.
const CAPACITY: usize = 1 << 20;

/// The loads that fix a ratio. For an optimum they are those of `opt*`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Signature([Load; 4]);

/// The loads in one algorithm's play.
#[derive(Default)]
struct PlayLoads {
    of_jobs: ByPosition<Load>,
    /// By place in the list of top sets, for those that were needed so far.
    of_top_sets: Vec<Option<Load>>,
}

impl PlayLoads {
    #[inline]
    fn of_top_set(&mut self, index: usize, top_sets: &[TopSet], loads: &mut Loads) -> Load {
        if let Some(known) = self.of_top_sets[index] {
            return known;
        }
        let set = top_sets[index];
        let without_last = self.of_top_set(set.without_last(), top_sets, loads);
        let load = loads.add(without_last, self.of_jobs[set.last_job()]);
        self.of_top_sets[index] = Some(load);
        load
    }
}

#[derive(Default)]
pub(super) struct Ties {
    loads: Loads,
    /// The algorithm's, and then the denominator's if that is an algorithm too.
    plays: Vec<PlayLoads>,
    /// By set of the layout's jobs, for those that were needed so far.
    optimal_loads: Vec<Option<Load>>,
    /// Those whose ratio is known to be no lower than the worst.
    settled: FxHashSet<Signature>,
    do_low_jobs_earn: bool,
}

impl Ties {
    pub fn new(objective: &Objective) -> Self {
        Self {
            do_low_jobs_earn: objective.spread.is_some(),
            ..Self::default()
        }
    }

    pub fn take_up(&mut self, layout: &Layout) {
        self.optimal_loads.clear();
        self.optimal_loads.resize(1 << layout.jobs.len(), None);
    }

    /// Takes the starts of each algorithm in a play that has this many top sets.
    #[inline]
    pub fn take_up_play<'a>(
        &mut self,
        starts_by_player: impl ExactSizeIterator<Item = &'a [Start<Share>]>,
        best_first: &[usize],
        top_set_count: usize,
    ) {
        if self.loads.size() + self.settled.len() > CAPACITY {
            self.loads = Loads::default();
            self.optimal_loads.fill(None);
            self.settled.clear();
        }
        self.plays
            .resize_with(starts_by_player.len(), PlayLoads::default);
        for (play, starts) in self.plays.iter_mut().zip(starts_by_player) {
            play.of_jobs = ByPosition::default();
            for Start { job, time, mass } in starts {
                let load = &mut play.of_jobs[best_first[job.rank()]];
                *load = self.loads.add_start(*load, *time, job.length(), *mass);
            }
            play.of_top_sets.clear();
            play.of_top_sets.resize(top_set_count, None);
            play.of_top_sets[0] = Some(Load::default());
        }
    }

    /// The signature of the play's ratio with this top set.
    #[inline]
    pub fn signature(&mut self, index: usize, top_sets: &[TopSet], layout: &Layout) -> Signature {
        let [ours, theirs] = self.loads_of(index, top_sets, layout);
        let [all_ours, all_theirs] = if self.do_low_jobs_earn {
            self.loads_of(top_sets.len() - 1, top_sets, layout)
        } else {
            Default::default()
        };
        Signature([ours, theirs, all_ours, all_theirs])
    }

    #[inline]
    fn loads_of(&mut self, index: usize, top_sets: &[TopSet], layout: &Layout) -> [Load; 2] {
        let ours = self.plays[0].of_top_set(index, top_sets, &mut self.loads);
        let theirs = match self.plays.get_mut(1) {
            Some(play) => play.of_top_set(index, top_sets, &mut self.loads),
            None => self.optimal_load(top_sets[index].jobs, layout),
        };
        [ours, theirs]
    }

    #[inline]
    pub fn is_settled(&mut self, signature: Signature) -> bool {
        self.settled.contains(&signature) || self.is_settled_at_another_time(signature)
    }

    /// Delaying both sides alike leaves the ratio as it is.
    #[cold]
    fn is_settled_at_another_time(&mut self, signature: Signature) -> bool {
        let at_zero = Signature(self.loads.moved_to_zero(signature.0));
        let is_settled = self.settled.contains(&at_zero);
        if is_settled {
            self.settled.insert(signature);
        }
        is_settled
    }

    pub fn mark_settled(&mut self, signature: Signature) {
        let at_zero = Signature(self.loads.moved_to_zero(signature.0));
        self.settled.extend([signature, at_zero]);
    }

    /// With equal values it is optimal to run the jobs as they arrive.
    #[inline]
    fn optimal_load(&mut self, jobs: Positions, layout: &Layout) -> Load {
        *self.optimal_loads[usize::from(jobs)].get_or_insert_with(|| {
            let mut load = Load::default();
            let mut end = 0;
            for job in members(jobs).map(|position| layout.jobs[position]) {
                let start = job.arrival.max(end);
                end = start + job.length;
                load = self
                    .loads
                    .add_start(load, start, job.length, Share(Share::PARTS));
            }
            load
        })
    }
}
