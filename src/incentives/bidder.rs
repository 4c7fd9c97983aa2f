//! One job that changes its bid, while the others keep theirs.

use std::cmp::Reverse;

use super::{Starts, Stopwatch};
use crate::error::Result;
use crate::model::{Instance, Job};

/// A bid is named by the *rank* that it gives the job: the number of others that beat it.
pub(super) struct Bidder<'a> {
    jobs: &'a [Job],
    position: usize,
    /// The positions of the other jobs, best first.
    others: Vec<usize>,
    pub own_rank: usize,
    stopwatch: Stopwatch<'a>,
}

impl<'a> Bidder<'a> {
    pub fn new(instance: &'a Instance, position: usize, stopwatch: Stopwatch<'a>) -> Self {
        let mut others = instance.ranking().to_vec();
        let own_rank = others.iter().take_while(|&&at| at != position).count();
        others.remove(own_rank);
        Self {
            jobs: instance.jobs(),
            position,
            others,
            own_rank,
            stopwatch,
        }
    }

    /// The ranks from `first` on that some bid gives. The jobs between two of them have one value.
    pub fn ranks_from(&self, first: usize) -> Vec<usize> {
        let ranks = first..self.jobs.len();
        ranks.filter(|&rank| self.can_bid_for(rank)).collect()
    }

    /// Amid equal values, only the rule for ties can place the job.
    fn can_bid_for(&self, rank: usize) -> bool {
        let Some(&above) = self.others[..rank].last() else {
            return true;
        };
        let value = |at: usize| self.jobs[at].value();
        let in_a_tie = |at: usize| Reverse((self.jobs[at].arrival(), at));
        let loses_a_tie = in_a_tie(self.position) < in_a_tie(above);
        match self.others.get(rank) {
            Some(&below) if value(below) != value(above) => true,
            Some(&below) => loses_a_tie && in_a_tie(self.position) > in_a_tie(below),
            None => loses_a_tie || !value(above).is_zero(),
        }
    }

    /// The position of the best job that it beats at this rank.
    pub fn next_worse(&self, rank: usize) -> usize {
        self.others[rank]
    }

    pub fn starts_at(&mut self, rank: usize) -> Result<Starts> {
        self.starts_among_arrivals_by(u64::MAX, rank)
    }

    /// The starts at the rank `to`, given those at the better rank `from`.
    ///
    /// An online algorithm does not see the jobs that arrive after a start. So those need not be
    /// played, and to pass them changes nothing.
    pub fn starts_after_falling(
        &mut self,
        from: usize,
        to: usize,
        before: &Starts,
    ) -> Result<Starts> {
        let Some(deadline) = before.deadline() else {
            return self.starts_at(to);
        };
        let is_unseen = |&at: &usize| self.jobs[at].arrival() > deadline;
        if self.others[from..to].iter().all(is_unseen) {
            return Ok(before.clone());
        }
        if self.others.iter().any(is_unseen) {
            let starts = self.starts_among_arrivals_by(deadline, to)?;
            if starts.deadline().is_some_and(|time| time <= deadline) {
                return Ok(starts);
            }
        }
        self.starts_at(to)
    }

    fn starts_among_arrivals_by(&mut self, time: u64, rank: usize) -> Result<Starts> {
        let shape = |&at: &usize| (self.jobs[at].arrival(), self.jobs[at].length());
        let has_arrived = |&&at: &&usize| self.jobs[at].arrival() <= time;
        let (better, worse) = self.others.split_at(rank);
        let better = better.iter().filter(has_arrived);
        let worse = worse.iter().filter(has_arrived);
        let rank_in_play = better.clone().count();
        let order = better.chain([&self.position]).chain(worse);
        self.stopwatch.play(order.map(shape))?;
        Ok(self.stopwatch.starts(rank_in_play))
    }
}
