//! The algorithm of a guarantee file, run by the engine.

use std::collections::BTreeMap;

use rand::Rng;
use serde_json::Value;
use storybound::algorithms::{BuiltIn, Player};
use storybound::certificate::GuaranteeCertificate;
use storybound::{Beta, Instance, Rational, Schedule, run, search};

use crate::support::*;

fn player(document: &Value, beta: &Beta) -> Player {
    let certificate = GuaranteeCertificate::from_json(document.to_string().as_bytes()).unwrap();
    Player::designed(&certificate, beta).unwrap()
}

fn guarantee(player: &Player) -> Rational {
    exact(&player.profile().guarantee.as_ref().unwrap().ratio)
}

/// Each job tends to be better than the last and to arrive while that one runs.
fn any_nest(random: &mut impl Rng, jobs: usize) -> Instance {
    let mut arrival = 0;
    let job = |at: usize| {
        arrival += random.random_range(1..=2);
        let value = if random.random_bool(0.8) {
            10 + at as u64
        } else {
            random.random_range(1..15)
        };
        (
            arrival,
            [1, 2, 2, 3, 3, 3][random.random_range(0..6)],
            value,
        )
    };
    instance(&(0..jobs).map(job).collect::<Vec<_>>())
}

/// The probability of each job's each start.
type Starts = BTreeMap<(usize, u64), Rational>;

fn starts(schedule: &Schedule) -> Starts {
    let slots = schedule.slots().iter();
    slots
        .map(|slot| ((slot.job, slot.start), slot.probability.clone()))
        .collect()
}

/// The starts as the proof has them: a job's modes follow from those of the job that it interrupts,
/// and given its mode it follows that mode's plan. No lag is drawn, and Bayes' rule is not used.
fn starts_by_the_proof(document: &Value, instance: &Instance, preemptive: &Schedule) -> Starts {
    let modes = document["modes"].as_array().unwrap();
    let weight = |entry: &Value| number(entry["weight"].as_str().unwrap());
    let plan = |mode: usize, job: usize| {
        let mut plans = modes[mode]["plans"].as_array().unwrap().iter();
        plans
            .find(|plan| plan["length"] == instance.jobs()[job].length())
            .unwrap()
    };
    let mut starts = Starts::new();
    // Each job that is half done, with its units so far and the probability of each mode.
    let mut stack: Vec<(usize, u64, BTreeMap<usize, Rational>)> = Vec::new();
    for slot in preemptive.slots() {
        if stack.last().is_none_or(|top| top.0 != slot.job) {
            let mut drawn = BTreeMap::from([(0, Rational::from(u8::from(stack.is_empty())))]);
            if let Some((outer, done, outer_modes)) = stack.last() {
                for (&mode, probability) in outer_modes {
                    for entry in plan(mode, *outer)["then"][*done as usize - 1]
                        .as_array()
                        .unwrap()
                    {
                        let next = entry["mode"].as_u64().unwrap() as usize;
                        *drawn.entry(next).or_default() += probability * weight(entry);
                    }
                }
            }
            stack.push((slot.job, 0, drawn));
        }
        let (job, done, drawn) = stack.pop().unwrap();
        for (&mode, probability) in &drawn {
            for route in plan(mode, job)["routes"].as_array().unwrap() {
                if route["books"]
                    .as_u64()
                    .is_some_and(|unit| (done..done + slot.length).contains(&unit))
                {
                    let start = slot.start + route["lag"].as_u64().unwrap() - done;
                    *starts.entry((job, start)).or_default() += probability * weight(route);
                }
            }
        }
        if done + slot.length < instance.jobs()[job].length() {
            stack.push((job, done + slot.length, drawn));
        }
    }
    starts.retain(|_, probability| !probability.is_zero());
    starts
}

fn earned_by(job: usize, schedule: &Schedule, beta: &Beta) -> Rational {
    let slots = schedule.slots().iter().filter(|slot| slot.job == job);
    total(slots.map(|slot| &slot.probability * watched(beta, slot.start, slot.length)))
}

