//! The built-in algorithms, against the reference answers and plain transcriptions of their rules.

use itertools::Itertools;
use storybound::algorithms::BuiltIn;
use storybound::{Beta, Instance, Lengths, Rational, Slot, run};

use crate::support::*;

const LENGTH_SETS: [&[u64]; 5] = [&[1, 2], &[1, 4], &[2, 3], &[1, 2, 4], &[1, 2, 3, 5]];

fn slots(algorithm: BuiltIn, instance: &Instance, lengths: &[u64], seed: Option<u64>) -> Vec<Slot> {
    let performance = run_one(algorithm, instance, &beta("1/2"), lengths, seed)
        .algorithms
        .remove(0);
    performance
        .sample
        .map_or(performance.schedule, |sample| sample.schedule)
        .unwrap()
        .slots()
        .to_vec()
}

#[test]
fn rewards_match_the_reference_answers() {
    let cases = [
        (
            instance(&[
                (0, 3, 5),
                (0, 3, 4),
                (1, 3, 6),
                (2, 3, 3),
                (5, 3, 7),
                (5, 1, 2),
                (5, 1, 1),
            ]),
            [
                "672985/65536",
                "719577/65536",
                "672985/65536",
                "798425/262144",
                "2143/512",
                "1679013/262144",
            ],
        ),
        (
            instance(&[(0, 3, 1), (1, 1, 1000)]),
            [
                "8007/16", "4011/8", "507/4", "8007/32", "6007/16", "9359/32",
            ],
        ),
        (
            instance(&[(0, 2, 1), (1, 2, 4), (2, 1, 9), (3, 1, 2), (8, 2, 3)]),
            [
                "2345/512",
                "3033/512",
                "2345/512",
                "2209/512",
                "1667/512",
                "9099/2048",
            ],
        ),
    ];
    for (instance, expected) in cases {
        let outcome = run::compare(&instance, &beta("1/2"), &run::Options::default()).unwrap();
        let rewards = ["greedy", "delayed", "a2", "phase"]
            .map(|name| &outcome.algorithm(name).unwrap().reward);
        assert_eq!(
            [&outcome.opt, &outcome.preemptive]
                .into_iter()
                .chain(rewards)
                .map(exact)
                .collect_vec(),
            expected.map(number)
        );
    }
}

/// Algorithm 2 with one recursive call for each side of each coin. `due` is each job's current arrival.
fn plain_a2(
    instance: &Instance,
    k: u64,
    beta: &Beta,
    time: u64,
    free_at: u64,
    mut due: Vec<u64>,
    mut had_long: Vec<u64>,
) -> Rational {
    let jobs = instance.jobs();
    if due.iter().all(|arrival| *arrival < time) {
        return Rational::ZERO;
    }
    let [long, short] = [k, 1].map(|length| {
        let here = (0..jobs.len()).filter(|&at| due[at] == time && jobs[at].length() == length);
        let here = here
            .sorted_by_key(|&at| (-jobs[at].value(), jobs[at].arrival(), at))
            .collect_vec();
        here.iter().skip(1).for_each(|&at| due[at] += length);
        here.first().copied()
    });
    let sigma = Rational::ONE
        / Rational::from(k + 1 - had_long.iter().filter(|then| time - **then < k).count() as u64);
    had_long.extend(long.map(|_| time));
    let after = |started: Option<usize>| {
        let (gain, end) = started.map_or((Rational::ZERO, free_at), |at| {
            (
                jobs[at].value() * watched(beta, time, jobs[at].length()),
                time + jobs[at].length(),
            )
        });
        gain + plain_a2(
            instance,
            k,
            beta,
            time + 1,
            end,
            due.clone(),
            had_long.clone(),
        )
    };
    match long {
        _ if time < free_at => after(None),
        Some(_) => &sigma * after(long) + (Rational::ONE - &sigma) * after(short),
        None => after(short),
    }
}

#[test]
fn a2_matches_a_plain_transcription_and_gives_each_long_job_one_chance_in_k_plus_one() {
    let mut random = seeded(5);
    for k in [2, 3, 5].into_iter().cycle().take(150) {
        let (instance, beta) = (
            any_instance(&mut random, 7, 7, &[1, k]),
            any_beta(&mut random),
        );
        let performance = run_one(BuiltIn::A2, &instance, &beta, &[k], None)
            .algorithms
            .remove(0);
        let due = instance.jobs().iter().map(|job| job.arrival()).collect();
        assert_eq!(
            exact(&performance.reward),
            plain_a2(&instance, k, &beta, 0, 0, due, Vec::new()),
            "{instance}"
        );
        let schedule = performance.schedule.unwrap();
        let chances = schedule
            .slots()
            .iter()
            .filter(|slot| slot.length == k)
            .map(|slot| slot.probability.clone());
        assert_eq!(
            chances.collect_vec(),
            vec![
                Rational::ONE / Rational::from(k + 1);
                instance
                    .jobs()
                    .iter()
                    .filter(|job| job.length() == k)
                    .count()
            ]
        );
    }
}

