//! What the moves and the ends of a forest earn.

use super::nodes::Node;
use super::states::{Pending, State};
use crate::certificate::wholes::WholeRewards;
use crate::number::{IBig, Rational};

impl WholeRewards {
    pub(super) fn arrivals(&self, node: &Node) -> Vec<Pending> {
        let mut arrivals = Vec::new();
        for job in &node.jobs {
            arrivals.push(Pending {
                value: self.whole(&job.value),
                endless: job.endless,
                length: job.length,
            });
        }
        arrivals
    }

    /// What a move at `time` earns, if it starts a job.
    pub(super) fn of_start(&self, started: Option<&Pending>, time: u64) -> IBig {
        started.map_or(IBig::ZERO, |job| self.of(&job.value, time, job.length))
    }

    /// The most that a state earns from `time` on, when only a flood is still to come. That is to
    /// run the jobs best first, until endless ones are the best.
    pub(super) fn of_rest(&self, state: &State, time: u64, flood: Option<&Rational>) -> IBig {
        let endless = state.pending.iter().filter(|job| job.endless);
        let endless_values = endless.map(|job| job.value.clone());
        let flood = flood.map(|flood| self.whole(flood));
        let floor = endless_values.chain(flood).max().unwrap_or_default();

        let mut earned = IBig::ZERO;
        let mut time = time + state.busy;
        for job in state.pending.iter().take_while(|job| job.value > floor) {
            earned += self.of(&job.value, time, job.length);
            time += job.length;
        }
        earned + self.for_ever(&floor, time)
    }
}
