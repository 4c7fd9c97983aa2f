//! Searches over values from 1 to R.

use std::iter::repeat_n;

use itertools::Itertools;
use storybound::algorithms::{Action, BuiltIn, Contender};
use storybound::search::{Against, Method, Options, Outcome};
use storybound::{Benchmark, Beta, Instance, Job, Rational, bounds};

use crate::search::{sized, worst};
use crate::support::*;

const LENGTHS: [u64; 2] = [1, 3];

fn within(spread: &str, options: Options) -> Options {
    options.with_spread(spread.parse().unwrap())
}

fn ratio(algorithm: &Contender, against: &Against, jobs: &[Job], beta: &Beta) -> Rational {
    let instance = Instance::new(jobs.to_vec()).unwrap();
    let reward = |algorithm: &Contender| {
        exact(&run_one(algorithm.clone(), &instance, beta, &LENGTHS, None).algorithms[0].reward)
    };
    let theirs = match against {
        Against::Optimum(Benchmark::Opt) => brute_force_opt(jobs, 0, beta),
        Against::Algorithm(other) => reward(other),
        _ => unit_by_unit(jobs, beta),
    };
    reward(algorithm) / theirs
}

/// Every list of jobs before time 3, in every order of values, with each value near 1, near the
/// middle or near R. With R = 1 they are all ties.
fn grid(count: usize, spread: &Rational) -> Vec<Vec<Job>> {
    let shapes = (0..3).cartesian_product(LENGTHS);
    let shapes = repeat_n(shapes, count).multi_cartesian_product();
    let shares = ["0", "0.4", "0.9999999"].map(number);
    let shares = shares.iter().combinations_with_replacement(count);
    let jobs = |(shapes, shares): (Vec<(u64, u64)>, Vec<&Rational>)| {
        let job = |at: usize| {
            let share = shares[at] + number("1e-8") * Rational::from(at);
            let value = Rational::ONE + (spread - Rational::ONE) * share;
            Job::new(shapes[at].0, shapes[at].1, value).unwrap()
        };
        (0..count).map(job).collect()
    };
    shapes.cartesian_product(shares).map(jobs).collect()
}

fn assert_keeps_to_the_spread(outcome: &Outcome) {
    let allowed = Rational::ONE..=outcome.spread.as_ref().unwrap().exact().clone();
    let mut values = outcome.witness.jobs().iter().map(Job::value);
    assert!(values.all(|value| allowed.contains(value)), "{outcome}");
    let excess = exact(&outcome.witness_ratio) / exact(&outcome.ratio) - Rational::ONE;
    assert!(
        excess >= Rational::ZERO && excess < number("1e-9"),
        "{outcome}"
    );
}

#[test]
fn the_exhaustive_search_agrees_with_brute_force() {
    // It is hurt by an order that equal values never have.
    let startled = rule(|turn| match turn.arrived() {
        [first, .., last] if last > first && turn.time() < 6 => Action::WaitUntil(6),
        _ => Action::Start(turn.best()),
    });
    let opt = Against::Optimum(Benchmark::Opt);
    let preemptive = Against::Optimum(Benchmark::Preemptive);
    let cases: [(Contender, _, _); 7] = [
        (BuiltIn::Greedy.into(), opt.clone(), "10"),
        (BuiltIn::Greedy.into(), preemptive, "10/3"),
        (BuiltIn::Fifo.into(), opt.clone(), "1.5"),
        (BuiltIn::Residue.into(), opt.clone(), "4"),
        (
            BuiltIn::Greedy.into(),
            Against::Algorithm(BuiltIn::Eager.into()),
            "7",
        ),
        (startled.clone().into(), opt.clone(), "2"),
        (startled.into(), opt, "1"),
    ];
    let beta = beta("2/3");
    for (algorithm, against, spread) in cases {
        let options = within(spread, sized(3, 3)).with_against(against.clone());
        let outcome = worst(algorithm.clone(), "1,3", &beta, &options);
        assert_keeps_to_the_spread(&outcome);
        let mut ratios = Vec::new();
        for (infimum, count) in outcome.by_jobs.as_ref().unwrap().iter().zip_eq(1..4) {
            let instances = grid(count, &number(spread));
            ratios.extend(
                instances
                    .iter()
                    .map(|jobs| ratio(&algorithm, &against, jobs, &beta)),
            );
            let excess = ratios.iter().min().unwrap() - exact(infimum.as_ref().unwrap());
            assert!(
                excess >= Rational::ZERO && excess < number("1e-6"),
                "{outcome}"
            );
        }
    }
}

#[test]
fn greedy_falls_toward_its_formula_and_never_below() {
    let beta = beta("1/2");
    let outcome = worst(BuiltIn::Greedy, "1,3", &beta, &within("10", sized(6, 2)));
    let formula = exact(&outcome.guarantee.as_ref().unwrap().ratio);
    assert_eq!(formula, number("17/44"));
    let excess = exact(&outcome.ratio) - formula;
    assert!(
        excess > Rational::ZERO && excess < number("1e-3"),
        "{outcome}"
    );
    assert!(outcome.to_string().contains("still fell with the last job"));
}

#[test]
fn greedy_keeps_its_formula_of_the_preemptive_optimum_with_any_lengths() {
    let mut random = seeded(1);
    for _ in 0..300 {
        let beta = any_beta(&mut random);
        let drawn = any_instance(&mut random, 9, 8, &[1, 2, 4]);
        let raised =
            |job: &Job| Job::new(job.arrival(), job.length(), job.value() + Rational::ONE).unwrap();
        let jobs = drawn.jobs().iter().map(raised).collect_vec();
        let values = jobs.iter().map(Job::value).minmax().into_option().unwrap();
        let spread = storybound::Spread::new(values.1 / values.0).unwrap();
        let formula = exact(&bounds::greedy_spread(4, &beta, &spread).unwrap());
        let against = Against::Optimum(Benchmark::Preemptive);
        assert!(ratio(&BuiltIn::Greedy.into(), &against, &jobs, &beta) >= formula);
    }
}

#[test]
fn a_local_search_keeps_to_the_spread_however_narrow_or_wide() {
    let beta = beta("1/2");
    for spread in ["1", "1.000000000000001", "10/3", "1e400"] {
        let exhaustive = within(spread, sized(3, 3));
        let local = exhaustive.clone().with_method(Method::Local).with_climbs(4);
        let [infimum, found] =
            [&exhaustive, &local].map(|options| worst(BuiltIn::Fifo, "1,3", &beta, options));
        assert_keeps_to_the_spread(&infimum);
        assert_keeps_to_the_spread(&found);
        assert!(!found.ratio.is_surely_below(&infimum.ratio));
        assert!(
            found.ratio.approx() < infimum.ratio.approx() + 1e-9,
            "{found}"
        );
        assert_keeps_to_the_spread(&worst(BuiltIn::Hold, "1,2,3", &beta, &local));
    }
}

#[test]
fn a_bad_spread_is_refused_with_what_to_write() {
    let refusals = [
        (
            "0.5",
            "--spread: '0.5' is below 1; give the greatest value over the least",
        ),
        ("-3", "is below 1"),
        ("ten", "--spread: 'ten' is not a finite number"),
        (
            "10 --method escalate",
            "or use --method exhaustive or local",
        ),
    ];
    for (arguments, advice) in refusals {
        let line = format!("search -a greedy -k 3 -b 0.5 --spread {arguments}");
        let refusal = storybound().args(line.split(' ')).assert().code(2);
        let message = String::from_utf8_lossy(&refusal.get_output().stderr);
        assert!(message.contains(advice), "{message}");
    }
}