#[test]
fn on_deep_nests_each_job_starts_as_the_proof_says_and_earns_the_bound() {
    let mut random = seeded(41);
    for (name, jobs, cases) in [("mixtures", 5, 25), ("two-modes-1-2-3", 9, 40)] {
        let document = stored_document(name);
        for _ in 0..cases {
            let beta = any_beta(&mut random);
            let instance = any_nest(&mut random, jobs);
            let player = player(&document, &beta);
            let bound = guarantee(&player);
            let outcome = run_one(player, &instance, &beta, &[3], None);
            let preemptive = outcome.preemptive_schedule.unwrap();
            let schedule = outcome.algorithms[0].schedule.as_ref().unwrap();
            assert_eq!(
                starts(schedule),
                starts_by_the_proof(&document, &instance, &preemptive)
            );
            for job in 0..jobs {
                let due = &bound * earned_by(job, &preemptive, &beta);
                assert!(earned_by(job, schedule, &beta) >= due, "{name}: {instance}");
            }
        }
    }
}

#[test]
fn the_file_of_phase_plays_as_phase_does() {
    let mut random = seeded(42);
    for _ in 0..40 {
        let beta = any_beta(&mut random);
        let instance = any_instance(&mut random, 8, 10, &[1, 3]);
        let from_file = run_one(
            player(&stored_document("phase-k3"), &beta),
            &instance,
            &beta,
            &[3],
            None,
        );
        let built_in = run_one(BuiltIn::Phase, &instance, &beta, &[3], None);
        assert_eq!(
            from_file.algorithms[0].schedule,
            built_in.algorithms[0].schedule
        );
    }
}

#[test]
fn repeated_routes_and_modes_play_as_one() {
    const COPIES: usize = 300;
    let split = |entries: &mut Value| {
        let copies = entries.as_array().unwrap().iter().flat_map(|entry| {
            let mut copy = entry.clone();
            let share = number(entry["weight"].as_str().unwrap()) / Rational::from(COPIES);
            copy["weight"] = share.to_string().into();
            vec![copy; COPIES]
        });
        *entries = copies.collect();
    };
    let plain = stored_document("phase-k3");
    let mut repeated = plain.clone();
    let plan = &mut repeated["modes"][0]["plans"][1];
    split(&mut plan["routes"]);
    split(&mut plan["then"][0]);
    let half = beta("1/2");
    let nest = instance(&[(0, 3, 1), (1, 3, 2), (2, 3, 3)]);
    let schedule = |document: &Value| {
        let mut outcome = run_one(player(document, &half), &nest, &half, &[3], None);
        outcome.algorithms.remove(0).schedule.unwrap()
    };
    assert_eq!(schedule(&repeated), schedule(&plain));
}

#[test]
fn the_exhaustive_search_finds_the_bound_and_nothing_below() {
    let half = beta("1/2");
    let player = player(&stored_document("two-modes-1-2-3"), &half);
    let mut options = search::Options::default();
    options.jobs = Some(4);
    options.horizon = Some(4);
    let lengths = "1,2,3".parse().unwrap();
    let outcome = search::worst_case(
        &player.into(),
        &lengths,
        &half,
        &options,
        &Default::default(),
    )
    .unwrap();
    assert!(outcome.exhaustive && !outcome.counterexample);
    assert_eq!(exact(&outcome.ratio), number("27/50"));
}

#[test]
fn a_file_s_own_bound_is_never_taken_on_trust() {
    let boastful = player(&stored_document("invalid-bound-too-high"), &beta("0.9"));
    assert_eq!(guarantee(&boastful), number("5149/6000"));
}

#[test]
fn a_length_that_the_file_does_not_cover_is_named_with_its_row() {
    let refusal = storybound()
        .args("run - -b 0.5 -a tests/data/certificates/phase-k3.json".split(' '))
        .write_stdin("arrival,length,value\n0,3,1\n1,2,5\n")
        .assert()
        .code(2);
    let printed = String::from_utf8_lossy(&refusal.get_output().stderr);
    assert!(
        printed.contains("row 2") && printed.contains("not 2"),
        "{printed}"
    );
}

#[test]
fn a_nest_too_deep_for_an_exact_expectation_is_refused() {
    let beta = beta("0.9");
    let jobs: Vec<_> = (0..60).map(|at| (at, 3, at + 1)).collect();
    let mut options = run::Options::default();
    options.algorithms = vec![player(&stored_document("mixtures"), &beta).into()];
    let refusal = run::compare(&instance(&jobs), &beta, &options).unwrap_err();
    assert!(
        refusal.exit_code() == 3 && refusal.to_string().contains("fewer"),
        "{refusal}"
    );
}
