//! `opt` in floats, for instances that are long but have few lengths.
//!
//! The exact search in `offline` proves its answer, and is too slow for thousands of instances.
//! This one sweeps through time. At each step it holds the schedules so far that leave the machine
//! free, and drops each that cannot end ahead of another. If too many remain it drops more, and
//! adds up what that may have cost.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::discount::{Discount, NEGLIGIBLE};
use super::prefix::{Prefix, Queued, arrivals};
use crate::model::Instance;
use crate::number::to_float;
use crate::offline::preemptive_schedule;

/// The most schedules to keep at one step.
const WIDTH: usize = 64;
/// After comparing this many queued jobs, in about a fifth of a second, the sweep keeps only one
/// schedule at each step. The steps that matter most are behind it by then.
const BUDGET: u64 = 50_000_000;

/// `opt` lies between these two, up to rounding.
#[derive(Clone, Copy, Default)]
pub(super) struct Optimum {
    /// The reward of the best schedule found.
    pub found: f64,
    pub at_most: f64,
}

impl Optimum {
    pub fn of(instance: &Instance, discount: Discount) -> Self {
        Self::within(BUDGET, instance, discount)
    }

    fn within(budget: u64, instance: &Instance, discount: Discount) -> Self {
        let mut optimum = Sweep::new(budget, discount).run(&arrivals(instance, discount));
        if optimum.is_enclosed() {
            optimum.at_most = optimum.at_most.min(preemptive(instance, discount));
        }
        optimum
    }

    /// Whether the two ends differ by more than a negligible share.
    pub fn is_enclosed(self) -> bool {
        self.at_most > self.found * (1.0 + NEGLIGIBLE)
    }
}

fn preemptive(instance: &Instance, discount: Discount) -> f64 {
    let mut reward = 0.0;
    for slot in preemptive_schedule(instance).slots() {
        let value = to_float(instance.jobs()[slot.job].value());
        reward += value * discount.reward(slot.start, slot.length);
    }
    reward
}

struct Sweep {
    discount: Discount,
    budget: u64,
    /// The prefixes that are still in the running, by the step at which they end.
    open: BTreeMap<u64, Vec<Prefix>>,
}

impl Sweep {
    fn new(budget: u64, discount: Discount) -> Self {
        Self {
            discount,
            budget,
            open: BTreeMap::new(),
        }
    }

    fn run(mut self, jobs: &[Queued]) -> Optimum {
        // Giving up this share at every step still leaves the total negligible.
        let tolerance = NEGLIGIBLE / (jobs[jobs.len() - 1].arrival + 2) as f64;
        let mut found: f64 = 0.0;
        let mut given_up = 0.0;
        self.advance(Prefix::default(), jobs, jobs[0].arrival);
        while let Some((time, mut prefixes)) = self.open.pop_first() {
            let now = self.discount.at(time);
            let future = &jobs[jobs.partition_point(|job| job.arrival <= time)..];
            if future.is_empty() {
                let rewards = prefixes.iter().map(|prefix| prefix.finished(now));
                found = rewards.fold(found, f64::max);
                continue;
            }
            given_up += self.thin_out(&mut prefixes, now, tolerance);
            for prefix in prefixes {
                self.extend(prefix, future, time, now);
            }
        }
        Optimum {
            found,
            at_most: found + given_up,
        }
    }

    /// Drops prefixes, and returns the most by which one of them could have beaten those kept.
    fn thin_out(&mut self, prefixes: &mut Vec<Prefix>, now: f64, tolerance: f64) -> f64 {
        // A prefix that is sure to beat another comes before it. Positive floats order as their bits.
        prefixes.sort_by_cached_key(|prefix| Reverse(prefix.finished(now).to_bits()));
        let harmless = tolerance * prefixes[0].earned;
        let width = if self.budget > 0 { WIDTH } else { 1 };
        let mut given_up: f64 = 0.0;
        for prefix in std::mem::take(prefixes) {
            let leads = prefixes.iter().map(|kept| prefix.lead_over(kept, now));
            let lead = leads.fold(f64::INFINITY, f64::min);
            let compared = prefixes.len() * (prefix.pending.len() + 1);
            self.budget = self.budget.saturating_sub(compared as u64);
            if lead > harmless && prefixes.len() < width {
                prefixes.push(prefix);
            } else {
                given_up = given_up.max(lead);
            }
        }
        given_up
    }

    /// Starts the first job of each queue, or waits for the next arrival if no job fits before it.
    fn extend(&mut self, prefix: Prefix, future: &[Queued], time: u64, now: f64) {
        let mut first = 0;
        for queue in prefix.queues() {
            let mut longer = prefix.clone();
            let job = longer.pending.remove(first);
            longer.earned += now * job.worth;
            self.advance(longer, future, time + job.length);
            first += queue.len();
        }
        let next_arrival = future[0].arrival;
        let shortest = prefix.pending.first();
        if shortest.is_none_or(|job| time + job.length > next_arrival) {
            self.advance(prefix, future, next_arrival);
        }
    }

    /// Files the prefix under `time`, with the jobs that arrive up to then.
    fn advance(&mut self, mut prefix: Prefix, future: &[Queued], time: u64) {
        for job in future.iter().take_while(|job| job.arrival <= time) {
            prefix.add(*job);
        }
        self.open.entry(time).or_default().push(prefix);
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;
    use crate::model::Beta;
    use crate::offline::Benchmark;
    use crate::simulate::traffic::Traffic;
    use crate::work::Work;

    const ROUNDING: f64 = 1e-12;

    /// Instances with ties, worthless jobs and dominant ones, in light and heavy traffic.
    fn instances(steps: u64) -> Vec<Instance> {
        let laws = ["lognormal:1", "0,1,1,3", "pareto:1.1"];
        let cases = iproduct!(["1,5", "2,3", "1,2,3,7"], laws, [0.6, 1.8], 0..8);
        let instance = |(seed, (lengths, values, load, run)): (u64, (&str, &str, f64, u64))| {
            let traffic = Traffic {
                log: None,
                mix: &lengths.parse().unwrap(),
                values: &values.parse().unwrap(),
                steps,
                seed,
            };
            traffic.instance(load, run).unwrap()
        };
        (0..).zip(cases).filter_map(instance).collect()
    }

    #[test]
    fn it_agrees_with_the_exact_search() {
        for (instance, beta) in iproduct!(instances(24), ["0.5", "0.95"]) {
            let beta: Beta = beta.parse().unwrap();
            let exact = Benchmark::Opt.exact_reward(&instance, &beta, &mut Work::for_one());
            let exact = to_float(&(exact.unwrap() * beta.pow(instance.origin())));
            let optimum = Optimum::of(&instance, Discount::new(&beta));
            assert!(optimum.found <= exact * (1.0 + ROUNDING), "{instance}");
            assert!(optimum.at_most >= exact * (1.0 - ROUNDING), "{instance}");
            assert!(!optimum.is_enclosed(), "{instance}");
        }
    }

    #[test]
    fn without_a_budget_it_misses_some_optima_and_still_encloses_them() {
        let discount = Discount::new(&"0.95".parse().unwrap());
        let mut missed = 0;
        for instance in instances(60) {
            let full = Optimum::of(&instance, discount);
            let hasty = Optimum::within(0, &instance, discount);
            assert!(hasty.found <= full.at_most * (1.0 + ROUNDING), "{instance}");
            assert!(hasty.at_most >= full.found * (1.0 - ROUNDING), "{instance}");
            missed += usize::from(hasty.found < full.found * (1.0 - NEGLIGIBLE));
        }
        assert!(missed > 0);
    }
}
