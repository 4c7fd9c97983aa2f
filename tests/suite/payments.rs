//! Payments, against Myerson's integral, VCG and figures from a separate program.

use itertools::Itertools;
use rand::Rng;
use storybound::algorithms::{Action, BuiltIn, Contender};
use storybound::incentives::Pricing;
use storybound::{Beta, Instance, Job, Lengths, Monitor, Rational, Result, Schedule, run};

use crate::support::*;

pub fn priced(
    algorithm: impl Into<Contender>,
    instance: &Instance,
    beta: &Beta,
    lengths: &[u64],
) -> Result<Pricing> {
    let options = run::Options::default()
        .with_algorithms([algorithm])
        .with_lengths(Lengths::new(lengths.iter().copied())?);
    let mut outcome = run::price(instance, beta, &options, &Monitor::default())?;
    Ok(outcome.algorithms.remove(0).pricing.unwrap())
}

pub fn with_report(instance: &Instance, position: usize, report: Job) -> Instance {
    let mut jobs = instance.jobs().to_vec();
    jobs[position] = report;
    Instance::new(jobs).unwrap()
}

/// The expected time of a job's first `ads` ads.
pub fn time_in(schedule: &Schedule, position: usize, ads: u64, beta: &Beta) -> Rational {
    let own = schedule.slots().iter().filter(|slot| slot.job == position);
    total(own.map(|slot| &slot.probability * watched(beta, slot.start, ads.min(slot.length))))
}

#[test]
fn times_and_payments_are_those_of_a_separate_program() {
    let three = instance(&[(0, 3, 1), (1, 3, 10), (1, 1, 5)]);
    let ties = instance(&[(0, 1, 2), (0, 1, 1), (1, 1, 1), (2, 1, 1), (3, 1, 1)]);
    for (algorithm, instance, expected) in [
        (BuiltIn::Greedy, &three, "7/4 0, 7/32 35/64, 1/64 0"),
        (
            BuiltIn::Phase,
            &three,
            "469/768 0, 49/96 1127/768, 7/192 7/256",
        ),
        (
            BuiltIn::Eager,
            &three,
            "469/768 0, 49/96 1127/768, 37/192 7/384",
        ),
        (
            BuiltIn::Eager,
            &ties,
            "1 15/16, 1/2 7/16, 1/4 3/16, 1/8 1/16, 1/16 0",
        ),
    ] {
        let pricing = priced(algorithm, instance, &beta("1/2"), &[1, 3]).unwrap();
        let jobs = pricing.payments.iter();
        let mut shown = jobs.map(|job| format!("{} {}", exact(&job.time), exact(&job.payment)));
        assert_eq!(shown.join(", "), expected, "{algorithm}");
    }
}

#[test]
fn phase_charges_c_times_what_vcg_does() {
    let mut random = seeded(1);
    for (lengths, lags) in [(&[1, 3][..], 3), (&[1, 2, 3], 6)] {
        for _ in 0..60 {
            let (instance, beta) = (
                any_instance(&mut random, 7, 8, lengths),
                any_beta(&mut random),
            );
            let pricing = priced(BuiltIn::Phase, &instance, &beta, lengths).unwrap();
            let with_all = unit_by_unit(instance.jobs(), &beta);
            for (position, job) in instance.jobs().iter().enumerate() {
                let mut others = instance.jobs().to_vec();
                others[position] = Job::new(job.arrival(), job.length(), 0).unwrap();
                let loss = tight(lags, &beta) * (unit_by_unit(&others, &beta) - &with_all);
                let found = &pricing.payments[position];
                assert_eq!(
                    exact(&found.payment),
                    loss + job.value() * exact(&found.time)
                );
            }
        }
    }
}

/// Runs every bid that matters on an instance of its own: each value, and one in each gap.
#[test]
fn payments_and_monotonicity_follow_from_plain_runs_at_every_bid() {
    let levels = [0, 1, 2, 3, 5, 40, 41].map(Rational::from);
    // Its probabilities are no whole shares, and it favours low bids.
    let fickle = rule(|turn| match turn.uniform(19) {
        0..10 => Action::Start(turn.pending().last().unwrap()),
        _ => Action::Start(turn.best()),
    });
    let mut algorithms: Vec<Contender> = BuiltIn::ALL.iter().map(|&it| it.into()).collect();
    algorithms.push(fickle.into());
    let (mut random, mut failures) = (seeded(2), 0);
    for algorithm in algorithms.iter().cycle().take(12 * algorithms.len()) {
        let mut jobs = any_instance(&mut random, 4, 5, &[1, 3]).jobs().to_vec();
        // A second positive value lets any job bid 0.
        jobs.push(Job::new(random.random_range(0..5), 1, 2).unwrap());
        let (instance, beta) = (Instance::new(jobs).unwrap(), any_beta(&mut random));
        let pricing = priced(algorithm.clone(), &instance, &beta, &[1, 3]).unwrap();
        let mut is_monotone = true;
        for (position, job) in instance.jobs().iter().enumerate() {
            let time_at = |bid: &Rational| {
                let report = Job::new(job.arrival(), job.length(), bid.clone()).unwrap();
                let reports = with_report(&instance, position, report);
                let outcome = run_one(algorithm.clone(), &reports, &beta, &[1, 3], None);
                let schedule = outcome.algorithms[0].schedule.as_ref().unwrap();
                time_in(schedule, position, job.length(), &beta)
            };
            let (mut times, mut integral) = (Vec::new(), Rational::ZERO);
            for (low, high) in levels.iter().tuple_windows() {
                let between = time_at(&((low + high) / Rational::from(2)));
                if high <= job.value() {
                    integral += (high - low) * &between;
                }
                times.extend([time_at(low), between]);
            }
            is_monotone &= times.is_sorted();
            let (found, time) = (&pricing.payments[position], time_at(job.value()));
            assert_eq!(exact(&found.time), time);
            assert_eq!(exact(&found.payment), job.value() * time - integral);
        }
        assert_eq!(pricing.monotone, Some(is_monotone), "{instance}");
        let payments = pricing.payments.iter().map(|job| exact(&job.payment));
        assert_eq!(exact(&pricing.revenue), total(payments));
        failures += u32::from(!is_monotone);
    }
    assert!(failures > 0);
}

