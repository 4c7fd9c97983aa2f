//! The two optima, which the checker trusts.

use good_lp::{Expression, ProblemVariables, Solution, SolverModel, variable};
use rand::Rng;
use storybound::algorithms::BuiltIn;
use storybound::{Instance, Job, Number, Rational};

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
            && outcome.opt.upper() <= outcome.preemptive.upper()
    );
    let phase = &outcome.algorithm("phase").unwrap().ratio_to_preemptive;
    assert!(encloses(phase, &tight(3, &beta("0.9999"))) && phase.upper() - phase.lower() < 1e-12);
}

fn is_narrow(number: &Number) -> bool {
    number.upper() - number.lower() <= 1e-9 * number.lower()
}

/// The reward of the schedule shown for `opt`, after checking that it is legal and leaves out no
/// job of any value.
fn reward_of_legal_schedule(outcome: &storybound::run::Outcome) -> f64 {
    let jobs = outcome.instance.as_ref().unwrap().jobs();
    let beta = outcome.beta.exact().to_f64().value();
    let mut has_run = vec![false; jobs.len()];
    let mut free_at = 0;
    let mut reward = 0.0;
    for slot in outcome.opt_schedule.as_ref().unwrap().slots() {
        let job = &jobs[slot.job];
        assert!(slot.start >= free_at.max(job.arrival()) && slot.length == job.length());
        assert!(!has_run[slot.job]);
        has_run[slot.job] = true;
        free_at = slot.start + slot.length;
        let watched = (beta.powf(slot.start as f64) - beta.powf(free_at as f64)) / (1.0 - beta);
        reward += job.value().to_f64().value() * watched;
    }
    assert!(
        jobs.iter()
            .zip(has_run)
            .all(|(job, ran)| ran || job.value().is_zero())
    );
    reward
}

/// Two jobs so late that they add under 1e-200, and so long that the exact search gives up.
fn with_hopeless_tail(head: &Instance) -> Instance {
    let tail = [Job::new(10_000, 1_000_000, 1), Job::new(10_001, 1, 2)].map(Result::unwrap);
    Instance::new([head.jobs(), &tail].concat()).unwrap()
}

#[test]
fn a_narrow_enclosure_holds_the_optimum_of_brute_force() {
    let mut random = seeded(5);
    for round in 0..300 {
        let lengths = [&[1, 3][..], &[2, 3], &[1, 2, 4, 5], &[1, 9]][round % 4];
        let head = any_instance(&mut random, 6, 3 + round as u64 % 20, lengths);
        let beta = any_beta(&mut random);
        let outcome = run_one(
            BuiltIn::Fifo,
            &with_hopeless_tail(&head),
            &beta,
            lengths,
            None,
        );
        let opt = brute_force_opt(head.jobs(), 0, &beta);
        assert!(
            !outcome.opt_is_optimal && is_narrow(&outcome.opt),
            "{head}β = {beta}"
        );
        assert!(encloses(&outcome.opt, &opt), "{head}β = {beta}");
        let shown = reward_of_legal_schedule(&outcome);
        assert!((shown / outcome.opt.lower() - 1.0).abs() < 1e-12);
    }
}

#[test]
fn a_thousand_jobs_are_enclosed_as_narrowly_as_those_that_matter() {
    let mut random = seeded(6);
    let mut jobs = Vec::new();
    for _ in 0..1000 {
        let length = [1, 3][random.random_range(0..2)];
        jobs.push((
            random.random_range(0..2000),
            length,
            random.random_range(1..999),
        ));
    }
    let opt_of = |jobs: &[_]| run_one(BuiltIn::Fifo, &instance(jobs), &beta("0.9"), &[3], None);
    let all = opt_of(&jobs);
    assert!(!all.opt_is_optimal && is_narrow(&all.opt), "{}", all.opt);
    assert!((reward_of_legal_schedule(&all) / all.opt.lower() - 1.0).abs() < 1e-12);
    // From time 400 on, less than 1e-14 can be earned.
    jobs.retain(|(arrival, ..)| *arrival < 400);
    let head = exact(&opt_of(&jobs).opt);
    assert!(Rational::try_from(all.opt.upper()).unwrap() >= head);
    assert!(Rational::try_from(all.opt.lower()).unwrap() <= head + number("1e-14"));
}

#[test]
fn a_late_job_matters_if_its_value_outweighs_the_discount() {
    let half = beta("1/2");
    let head = Instance::new(vec![
        Job::new(0, 3, 1).unwrap(),
        Job::new(1, 1, 1000).unwrap(),
        Job::new(100, 3, number("1e30")).unwrap(),
        Job::new(101, 1, number("1e33")).unwrap(),
    ])
    .unwrap();
    let opt = run_one(BuiltIn::Fifo, &with_hopeless_tail(&head), &half, &[3], None).opt;
    assert!(is_narrow(&opt) && encloses(&opt, &brute_force_opt(head.jobs(), 0, &half)));
}

#[test]
fn a_very_long_job_is_no_obstacle() {
    let jobs = instance(&[(0, 1_000_000, 1), (1, 1, 1000)]);
    let opt = run_one(BuiltIn::Fifo, &jobs, &beta("0.9"), &[2], None).opt;
    // Waiting earns 1000 β, and then β² / (1 − β) from the long job.
    assert!(
        is_narrow(&opt) && (opt.approx() - 908.1).abs() < 1e-9,
        "{opt}"
    );
}
