//! Recognising a ratio that has already been settled exactly.
//!
//! Millions of instances tie with the worst, and floats cannot tell a tie from a near miss. But a
//! ratio depends only on two loads: that of the jobs that count under the algorithm, and under the
//! denominator. Few such pairs occur.

use rustc_hash::FxHashSet;

use super::layouts::Layout;
use super::loads::{Load, Loads};
use super::partial_order::TopSet;
use super::positions::{ByPosition, Positions, members};
use crate::algorithms::engine::{Share, Start};

/// Past this many things remembered, which take about 40 MB, all are forgotten.
const CAPACITY: usize = 1 << 20;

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
    settled: FxHashSet<[Load; 2]>,
}

impl Ties {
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

    /// Whether the play's ratio on this top set was met before. From now on it has been.
    #[inline]
    pub fn was_met(&mut self, index: usize, top_sets: &[TopSet], layout: &Layout) -> bool {
        let ours = self.plays[0].of_top_set(index, top_sets, &mut self.loads);
        let theirs = match self.plays.get_mut(1) {
            Some(play) => play.of_top_set(index, top_sets, &mut self.loads),
            None => self.optimal_load(top_sets[index].jobs, layout),
        };
        self.settled.contains(&[ours, theirs]) || self.was_met_at_another_time([ours, theirs])
    }

    /// Delaying both sides alike leaves the ratio as it is.
    #[cold]
    fn was_met_at_another_time(&mut self, pair: [Load; 2]) -> bool {
        let is_new = self.settled.insert(self.loads.moved_to_zero(pair));
        self.settled.insert(pair);
        !is_new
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
