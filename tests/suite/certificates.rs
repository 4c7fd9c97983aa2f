//! The checker, against a plain minimax and against tampering.

use std::collections::BTreeMap;

use itertools::Itertools;
use rand::Rng;
use serde_json::{Value, json};
use storybound::certificate::{Certificate, Verdict};
use storybound::games::{Family, explore, theorem4};
use storybound::{Beta, Job, Rational};

use crate::support::*;

/// An arrival, a length, a value and a tier.
type Tiered = (u64, u64, u64, u64);

fn document(beta: &Beta, benchmark: &str, instances: &[(Rational, Vec<Tiered>)]) -> Value {
    let job = |&(arrival, length, value, tier): &Tiered| {
        json!({
            "arrival": arrival, "length": length, "value": value, "tier": tier,
        })
    };
    let instance = |(weight, jobs): &(Rational, Vec<Tiered>)| {
        let jobs = jobs.iter().map(job).collect_vec();
        json!({"weight": weight.to_string(), "jobs": jobs})
    };
    json!({
        "format": "storybound-certificate", "version": 1, "beta": beta.to_string(),
        "lengths": [1, 2, 3], "benchmark": benchmark, "bound": "1",
        "instances": instances.iter().map(instance).collect_vec(),
    })
}

fn verify(document: &Value) -> storybound::Result<Verdict> {
    Certificate::from_json(document.to_string().as_bytes())?.verify()
}

/// The best total from `time` on, over the instances that still look alike. It tries every move,
/// with real values and no shortcut. `stakes` are weight over benchmark.
fn minimax(
    stakes: &[(Rational, &[Job])],
    beta: &Beta,
    time: u64,
    free_at: u64,
    pending: &[Job],
) -> Rational {
    let mut alike: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (stake, jobs) in stakes {
        let arriving = jobs
            .iter()
            .filter(|job| job.arrival() == time)
            .map(|job| (job.length(), job.value().clone()));
        alike
            .entry(arriving.sorted().collect_vec())
            .or_default()
            .push((stake.clone(), *jobs));
    }
    total(alike.into_iter().map(|(arriving, stakes)| {
        let pending = [
            pending.to_vec(),
            arriving
                .into_iter()
                .map(|(length, value)| Job::new(0, length, value).unwrap())
                .collect(),
        ]
        .concat();
        let stake = total(stakes.iter().map(|(stake, _)| stake.clone()));
        if stakes
            .iter()
            .all(|(_, jobs)| jobs.iter().all(|job| job.arrival() <= time))
        {
            return stake * brute_force_opt(&pending, time.max(free_at), beta);
        }
        let start = |(at, job): (usize, &Job)| {
            let rest = [&pending[..at], &pending[at + 1..]].concat();
            &stake * job.value() * watched(beta, time, job.length())
                + minimax(&stakes, beta, time + 1, time + job.length(), &rest)
        };
        let starts = pending
            .iter()
            .enumerate()
            .filter(|_| free_at <= time)
            .map(start);
        starts.fold(
            minimax(&stakes, beta, time + 1, free_at, &pending),
            Rational::max,
        )
    }))
}

/// Instances that share their beginnings, with four tiers that may also fall.
fn any_family(random: &mut impl Rng) -> Vec<(Rational, Vec<Tiered>)> {
    let mut family: Vec<Vec<Tiered>> = vec![Vec::new()];
    for _ in 0..random.random_range(2..7) {
        let mut jobs = family[random.random_range(0..family.len())].clone();
        jobs.truncate(3);
        let last = jobs.iter().map(|job| job.0).max().unwrap_or(0);
        jobs.insert(
            0,
            (
                last + random.random_range(0..3),
                random.random_range(1..4),
                random.random_range(1..5),
                random.random_range(0..6) % 4,
            ),
        );
        family.push(jobs);
    }
    let weights = family[1..]
        .iter()
        .zip(0..)
        .map(|(_, at)| Rational::from(random.random_range(u8::from(at == 0)..5)))
        .collect_vec();
    let sum = total(weights.clone());
    weights
        .into_iter()
        .map(|weight| weight / &sum)
        .zip(family.split_off(1))
        .collect()
}

#[test]
fn the_best_reply_matches_a_plain_minimax_with_a_large_finite_m() {
    let mut random = seeded(9);
    for benchmark in ["opt", "preemptive"].into_iter().cycle().take(160) {
        let (family, beta) = (any_family(&mut random), any_beta(&mut random));
        let real = |&(arrival, length, value, tier): &Tiered| {
            Job::new(
                arrival,
                length,
                Rational::from(value) * power(&number("1e40"), tier),
            )
            .unwrap()
        };
        let jobs = family
            .iter()
            .map(|(_, jobs)| jobs.iter().map(real).collect_vec())
            .collect_vec();
        let optimum = |jobs: &[Job]| {
            if benchmark == "opt" {
                brute_force_opt(jobs, 0, &beta)
            } else {
                unit_by_unit(jobs, &beta)
            }
        };
        let stakes = family
            .iter()
            .zip(&jobs)
            .map(|((weight, _), jobs)| (weight / optimum(jobs), &jobs[..]))
            .collect_vec();
        let difference = exact(
            &verify(&document(&beta, benchmark, &family))
                .unwrap()
                .best_reply,
        ) - minimax(&stakes, &beta, 0, 0, &[]);
        assert!(
            -number("1e-25") < difference && difference < number("1e-25"),
            "{family:?} at {beta}"
        );
    }
}

