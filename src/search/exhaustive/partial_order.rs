//! What is known of the order of a layout's values. It stands for all orders that agree with it.

use super::layouts::Layout;
use super::positions::{ByPosition, Positions, members};

#[derive(Clone, Copy)]
pub(super) struct PartialOrder {
    /// For each job, all that are known to be better, directly or through others.
    betters: ByPosition<Positions>,
}

impl PartialOrder {
    /// What holds in every order of a layout: of jobs that arrive together, the first is the best.
    pub fn of(layout: &Layout) -> Self {
        let mut betters = ByPosition::default();
        for job in 1..layout.jobs.len() {
            if layout.is_tied || layout.jobs[job].arrival == layout.jobs[job - 1].arrival {
                betters[job] = betters[job - 1] | 1 << (job - 1);
            }
        }
        Self { betters }
    }

    /// Fills `best_first` with one order that agrees with this.
    #[inline]
    pub fn complete(&self, best_first: &mut [usize]) {
        for (job, slot) in best_first.iter_mut().enumerate() {
            *slot = job;
        }
        // A job has all the betters of each of its betters, and so more than any of them.
        let counts = self.betters.map(Positions::count_ones);
        best_first.sort_by_key(|&job| counts[job]);
    }

    /// Narrows this to the orders in which `winner` is the best of `jobs`. The orders that are
    /// thereby lost go to `others`, split by which job is the best in them.
    #[inline]
    pub fn split(&mut self, winner: usize, jobs: Positions, others: &mut Vec<Self>) {
        let mut was_open = false;
        for loser in members(jobs & !(1 << winner)) {
            let could_win = self.betters[loser] & jobs == 0;
            if could_win {
                others.push(self.with_best(loser, jobs));
                was_open = true;
            }
        }
        if was_open {
            *self = self.with_best(winner, jobs);
        }
    }

    /// Puts `best` and its betters above the other `jobs`, and above all that are below those.
    #[inline]
    fn with_best(mut self, best: usize, jobs: Positions) -> Self {
        let losers = jobs & !(1 << best);
        let above = self.betters[best] | 1 << best;
        for (job, betters) in self.betters.iter_mut().enumerate() {
            let is_below = (*betters | 1 << job) & losers != 0;
            *betters |= if is_below { above } else { 0 };
        }
        self
    }

    /// Lists each set that is the best few jobs in some order that agrees with this one, as
    /// `best_first` does. Those are the sets that hold all the betters of their members.
    ///
    /// The empty set comes first and the whole set last, and each comes after its subsets.
    #[inline]
    pub fn list_top_sets(&self, best_first: &[usize], sets: &mut Vec<TopSet>) {
        sets.clear();
        sets.push(TopSet::default());
        for &job in best_first {
            for index in 0..sets.len() {
                let smaller = sets[index].jobs;
                if self.betters[job] & !smaller == 0 {
                    sets.push(TopSet {
                        jobs: smaller | 1 << job,
                        last_job: job as u16,
                        without_last: index as u16,
                    });
                }
            }
        }
    }
}

/// The jobs that have the high value at a corner.
#[derive(Clone, Copy, Default)]
pub(super) struct TopSet {
    pub jobs: Positions,
    last_job: u16,
    without_last: u16,
}

impl TopSet {
    /// The position of the job that was added last.
    #[inline]
    pub fn last_job(self) -> usize {
        self.last_job.into()
    }

    /// Where the list has this set without that job, so that a sum over it takes one addition.
    #[inline]
    pub fn without_last(self) -> usize {
        self.without_last.into()
    }
}

/// The number of orders that agree with a partial order, from the list of its top sets. Each order
/// is one way to go from the empty set to the whole, a job at a time.
pub(super) fn count_orders(top_sets: &[TopSet]) -> f64 {
    let whole = usize::from(top_sets[top_sets.len() - 1].jobs);
    let mut ways = vec![0.0; whole + 1];
    ways[0] = 1.0;
    for set in &top_sets[1..] {
        let jobs = usize::from(set.jobs);
        ways[jobs] = members(set.jobs).map(|job| ways[jobs ^ 1 << job]).sum();
    }
    ways[whole]
}