#[test]
fn phase_earns_exactly_c_times_the_preemptive_optimum() {
    let mut random = seeded(6);
    for (round, (lengths, lcm)) in LENGTH_SETS
        .into_iter()
        .zip([2, 4, 6, 4, 30])
        .cycle()
        .take(200)
        .enumerate()
    {
        // Past 64 jobs the engine keeps its sets another way.
        let most = if round % 20 < 2 { 110 } else { 8 };
        let (instance, beta) = (
            any_instance(&mut random, most, 3 * most as u64 / 2, lengths),
            any_beta(&mut random),
        );
        let reward =
            exact(&run_one(BuiltIn::Phase, &instance, &beta, lengths, None).algorithms[0].reward);
        assert_eq!(
            reward,
            tight(lcm, &beta) * unit_by_unit(instance.jobs(), &beta),
            "{instance}"
        );
    }
}

#[test]
fn every_guarantee_against_the_preemptive_optimum_holds() {
    let mut random = seeded(7);
    for lengths in LENGTH_SETS.into_iter().cycle().take(150) {
        let (instance, beta) = (
            any_instance(&mut random, 10, 12, lengths),
            any_beta(&mut random),
        );
        for algorithm in [BuiltIn::Greedy, BuiltIn::Residue, BuiltIn::Blocks] {
            let set = Lengths::new(lengths.iter().copied()).unwrap();
            let guarantee = algorithm
                .player(set.longest(), &set, &beta)
                .unwrap()
                .profile()
                .guarantee
                .clone()
                .unwrap();
            let ratio = &run_one(algorithm, &instance, &beta, lengths, None).algorithms[0]
                .ratio_to_preemptive;
            assert!(
                exact(ratio) >= exact(&guarantee.ratio),
                "{algorithm} on {instance}"
            );
        }
    }
}

#[test]
fn every_draw_is_a_legal_schedule_that_ignores_later_arrivals() {
    let mut random = seeded(8);
    for (seed, lengths) in (0..120).zip(LENGTH_SETS.into_iter().cycle()) {
        let whole = any_instance(&mut random, 9, 10, lengths);
        let cut = whole.jobs()[0].arrival() + seed % 4;
        let known = (0..whole.jobs().len())
            .filter(|&at| whole.jobs()[at].arrival() <= cut)
            .collect_vec();
        let early =
            Instance::new(known.iter().map(|&at| whole.jobs()[at].clone()).collect()).unwrap();
        for &algorithm in BuiltIn::ALL.iter().filter(|algorithm| {
            **algorithm != BuiltIn::A2 || (lengths.len() == 2 && lengths[0] == 1)
        }) {
            let drawn = slots(algorithm, &whole, lengths, Some(seed));
            assert!(
                drawn
                    .iter()
                    .all(|slot| slot.start >= whole.jobs()[slot.job].arrival()
                        && slot.length == whole.jobs()[slot.job].length())
            );
            assert!(
                drawn
                    .iter()
                    .tuple_windows()
                    .all(|(a, b)| a.start + a.length <= b.start)
                    && drawn.iter().map(|slot| slot.job).all_unique()
            );
            let so_far = drawn
                .iter()
                .filter(|slot| slot.start <= cut)
                .map(|slot| (slot.job, slot.start));
            let unaware = slots(algorithm, &early, lengths, Some(seed))
                .into_iter()
                .filter(|slot| slot.start <= cut);
            assert_eq!(
                so_far.collect_vec(),
                unaware
                    .map(|slot| (known[slot.job], slot.start))
                    .collect_vec(),
                "{algorithm} on {whole}"
            );
        }
    }
}

#[test]
fn ties_go_to_the_earlier_arrival_and_then_the_earlier_position() {
    let tied = instance(&[(0, 3, 9), (2, 1, 4), (1, 1, 4), (1, 1, 4), (1, 1, 1)]);
    let order = |algorithm| {
        slots(algorithm, &tied, &[3], None)
            .iter()
            .map(|slot| slot.job)
            .collect_vec()
    };
    assert_eq!(order(BuiltIn::Greedy), [0, 2, 3, 1, 4]);
    assert_eq!(order(BuiltIn::Fifo), [0, 2, 3, 4, 1]);
}
