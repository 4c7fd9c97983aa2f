//! `spare`, against reference answers, its guarantee and the exhaustive search.

use itertools::Itertools;
use storybound::algorithms::BuiltIn;
use storybound::ceilings::forest;
use storybound::search::Against;
use storybound::{Benchmark, Beta, Lengths, Monitor, Rational, bounds, run};

use crate::search::{sized, worst};
use crate::support::*;

const LENGTH_SETS: [&[u64]; 5] = [
    &[1, 2],
    &[1, 2, 3],
    &[1, 2, 3, 4],
    &[1, 4, 5],
    &[1, 2, 3, 5, 6],
];

/// The guarantee as a quotient of polynomials, which is not how the crate writes it.
fn low(k: u64, beta: &Beta) -> Rational {
    let [short, long] = [k - 1, k].map(|length| watched(beta, 0, length));
    &short * &long / (short * Rational::from(2) + long * Rational::from(k - 2))
}

/// The numbers come from a separate implementation in exact arithmetic.
#[test]
fn rewards_match_the_reference_answers() {
    type Jobs = &'static [(u64, u64, u64)];
    #[rustfmt::skip]
    let cases: [(u64, &str, Jobs, &str); 6] = [
        (3, "1/2", &[(2, 2, 3)], "783/1216"),
        (3, "1/2", &[(0, 2, 4), (1, 3, 6), (3, 2, 18), (4, 1, 54), (5, 2, 162), (7, 2, 243)],
            "547587/38912"),
        (3, "7/10", &[(0, 2, 3), (2, 1, 9), (3, 3, 9), (5, 3, 27), (6, 3, 243), (7, 3, 972)],
            "87796155695975081013/559000000000000000"),
        (4, "1/2", &[(0, 1, 4), (2, 1, 6), (3, 3, 18), (4, 1, 54), (5, 4, 243), (6, 3, 729)],
            "17216493/950272"),
        (6, "3/5", &[(2, 5, 3)], "1749577342392/1798583984375"),
        (6, "3/5", &[(0, 3, 3), (2, 5, 3), (3, 3, 27), (4, 3, 54), (5, 1, 162), (6, 5, 729)],
            "94281589827647168815616/2195537090301513671875"),
    ];
    for (k, text, jobs, expected) in cases {
        let outcome = run_one(BuiltIn::Spare, &instance(jobs), &beta(text), &[k], None);
        assert_eq!(exact(&outcome.algorithms[0].reward), number(expected));
    }
}

/// The engine would refuse a job that starts twice, or on a busy machine.
#[test]
fn it_keeps_its_guarantee_on_random_instances() {
    let mut random = seeded(32);
    for lengths in LENGTH_SETS.into_iter().cycle().take(100) {
        let instance = any_instance(&mut random, 12, 14, lengths);
        let beta = any_beta(&mut random);
        let set = Lengths::new(lengths.iter().copied()).unwrap();
        let guarantee = low(set.longest(), &beta);
        assert_eq!(exact(&bounds::spare(&set, &beta).unwrap()), guarantee);
        let outcome = run_one(BuiltIn::Spare, &instance, &beta, lengths, None);
        let least = guarantee * unit_by_unit(instance.jobs(), &beta);
        assert!(exact(&outcome.algorithms[0].reward) >= least, "{instance}");
    }
}

#[test]
fn the_exhaustive_search_finds_just_its_guarantee() {
    let options = sized(3, 4).with_against(Against::Optimum(Benchmark::Preemptive));
    for (lengths, text) in LENGTH_SETS[1..4].iter().zip(["0.7", "1/2", "0.95"]) {
        let (k, beta) = (lengths[lengths.len() - 1], beta(text));
        let outcome = worst(BuiltIn::Spare, &lengths.iter().join(","), &beta, &options);
        assert_eq!(exact(&outcome.ratio), low(k, &beta));
        assert!(!outcome.counterexample);
    }
}

#[test]
fn it_is_the_best_known_guarantee_against_either_benchmark() {
    let (lengths, beta) = ("1,2,3".parse().unwrap(), beta("0.7"));
    for against in [Benchmark::Opt, Benchmark::Preemptive] {
        let mut options = forest::Options::default();
        (options.seconds, options.against) = (Some(0.0), against);
        let outcome = forest::search(&lengths, &beta, &options, &Monitor::default()).unwrap();
        assert_eq!(outcome.algorithm, BuiltIn::Spare);
        assert_eq!(exact(&outcome.guarantee), number("3723/5590"));
    }
}

#[test]
fn other_lengths_are_refused_by_name_and_vast_ones_at_once() {
    let options = run::Options::default().with_algorithms([BuiltIn::Spare]);
    let long_beta = format!("0.{}", "3".repeat(900));
    for (jobs, text, code, words) in [
        (
            [(0, 5, 1), (1, 3, 1)],
            "1/2",
            2,
            "spare accepts only lengths 1,4,5, not 3",
        ),
        ([(0, 10_000_000, 1); 2], "1/2", 3, "10000 outcomes"),
        ([(0, 99, 1); 2], &long_beta, 3, "a shorter β"),
    ] {
        let error = run::compare(&instance(&jobs), &beta(text), &options).unwrap_err();
        assert_eq!(error.exit_code(), code, "{error}");
        assert!(error.to_string().contains(words), "{error}");
    }
}