/// The lemma behind the bill. One seed gives one lag, whatever the reports.
#[test]
fn under_each_draw_the_truth_starts_no_later() {
    let mut random = seeded(3);
    for seed in 0..900 {
        let cases = [
            (BuiltIn::Greedy, &[1, 2, 3][..]),
            (BuiltIn::Phase, &[1, 2, 4]),
            (BuiltIn::Eager, &[1, 3]),
        ];
        let (algorithm, lengths) = cases[seed as usize % cases.len()];
        let truth = any_instance(&mut random, 7, 8, lengths);
        let job = &truth.jobs()[0];
        let (mut arrival, mut length) = (job.arrival(), job.length());
        if algorithm != BuiltIn::Eager {
            arrival += random.random_range(0..3);
            length = length.max(lengths[random.random_range(0..lengths.len())]);
        }
        let bid = job.value() / Rational::from(random.random_range(1..5));
        let lie = with_report(&truth, 0, Job::new(arrival, length, bid).unwrap());
        let start = |instance: &Instance| {
            let outcome = run_one(algorithm, instance, &beta("1/2"), lengths, Some(seed));
            let played = &outcome.algorithms[0];
            let schedule = played
                .sample
                .as_ref()
                .map_or(&played.schedule, |it| &it.schedule);
            let mut slots = schedule.as_ref().unwrap().slots().iter();
            slots.find(|slot| slot.job == 0).unwrap().start
        };
        assert!(start(&truth) <= start(&lie), "{algorithm}\n{truth}\n{lie}");
    }
}

#[test]
fn endless_waits_and_late_arrivals_get_enclosures() {
    let hesitant = rule(|turn| match turn.uniform(2) {
        0 => Action::Start(turn.best()),
        _ => Action::WaitUntil(turn.time() + 1),
    });
    let pair = instance(&[(0, 1, 5), (0, 1, 3)]);
    let winner = &priced(hesitant, &pair, &beta("1/2"), &[1])
        .unwrap()
        .payments[0];
    // The first start has the mean discount 2/3, and the second a third of that.
    assert!(winner.time.exact().is_none() && encloses(&winner.time, &number("2/3")));
    assert!(encloses(&winner.payment, &number("4/3")));
    assert!(winner.payment.upper() - winner.payment.lower() < 1e-12);

    let late = instance(&[(1 << 40, 1, 5), (1 << 40, 1, 3)]);
    let pricing = priced(BuiltIn::Fifo, &late, &beta("1/2"), &[1]).unwrap();
    assert_eq!(pricing.monotone, Some(true));
    assert!(pricing.revenue.upper() > 0.0 && pricing.revenue.upper() < 1e-300);
}

#[test]
fn too_much_work_is_refused_and_a_stop_is_heeded() {
    for (count, length) in [(2_001, 1), (1_000, 100)] {
        let jobs = (1..=count).map(|value| (0, length, value)).collect_vec();
        let error = priced(BuiltIn::Phase, &instance(&jobs), &beta("1/2"), &[1]).unwrap_err();
        assert_eq!(error.exit_code(), 3);
        assert!(error.to_string().contains("use fewer"), "{error}");
    }
    let stopped = Monitor::default();
    stopped.stop();
    let result = run::price(
        &instance(&[(0, 1, 1)]),
        &beta("1/2"),
        &Default::default(),
        &stopped,
    );
    assert_eq!(result.unwrap_err().exit_code(), 130);
}

#[test]
fn the_command_warns_of_a_false_bid_and_refuses_to_price_by_values() {
    let run = |jobs: &str, flags: &str| {
        let mut command = storybound();
        command.args(["run", "-", "-b", "0.9", "--payments", "--json"]);
        command.args(flags.split_whitespace());
        let output = command
            .write_stdin(format!("arrival,length,value\n{jobs}"))
            .output()
            .unwrap();
        let json: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
        (
            output.status.code(),
            json,
            String::from_utf8(output.stderr).unwrap(),
        )
    };
    let (code, json, warnings) = run("0,3,3\n2,1,2\n2,1,1\n", "-a a2,phase");
    assert_eq!((code, warnings.lines().count()), (Some(0), 1));
    assert!(warnings.contains("a2 is not monotone"), "{warnings}");
    assert_eq!(
        json["algorithms"]["a2"]["payments"][1]["time"]["exact"],
        "243/400"
    );

    let three_lengths = "0,2,1\n1,3,5\n1,1,2\n";
    let (code, _, refusal) = run(three_lengths, "-a hold");
    assert!(
        code == Some(2) && refusal.contains("hold: it reads values"),
        "{refusal}"
    );
    let (code, json, _) = run(three_lengths, "");
    assert_eq!(code, Some(0));
    assert!(json["algorithms"]["hold"]["payments"].is_null());
    assert!(json["algorithms"]["phase"]["payments"].is_array());
    assert!(json["skipped"].to_string().contains("payments of hold"));
}
