//! The search for lies, against plain runs and the verdicts of a separate program.

use std::sync::{Arc, OnceLock};

use itertools::{Itertools, iproduct};
use storybound::algorithms::{Action, BuiltIn, Contender};
use storybound::incentives::Lie;
use storybound::search::{self, Lies};
use storybound::{Instance, Job, Monitor, Rational};

use crate::payments::{priced, time_in, with_report};
use crate::support::*;

fn searched(
    algorithm: impl Into<Contender>,
    lengths: &str,
    at: &str,
    jobs: u64,
    horizon: u64,
) -> Lies {
    let options = search::Options::default()
        .with_jobs(jobs)
        .with_horizon(horizon);
    let (algorithm, lengths) = (algorithm.into(), lengths.parse().unwrap());
    let found = search::lies(
        &algorithm,
        &lengths,
        &beta(at),
        &options,
        &Monitor::default(),
    )
    .unwrap();
    if found.decided {
        assert_witnesses_replay(&algorithm, &found);
    }
    found
}

fn assert_witnesses_replay(algorithm: &Contender, found: &Lies) {
    let (beta, lengths) = (&found.search.beta, found.search.lengths.as_slice());
    for witness in &found.witnesses {
        let truth = &witness.instance.jobs()[witness.liar];
        let utility = |report: &Job| {
            let reports = with_report(&witness.instance, witness.liar, report.clone());
            let pricing = priced(algorithm.clone(), &reports, beta, lengths).unwrap();
            let bill = &pricing.payments[witness.liar];
            let useful = watched(beta, 0, truth.length().min(report.length()));
            let share = useful / watched(beta, 0, report.length());
            truth.value() * share * exact(&bill.time) - exact(&bill.payment)
        };
        assert_eq!(utility(truth), exact(&witness.honest.utility));
        assert_eq!(utility(&witness.report), exact(&witness.lying.utility));
        assert!(utility(truth) < utility(&witness.report));
    }
}

/// Each lie that pays, with its number of jobs and both useful times.
fn summary(found: &Lies) -> String {
    let mut lines = found.witnesses.iter().map(|it| {
        let (honest, lying) = (exact(&it.honest.useful_time), exact(&it.lying.useful_time));
        format!("{} {} {honest} {lying}", it.lie, it.instance.jobs().len())
    });
    lines.join(", ")
}

#[test]
fn the_verdicts_are_those_of_a_separate_program() {
    let a2_at_a_half = "arrival 2 1/8 1/4, cut 1 1/2 1, pad 3 1/4 1/3";
    let a2_higher = "value 3 243/400 729/1000, arrival 2 197559/400000 2439/4000, cut 1 271/400 1";
    for (algorithm, lengths, beta, expected) in [
        (BuiltIn::Greedy, "1,2", "1/2", ""),
        (BuiltIn::Phase, "1,2", "1/2", ""),
        (BuiltIn::Eager, "1,2", "1/2", "cut 2 9/32 5/8"),
        (BuiltIn::A2, "1,2", "1/2", a2_at_a_half),
        (BuiltIn::Greedy, "1,3", "0.9", ""),
        (BuiltIn::Phase, "1,3", "0.9", ""),
        (BuiltIn::A2, "1,3", "0.9", a2_higher),
    ] {
        let found = searched(algorithm, lengths, beta, 4, 4);
        assert_eq!(summary(&found), expected, "{algorithm} {lengths}");
        assert_eq!(
            (
                found.search.instances,
                found.search.exit_code(),
                found.decided
            ),
            (4_680, 0, true)
        );
    }
    for algorithm in [BuiltIn::Greedy, BuiltIn::Phase] {
        let found = searched(algorithm, "1:3", "1/2", 3, 5);
        assert_eq!((found.search.instances, found.witnesses.len()), (3_615, 0));
        assert_eq!(found.ruled_out, Lie::ALL);
    }
}

#[test]
fn eager_passes_with_four_jobs_and_fails_with_five() {
    let four = searched(BuiltIn::Eager, "1,3", "0.9", 4, 7);
    assert_eq!((four.search.instances, four.witnesses.len()), (41_370, 0));
    assert!(
        four.to_string()
            .contains("arrival    none pays up to this size\n")
    );
    let five = searched(BuiltIn::Eager, "1,3", "0.9", 5, 6);
    assert_eq!(five.witness(Lie::Arrival).unwrap().instance.jobs().len(), 5);
}

