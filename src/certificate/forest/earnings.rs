//! What jobs earn, as whole multiples of one unit.

use super::nodes::Node;
use super::states::{Pending, State};
use crate::model::Beta;
use crate::number::{IBig, Rational, UBig, numerator_over};

pub(super) struct Earnings {
    /// `β^t`, times a constant that makes each of them whole.
    discounts: Vec<UBig>,
    value_denominator: UBig,
    pub unit: Rational,
}

impl Earnings {
    /// For jobs that end by `last_step`, and whose values are whole over `value_denominator`.
    pub fn new(beta: &Beta, last_step: u64, value_denominator: UBig) -> Self {
        let discounts = beta.whole_powers(last_step);
        let scale = Rational::from(&discounts[0] * &value_denominator);
        Self {
            discounts,
            value_denominator,
            unit: Rational::ONE / (scale * beta.complement()),
        }
    }

    fn whole(&self, value: &Rational) -> IBig {
        numerator_over(value, &self.value_denominator)
    }

    pub fn arrivals(&self, node: &Node) -> Vec<Pending> {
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

    /// What this value earns over `length` steps from `start`.
    pub fn of(&self, value: &IBig, start: u64, length: u64) -> IBig {
        let end = start + length;
        value * (&self.discounts[start as usize] - &self.discounts[end as usize])
    }

    /// What a move at `time` earns, if it starts a job.
    pub fn of_start(&self, started: Option<&Pending>, time: u64) -> IBig {
        started.map_or(IBig::ZERO, |job| self.of(&job.value, time, job.length))
    }

    /// The most that a state earns from `time` on, when only a flood is still to come. That is to
    /// run the jobs best first, until endless ones are the best.
    pub fn of_rest(&self, state: &State, time: u64, flood: Option<&Rational>) -> IBig {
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
        earned + floor * &self.discounts[time as usize]
    }
}
