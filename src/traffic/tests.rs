//! The sweep against answers that were worked out elsewhere, and against value iteration.

use std::collections::HashMap;

use itertools::Itertools;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::model::{Arrivals, Kind, Model};
use crate::model::{Beta, Lengths};
use crate::monitor::Monitor;
use crate::number::{Enclosure, Rational, fraction, parse_rational, to_float};

/// Equally likely batches, in which each letter from `a` on is a job of that kind.
fn model(beta: &str, kinds: &[(u64, u64)], batches: &[&str]) -> Model {
    let chance = fraction(1, batches.len() as u64);
    let lengths = Lengths::new(kinds.iter().map(|kind| kind.0)).unwrap();
    let kinds = kinds.iter().zip('a'..).map(|(&(length, value), letter)| {
        let holders = (0..).zip(batches);
        let holders = holders.flat_map(|(at, batch)| batch.matches(letter).map(move |_| at));
        let batches = holders.collect_vec();
        Kind {
            length,
            value: value.into(),
            rate: &chance * Rational::from(batches.len()),
            batches,
        }
    });
    let (kinds, numbers) = (kinds.collect(), batches.len());
    let beta: Beta = beta.parse().unwrap();
    Model::new(
        &beta,
        &lengths,
        kinds,
        Arrivals::Batches { numbers, chance },
    )
    .unwrap()
}

#[test]
fn the_enclosures_lie_within_those_of_a_computation_in_fractions() {
    let (none, quarters) = ("", ["", "a", "b", "c"]);
    let rare = [vec![none; 17], vec!["a", "b", "c"]].concat();
    let mostly_long = [vec!["a"], vec!["b"; 9]].concat();
    let sparse = [vec![none; 4], vec!["a"], vec!["b"; 5]].concat();
    // The rewards of the best policy, greedy and `opt*`, each to within 1e-12.
    for (model, answers) in [
        (model("1/2", &[(1, 1)], &[none, none, "a"]), "2/3 2/3 2/3"),
        (
            model("1/2", &[(2, 1)], &[none, "a"]),
            "1.267949192431 1.267949192431 1.267949192431",
        ),
        (
            model("1/2", &[(1, 10), (3, 1)], &[none, "a", "b", "b"]),
            "5.268981018751 5.268981018751 6.164356190761",
        ),
        (
            model("1/2", &[(1, 100), (3, 1)], &mostly_long),
            "20 16.349347471451 21.8",
        ),
        (
            model("9/10", &[(1, 10), (3, 5), (1, 4)], &quarters),
            "55.904204773913 55.904204773913 56.711535600981",
        ),
        (
            model("1/2", &[(1, 30), (3, 5), (1, 4)], &quarters),
            "18.633005280709 18.611181701279 20.077370342774",
        ),
        (
            model("9/10", &[(5, 10), (1, 9), (5, 1)], &rare),
            "24.737364476641 24.737364476641 25.594437646920",
        ),
        (
            model("9/10", &[(1, 100), (5, 1)], &sparse),
            "100 92.025221252888 108.257054624058",
        ),
        (
            model("2/3", &[(1, 8), (2, 3), (3, 4)], &[none, none, "aab", "bc"]),
            "12.924405301516 12.924405301516 13.516605864860",
        ),
        (
            model("1/2", &[(1, 10), (3, 1)], &["aa", "b"]),
            "12.679491924311 11.394039956158 13.411542731880",
        ),
    ] {
        let found = model.enclosed_rewards(&Monitor::default()).unwrap();
        let found = [found.best, found.greedy, found.preemptive];
        for (found, answer) in found.into_iter().zip(answers.split(' ')) {
            let (answer, slack) = (parse_rational(answer).unwrap(), fraction(1, 10u64.pow(12)));
            assert!(
                found.lower() <= &answer + &slack && answer <= found.upper() + slack,
                "{answers}"
            );
            assert!(
                to_float(&(found.upper() - found.lower())) < 1e-10,
                "{answers}"
            );
        }
    }
}

#[test]
fn an_irrational_reward_is_strictly_inside_its_enclosure() {
    let rewards = model("1/2", &[(2, 1)], &["", "a"]).enclosed_rewards(&Monitor::default());
    let best = rewards.unwrap().best;
    // It is 3 − √3.
    let square = |end: Rational| (Rational::from(3) - end).sqr();
    assert!(square(best.upper()) < 3.into() && square(best.lower()) > 3.into());
}

/// Bellman's recursion over the backlog, for the steps that are left.
struct Bellman<'a> {
    beta: f64,
    kinds: &'a [(u64, u64)],
    batches: &'a [&'a str],
    known: HashMap<(u64, u64, Vec<u64>), f64>,
}

impl Bellman<'_> {
    /// Before a step's batch arrives, with the machine busy for so many more steps.
    fn value(&mut self, left: u64, busy: u64, backlog: Vec<u64>) -> f64 {
        let key = (left, busy, backlog);
        if left == 0 || self.known.contains_key(&key) {
            return self.known.get(&key).copied().unwrap_or(0.0);
        }
        let mut total = 0.0;
        for batch in self.batches {
            let jobs = key.2.iter().zip('a'..);
            let jobs =
                jobs.map(|(had, letter)| left.min(had + batch.matches(letter).count() as u64));
            let jobs = jobs.collect_vec();
            let mut best = self.beta * self.value(left - 1, busy.saturating_sub(1), jobs.clone());
            for kind in (0..jobs.len()).filter(|&kind| busy == 0 && jobs[kind] > 0) {
                let (length, value) = self.kinds[kind];
                let mut rest = jobs.clone();
                rest[kind] -= 1;
                let reward =
                    value as f64 * (1.0 - self.beta.powi(length as i32)) / (1.0 - self.beta);
                best = best.max(reward + self.beta * self.value(left - 1, length - 1, rest));
            }
            total += best / self.batches.len() as f64;
        }
        self.known.insert(key, total);
        total
    }
}

#[test]
fn the_best_reward_is_that_of_value_iteration() {
    const STEPS: u64 = 12;
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut beats_greedy = 0;
    for case in 0..12 {
        let mut kind = |most| (random.random_range(1..5), random.random_range(1..most));
        let kinds = [kind(60), kind(8), kind(8)];
        let batches = [["", "a", "bc"], ["b", "ac", "c"], ["", "aab", "c"]][case % 3];
        let mut bellman = Bellman {
            beta: 1.0 / 3.0,
            kinds: &kinds,
            batches: &batches,
            known: HashMap::new(),
        };
        let truncated = bellman.value(STEPS, 0, vec![0; 3]);
        let tail = 90.0 * bellman.beta.powi(STEPS as i32);
        let model = model("1/3", &kinds, &batches);
        let enclosed = model.enclosed_rewards(&Monitor::default()).unwrap();
        let estimated = model.estimated_rewards(&Monitor::default()).unwrap();
        for best in [Enclosure::estimate(enclosed.best), estimated.best] {
            assert!((-1e-12..tail).contains(&(best - truncated)), "{kinds:?}");
        }
        beats_greedy += usize::from(estimated.best > estimated.greedy + tail);
    }
    assert!(beats_greedy >= 3, "{beats_greedy}");
}