/// Tries every report of every job on plain runs, and not only the neighbouring ones.
fn fewest_jobs_by_brute_force(algorithm: &Contender, lie: Lie) -> Option<usize> {
    let (lengths, beta) = ([1, 2], beta("3/4"));
    let shapes = || iproduct!(0..2u64, lengths);
    let pays = |truth: &Instance, liar: usize| {
        let job = &truth.jobs()[liar];
        let useful_time = |report: Job| -> Rational {
            let reports = with_report(truth, liar, report);
            let outcome = run_one(algorithm.clone(), &reports, &beta, &lengths, None);
            time_in(
                outcome.algorithms[0].schedule.as_ref().unwrap(),
                liar,
                job.length(),
                &beta,
            )
        };
        let (arrival, length) = (job.arrival(), job.length());
        let value = u64::try_from(job.value().numerator()).unwrap();
        let reports = match lie {
            Lie::Value => (1..value)
                .step_by(2)
                .map(|bid| (arrival, length, bid))
                .collect_vec(),
            Lie::Arrival => (arrival + 1..2).map(|late| (late, length, value)).collect(),
            Lie::Cut => (1..length).map(|cut| (arrival, cut, value)).collect(),
            _ => (length + 1..=2)
                .map(|padded| (arrival, padded, value))
                .collect(),
        };
        let honest = useful_time(job.clone());
        let mut reports = reports.into_iter();
        reports.any(|(arrival, length, bid)| {
            useful_time(Job::new(arrival, length, bid).unwrap()) > honest
        })
    };
    (1..=3).find(|&count| {
        (0..count)
            .map(|_| shapes())
            .multi_cartesian_product()
            .any(|jobs| {
                let valued = jobs
                    .iter()
                    .zip(1..)
                    .map(|(job, level)| (job.0, job.1, 2 * level));
                let truth = instance(&valued.collect_vec());
                (0..count).any(|liar| pays(&truth, liar))
            })
    })
}

#[test]
fn it_finds_what_brute_force_does() {
    let worst_first = rule(|turn| Action::Start(turn.pending().last().unwrap()));
    let newest_first = rule(|turn| {
        Action::Start(
            turn.pending()
                .max_by_key(|job| (job.arrival(), *job))
                .unwrap(),
        )
    });
    let longest_first = rule(|turn| {
        Action::Start(
            turn.pending()
                .max_by_key(|job| (job.length(), *job))
                .unwrap(),
        )
    });
    let built_in =
        [BuiltIn::A2, BuiltIn::Eager, BuiltIn::Residue, BuiltIn::Fifo].map(Contender::from);
    let own = [worst_first, newest_first, longest_first].map(Contender::from);
    let mut seen = Vec::new();
    for algorithm in built_in.into_iter().chain(own) {
        let found = searched(algorithm.clone(), "1,2", "3/4", 3, 2);
        for &lie in Lie::ALL {
            let jobs = found.witness(lie).map(|it| it.instance.jobs().len());
            assert_eq!(jobs, fewest_jobs_by_brute_force(&algorithm, lie), "{found}");
            seen.extend(jobs.map(|_| lie));
        }
    }
    assert!(Lie::ALL.iter().all(|lie| seen.contains(lie)));
}

#[test]
fn a_name_proves_nothing_and_an_endless_wait_leaves_doubt() {
    let impostor = storybound::algorithms::Player::from_fn("greedy", |turn| {
        let worst = turn.pending().last().unwrap();
        match turn.uniform(2) {
            0 => Action::Start(worst),
            _ => Action::WaitUntil(turn.time() + 1),
        }
    });
    let found = searched(impostor, "1,2", "1/2", 2, 2);
    assert!(found.ruled_out.is_empty() && !found.decided && !found.search.counterexample);
    let witness = found.witness(Lie::Value).unwrap();
    assert!(
        witness
            .honest
            .utility
            .is_surely_below(&witness.lying.utility)
    );
}

#[test]
fn a_stop_keeps_the_sizes_that_were_finished() {
    let shared = Arc::new(OnceLock::<Monitor>::new());
    let heard = shared.clone();
    let monitor = shared.get_or_init(|| {
        Monitor::new(move |_, status| {
            if status.ends_with('3') {
                heard.get().unwrap().stop();
            }
        })
    });
    let (a2, lengths) = (BuiltIn::A2.into(), "1,2".parse().unwrap());
    let options = search::Options::default().with_jobs(4).with_horizon(4);
    let found = search::lies(&a2, &lengths, &beta("1/2"), &options, monitor).unwrap();
    assert_eq!(
        (
            found.search.jobs,
            found.search.instances,
            found.search.exit_code()
        ),
        (Some(2), 72, 130)
    );
    assert_eq!(summary(&found), "arrival 2 1/8 1/4, cut 1 1/2 1");
}

#[test]
fn bad_input_is_refused_with_what_to_change() {
    for (flags, code, advice) in [
        ("-a hold --lengths 1:3", 2, "hold: it reads values"),
        (
            "-a eager -k 3 --method local",
            2,
            "--method: --lies is always exhaustive",
        ),
        ("-a eager -k 3 --spread 2", 2, "--spread"),
        ("-a eager -k 3 --shard 1/2", 2, "--shard"),
        ("-a eager -k 3 --against greedy", 2, "--against"),
        ("-a eager -k 3 --jobs 0", 2, "--jobs"),
        ("-a eager -k 3 --jobs 17", 3, "--jobs"),
        ("-a eager -k 3 --jobs 9", 3, "lower one"),
        ("-a eager -k 3 --horizon 1e30", 3, "lower one"),
        ("-a greedy -k 100000 --horizon 2", 3, "lower k"),
        ("-a phase -k 1500 --horizon 2500", 3, "an hour"),
    ] {
        let mut command = storybound();
        command
            .args(["search", "--lies", "-b", "0.9"])
            .args(flags.split(' '));
        let assert = command.assert().code(code);
        let refusal = String::from_utf8_lossy(&assert.get_output().stderr);
        assert!(refusal.contains(advice), "{flags}: {refusal}");
    }
}
