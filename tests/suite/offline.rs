//! The two optima, which the checker trusts.

use good_lp::{Expression, ProblemVariables, Solution, SolverModel, variable};
use rand::Rng;
use storybound::algorithms::BuiltIn;
use storybound::{Instance, Job};

use crate::support::*;

#[test]
fn the_optima_match_brute_force() {
    let mut random = seeded(2);
    for round in 0..400 {
        let lengths = [&[1, 3][..], &[2, 3], &[1, 2, 4, 5], &[4]][round % 4];
        let instance = any_instance(&mut random, 5 + round % 2, 3 + round as u64 % 12, lengths);
        let beta = any_beta(&mut random);
        let outcome = run_one(BuiltIn::Fifo, &instance, &beta, lengths, None);
        assert_eq!(
            exact(&outcome.opt),
            brute_force_opt(instance.jobs(), 0, &beta),
            "{instance}β = {beta}"
        );
        assert_eq!(
            exact(&outcome.preemptive),
            unit_by_unit(instance.jobs(), &beta),
            "{instance}"
        );
    }
}

fn integer_program(instance: &Instance, beta: f64) -> f64 {
    let horizon = instance.jobs().iter().map(Job::arrival).max().unwrap()
        + instance.jobs().iter().map(Job::length).sum::<u64>();
    let mut variables = ProblemVariables::new();
    let mut reward = Expression::from(0);
    let mut running = vec![Expression::from(0); horizon as usize];
    let mut once = Vec::new();
    for job in instance.jobs() {
        let mut starts = Expression::from(0);
        for start in job.arrival()..=horizon - job.length() {
            let chosen = variables.add(variable().binary());
            starts += chosen;
            for time in start..start + job.length() {
                running[time as usize] += chosen;
                reward += job.value().to_f64().value() * beta.powi(time as i32) * chosen;
            }
        }
        once.push(starts);
    }
    let limits = running.into_iter().chain(once).map(|sum| sum.leq(1));
    variables
        .maximise(reward.clone())
        .using(good_lp::microlp)
        .with_all(limits)
        .solve()
        .unwrap()
        .eval(reward)
}

#[test]
fn opt_matches_a_time_indexed_integer_program() {
    let mut random = seeded(3);
    for _ in 0..25 {
        let instance = any_instance(&mut random, 11, 14, &[1, 2, 4]);
        let opt = run_one(BuiltIn::Fifo, &instance, &beta("0.9"), &[4], None).opt;
        assert!(
            (exact(&opt).to_f64().value() - integer_program(&instance, 0.9)).abs() < 1e-7,
            "{instance}"
        );
    }
}

#[test]
fn idle_time_changes_no_ratio() {
    let ratios = |shift| {
        let outcome = storybound::run::compare(
            &instance(&[(shift, 3, 1), (shift + 1, 1, 1000)]),
            &beta("1/2"),
            &Default::default(),
        )
        .unwrap();
        outcome
            .algorithms
            .iter()
            .map(|algorithm| exact(&algorithm.ratio))
            .collect::<Vec<_>>()
    };
    assert_eq!(ratios(1_000_000_000), ratios(0));
    let apart = run_one(
        BuiltIn::Greedy,
        &instance(&[(0, 3, 1), (1, 1, 1000), (1_000_000_000, 3, 7)]),
        &beta("1/2"),
        &[3],
        None,
    );
    assert!(
        apart.opt_is_optimal
            && (apart.algorithms[0].ratio.approx() - 2028.0 / 8007.0).abs() < 1e-15
    );
}

#[test]
fn a_large_instance_gets_enclosures_that_respect_the_theory() {
    let mut random = seeded(4);
    let jobs: Vec<_> = (0..20_000)
        .map(|_| {
            (
                random.random_range(0..30_000),
                [1, 3][random.random_range(0..2)],
                random.random_range(1..999),
            )
        })
        .collect();
    let outcome =
        storybound::run::compare(&instance(&jobs), &beta("0.9999"), &Default::default()).unwrap();
    assert!(!outcome.opt_is_optimal && outcome.opt.exact().is_none() && outcome.instance.is_none());
    assert!(
        outcome.opt.lower() < outcome.opt.upper()
            && outcome.opt.upper() == outcome.preemptive.upper()
    );
    let phase = &outcome.algorithm("phase").unwrap().ratio_to_preemptive;
    assert!(encloses(phase, &tight(3, &beta("0.9999"))) && phase.upper() - phase.lower() < 1e-12);
}