#[test]
fn the_flow_lp_and_the_checker_agree_on_any_family() {
    let mut random = seeded(10);
    for _ in 0..60 {
        let (weighted, beta) = (any_family(&mut random), any_beta(&mut random));
        let file = document(&beta, "opt", &weighted);
        let family = Family::from_json(file.to_string().as_bytes()).unwrap();
        let outcome = explore::solve(
            &family,
            &"1,2,3".parse().unwrap(),
            &beta,
            Default::default(),
        )
        .unwrap();
        let solution = outcome.family.unwrap();
        assert!(
            solution.optimal && (solution.lp_estimate - outcome.ceiling.approx()).abs() < 1e-7,
            "{weighted:?} at {beta}"
        );
        assert!(exact(&outcome.ceiling) <= exact(&verify(&file).unwrap().best_reply));
    }
}

fn theorem4_document() -> Value {
    serde_json::from_str(&theorem4::certificate(3, &beta("1/2")).unwrap().to_json()).unwrap()
}

#[test]
fn a_certificate_survives_its_file_and_unknown_keys() {
    let certificate = theorem4::certificate(12, &beta("0.9")).unwrap();
    assert_eq!(
        Certificate::from_json(certificate.to_json().as_bytes()).unwrap(),
        certificate
    );
    let mut document = theorem4_document();
    (document["comment"], document["found_by"]) = (json!([[1]]), json!({}));
    assert_eq!(
        exact(&verify(&document).unwrap().best_reply),
        number("49/76")
    );
}

#[test]
fn tampering_makes_a_claim_false() {
    let changes = [
        ("/bound", json!("644736842105263/1000000000000000")),
        ("/beta", json!(0.51)),
        ("/instances/2/jobs/1/arrival", json!(3)),
        ("/instances/1/jobs/0/value", json!(2)),
    ];
    for (field, value) in changes {
        let mut document = theorem4_document();
        *document.pointer_mut(field).unwrap() = value;
        let verdict = verify(&document).unwrap();
        assert!(
            !verdict.valid && verdict.bound.is_surely_below(&verdict.best_reply),
            "{field}"
        );
    }
}

#[test]
fn a_malformed_certificate_is_named_by_its_field() {
    let faults = [
        ("/format", json!("other"), "format"),
        ("/version", json!(2), "version"),
        ("/beta", json!("1"), "beta"),
        ("/benchmark", json!("best"), "benchmark"),
        ("/lengths", json!([]), "lengths"),
        ("/bound", json!(null), "bound"),
        ("/instances", json!([]), "sum to '0'"),
        ("/instances/0/weight", json!("1/2"), "weights sum"),
        ("/instances/0/weight", json!("-9/19"), "instances[0].weight"),
        ("/instances/1/jobs", json!([]), "instances[1]"),
        (
            "/instances/1/jobs/1/length",
            json!(2),
            "instances[1], the length",
        ),
        (
            "/instances/1/jobs/1/value",
            json!(0),
            "instances[1].jobs[1].value",
        ),
        (
            "/instances/1/jobs/1/arrival",
            json!(1.5),
            "instances[1].jobs[1].arrival",
        ),
        (
            "/instances/1/jobs/1/tier",
            json!(-1),
            "instances[1].jobs[1].tier",
        ),
    ];
    for (field, value, named) in faults {
        let mut document = theorem4_document();
        *document.pointer_mut(field).unwrap() = value;
        let error = verify(&document).unwrap_err();
        assert!(
            error.exit_code() == 2 && error.to_string().contains(named),
            "{field}: {error}"
        );
    }
    let twice = theorem4_document()
        .to_string()
        .replacen('{', "{\"bound\": 0,", 1);
    assert!(
        Certificate::from_json(twice.as_bytes())
            .unwrap_err()
            .to_string()
            .contains("twice")
    );
}

#[test]
fn a_vast_game_is_refused_and_a_deep_one_is_checked() {
    let single = |jobs: Vec<Tiered>| {
        verify(&document(
            &beta("1/2"),
            "preemptive",
            &[(Rational::ONE, jobs)],
        ))
    };
    assert_eq!(
        single(vec![(0, 1, 1, 0), (1_000_000_000, 1, 1, 1)])
            .unwrap_err()
            .exit_code(),
        3
    );
    assert_eq!(
        single(
            (0..400)
                .map(|at| (at, 1 + at % 3, 1 + at * 37 % 101, 0))
                .collect()
        )
        .unwrap_err()
        .exit_code(),
        3
    );
    let far_apart = vec![
        (
            number("1/400"),
            vec![(0, 1, 3, 0), (2_500, 1, 5, 0), (4_990, 1, 7, 0)]
        );
        400
    ];
    assert_eq!(
        verify(&document(&beta("0.123456789012347"), "opt", &far_apart))
            .unwrap_err()
            .exit_code(),
        3
    );
    assert_eq!(
        exact(
            &single((0..4_000).map(|at| (at, 3, 1, at)).collect())
                .unwrap()
                .best_reply
        ),
        Rational::ONE
    );
}
