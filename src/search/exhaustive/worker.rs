//! One thread's loop: play a class of orders, screen its ratios in floats, settle in fractions.

use super::layouts::Layout;
use super::partial_order::{PartialOrder, TopSet};
use super::plays::{Halt, Plays};
use super::positions::{ByPosition, Positions, contains};
use super::screen::Screen;
use super::ties::{Signature, Ties};
use crate::error::Error;
use crate::monitor::Monitor;
use crate::number::{Rational, Real};
use crate::search::objective::{Denominator, Objective, Size};
use crate::search::ordered::{self, Ordered};

/// The lowest ratio that a worker has met so far, and where it first did.
pub(super) struct Worst {
    pub ratio: Real,
    /// The ratio, or the lower end of its enclosure if an algorithm was cut off.
    pub floor: Rational,
    pub layout: u64,
    pub ordered: Ordered,
}

/// A ratio in floats, with `opt*` in place of `opt`. That can only lower it.
#[derive(Clone, Copy, Default)]
struct Estimate {
    ours: f64,
    theirs: f64,
}

pub(super) struct Worker<'a> {
    objective: &'a Objective<'a>,
    plays: Plays<'a>,
    screen: Screen,
    ties: Ties,
    /// Each new worst, but only the last for each number of jobs. Layouts come fewest jobs first.
    pub records: Vec<Worst>,

    // These describe the latest play. They are kept between plays only to save allocations.
    top_sets: Vec<TopSet>,
    estimates: Vec<Estimate>,
    /// Places in `top_sets` of those whose ratio may be as low as the worst.
    suspects: Vec<usize>,
}

impl<'a> Worker<'a> {
    pub fn new(objective: &'a Objective<'a>, size: Size, monitor: &'a Monitor) -> Self {
        Self {
            objective,
            plays: Plays::new(objective, monitor),
            screen: Screen::new(objective, size),
            ties: Ties::new(objective),
            records: Vec::new(),
            top_sets: Vec::new(),
            estimates: Vec::new(),
            suspects: Vec::new(),
        }
    }

    /// Covers every order of the layout's values, and every number of top jobs.
    ///
    /// The partial orders in `uncovered` hold each order that is left exactly once. A round takes
    /// one of them, and plays one order in it. Each comparison in that play splits off the orders
    /// in which another job wins, and those go back on the list. What remains agrees with every
    /// comparison, so the algorithms cannot tell its orders apart, and the play stands for all.
    pub fn cover(&mut self, layout: &Layout) -> Result<(), Halt> {
        self.screen.take_up(layout);
        self.ties.take_up(layout);
        let mut lineup = ordered::lineup(&layout.jobs);
        let mut best_first = ByPosition::default();
        let best_first = &mut best_first[..layout.jobs.len()];
        let mut uncovered = vec![PartialOrder::of(layout)];
        while let Some(mut known) = uncovered.pop() {
            known.complete(best_first);
            self.plays
                .play(&mut lineup, best_first, &mut known, &mut uncovered)?;
            known.list_top_sets(best_first, &mut self.top_sets);
            self.find_suspects(best_first);
            if !self.suspects.is_empty() {
                self.settle_suspects(layout, best_first)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn find_suspects(&mut self, best_first: &[usize]) {
        let rewards = self.plays.rewards(&self.screen, best_first);
        let is_against_optimum = matches!(self.objective.denominator, Denominator::Optimum(_));
        self.estimates
            .resize(self.top_sets.len(), Estimate::default());
        self.suspects.clear();
        let Screen {
            low_value,
            extra_value,
            ..
        } = self.screen;
        if low_value > 0.0 {
            let all_theirs = if is_against_optimum {
                self.screen
                    .optimum(self.top_sets[self.top_sets.len() - 1].jobs)
            } else {
                rewards.theirs.iter().sum()
            };
            self.estimates[0] = Estimate {
                ours: low_value * rewards.ours.iter().sum::<f64>(),
                theirs: low_value * all_theirs,
            };
        }
        for (index, set) in self.top_sets.iter().enumerate().skip(1) {
            let smaller = self.estimates[set.without_last()];
            let ours = smaller.ours + extra_value * rewards.ours[set.last_job()];
            let theirs = if is_against_optimum {
                self.estimates[0].theirs + extra_value * self.screen.optimum(set.jobs)
            } else {
                smaller.theirs + extra_value * rewards.theirs[set.last_job()]
            };
            self.estimates[index] = Estimate { ours, theirs };
            if self.screen.is_suspect(ours, theirs) {
                self.suspects.push(index);
            }
        }
    }

    fn settle_suspects(&mut self, layout: &Layout, best_first: &[usize]) -> Result<(), Error> {
        let mut has_signatures = false;
        if let Some(starts) = self.plays.all_starts() {
            self.ties
                .take_up_play(starts, best_first, self.top_sets.len());
            has_signatures = true;
        }
        for at in 0..self.suspects.len() {
            let index = self.suspects[at];
            // Settling an earlier suspect may have lowered the worst.
            let Estimate { ours, theirs } = self.estimates[index];
            if !self.screen.is_suspect(ours, theirs) {
                continue;
            }
            let signature =
                has_signatures.then(|| self.ties.signature(index, &self.top_sets, layout));
            if !signature.is_some_and(|signature| self.ties.is_settled(signature)) {
                self.settle(layout, best_first, self.top_sets[index].jobs, signature)?;
            }
        }
        Ok(())
    }

    /// Works out the exact ratio with these top jobs.
    #[cold]
    fn settle(
        &mut self,
        layout: &Layout,
        best_first: &[usize],
        top: Positions,
        signature: Option<Signature>,
    ) -> Result<(), Error> {
        // The set holds the betters of all its jobs, so moving it to the front keeps the play.
        let mut order = best_first.to_vec();
        order.sort_by_key(|&position| !contains(top, position));
        let ordered = Ordered {
            jobs: order.iter().map(|&at| layout.jobs[at]).collect(),
            top: top.count_ones() as usize,
        };
        let relaxed = ordered.relaxed_ratio(self.objective)?;
        if self.is_new_worst(&relaxed) {
            let ratio = if self.objective.needs_opt() {
                ordered.ratio(self.objective)?
            } else {
                relaxed.clone()
            };
            self.offer(ratio, layout, ordered);
        }
        // A signature does not fix `opt`, so only the relaxed ratio speaks for all that share it.
        if let Some(signature) = signature
            && !self.is_new_worst(&relaxed)
        {
            self.ties.mark_settled(signature);
        }
        Ok(())
    }

    fn is_new_worst(&self, ratio: &Option<Real>) -> bool {
        let worst = self.records.last();
        ratio
            .as_ref()
            .is_some_and(|ratio| worst.is_none_or(|worst| ratio.lower() < worst.floor))
    }

    fn offer(&mut self, ratio: Option<Real>, layout: &Layout, ordered: Ordered) {
        if self.is_new_worst(&ratio)
            && let Some(ratio) = ratio
        {
            self.screen.lower_to(&ratio);
            self.records
                .pop_if(|worst| worst.ordered.jobs.len() == ordered.jobs.len());
            self.records.push(Worst {
                floor: ratio.lower(),
                ratio,
                layout: layout.index,
                ordered,
            });
        }
    }
}
