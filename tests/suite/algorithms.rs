//! The built-in algorithms, against the reference answers and plain transcriptions of their rules.

use itertools::Itertools;
use storybound::algorithms::BuiltIn;
use storybound::{Beta, Instance, Job, Lengths, Rational, Slot, run};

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

/// The numbers come from a separate implementation in exact arithmetic. They are the rewards of
/// `opt`, `opt*`, `greedy`, `delayed`, `a2` and `phase`.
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

/// Algorithm 2 step by step, with one recursive call for each side of each coin.
#[derive(Clone)]
struct PlainA2<'a> {
    jobs: &'a [Job],
    k: u64,
    beta: &'a Beta,
    free_at: u64,
    /// When each job arrives, or comes again.
    due: Vec<u64>,
    times_with_a_long_job: Vec<u64>,
}

impl PlainA2<'_> {
    /// The best job of this length that is due now. The others come again after their length.
    fn offer(&mut self, time: u64, length: u64) -> Option<usize> {
        let jobs = self.jobs;
        let mut best_first = (0..jobs.len())
            .filter(|&at| self.due[at] == time && jobs[at].length() == length)
            .sorted_by_key(|&at| (-jobs[at].value(), jobs[at].arrival(), at));
        let best = best_first.next();
        for other in best_first {
            self.due[other] += length;
        }
        best
    }

    fn reward_from(mut self, time: u64) -> Rational {
        if self.due.iter().all(|due| *due < time) {
            return Rational::ZERO;
        }
        let long = self.offer(time, self.k);
        let short = self.offer(time, 1);
        let is_recent = |then: &&u64| time - **then < self.k;
        let recent = self.times_with_a_long_job.iter().filter(is_recent).count();
        let sigma = Rational::ONE / Rational::from(self.k + 1 - recent as u64);
        if long.is_some() {
            self.times_with_a_long_job.push(time);
        }
        if time < self.free_at {
            self.reward_after(time, None)
        } else if long.is_some() {
            let accepted = &sigma * self.reward_after(time, long);
            accepted + (Rational::ONE - sigma) * self.reward_after(time, short)
        } else {
            self.reward_after(time, short)
        }
    }

    fn reward_after(&self, time: u64, started: Option<usize>) -> Rational {
        let mut next = self.clone();
        let mut gain = Rational::ZERO;
        if let Some(job) = started.map(|at| &self.jobs[at]) {
            gain = job.value() * watched(self.beta, time, job.length());
            next.free_at = time + job.length();
        }
        gain + next.reward_from(time + 1)
    }
}

#[test]
fn a2_matches_a_plain_transcription_and_gives_each_long_job_one_chance_in_k_plus_one() {
    let mut random = seeded(5);
    for k in [2, 3, 5].into_iter().cycle().take(150) {
        let instance = any_instance(&mut random, 7, 7, &[1, k]);
        let beta = any_beta(&mut random);
        let outcome = run_one(BuiltIn::A2, &instance, &beta, &[k], None);
        let performance = &outcome.algorithms[0];
        let plain = PlainA2 {
            jobs: instance.jobs(),
            k,
            beta: &beta,
            free_at: 0,
            due: instance.jobs().iter().map(Job::arrival).collect(),
            times_with_a_long_job: Vec::new(),
        };
        assert_eq!(
            exact(&performance.reward),
            plain.reward_from(0),
            "{instance}"
        );

        let slots = performance.schedule.as_ref().unwrap().slots();
        let long_slots = slots.iter().filter(|slot| slot.length == k).collect_vec();
        let long_jobs = instance.jobs().iter().filter(|job| job.length() == k);
        assert_eq!(long_slots.len(), long_jobs.count());
        for slot in long_slots {
            assert_eq!(slot.probability, Rational::ONE / Rational::from(k + 1));
        }
    }
}

#[test]
fn phase_earns_exactly_c_times_the_preemptive_optimum() {
    let mut random = seeded(6);
    let with_lcms = LENGTH_SETS.into_iter().zip([2, 4, 6, 4, 30]);
    for (round, (lengths, lcm)) in with_lcms.cycle().take(200).enumerate() {
        // Past 64 jobs the engine keeps its sets another way.
        let most = if round % 20 < 2 { 110 } else { 8 };
        let instance = any_instance(&mut random, most, 3 * most as u64 / 2, lengths);
        let beta = any_beta(&mut random);
        let outcome = run_one(BuiltIn::Phase, &instance, &beta, lengths, None);
        let expected = tight(lcm, &beta) * unit_by_unit(instance.jobs(), &beta);
        assert_eq!(exact(&outcome.algorithms[0].reward), expected, "{instance}");
    }
}

#[test]
fn every_guarantee_against_the_preemptive_optimum_holds() {
    let mut random = seeded(7);
    for lengths in LENGTH_SETS.into_iter().cycle().take(150) {
        let instance = any_instance(&mut random, 10, 12, lengths);
        let beta = any_beta(&mut random);
        let set = Lengths::new(lengths.iter().copied()).unwrap();
        for algorithm in [BuiltIn::Greedy, BuiltIn::Residue, BuiltIn::Blocks] {
            let player = algorithm.player(set.longest(), &set, &beta).unwrap();
            let guarantee = player.profile().guarantee.as_ref().unwrap();
            let outcome = run_one(algorithm, &instance, &beta, lengths, None);
            let ratio = exact(&outcome.algorithms[0].ratio_to_preemptive);
            assert!(
                ratio >= exact(&guarantee.ratio),
                "{algorithm} on {instance}"
            );
        }
    }
}

fn assert_is_legal(slots: &[Slot], instance: &Instance) {
    for slot in slots {
        let job = &instance.jobs()[slot.job];
        assert!(slot.start >= job.arrival() && slot.length == job.length());
    }
    for (earlier, later) in slots.iter().tuple_windows() {
        assert!(earlier.start + earlier.length <= later.start);
    }
    assert!(slots.iter().map(|slot| slot.job).all_unique());
}

#[test]
fn every_draw_is_a_legal_schedule_that_ignores_later_arrivals() {
    let mut random = seeded(8);
    for (seed, lengths) in (0..120).zip(LENGTH_SETS.into_iter().cycle()) {
        let whole = any_instance(&mut random, 9, 10, lengths);
        let cut = whole.jobs()[0].arrival() + seed % 4;
        let is_known = |job: &Job| job.arrival() <= cut;
        let known = whole.jobs().iter().positions(is_known).collect_vec();
        let early_jobs = known.iter().map(|&at| whole.jobs()[at].clone());
        let early = Instance::new(early_jobs.collect()).unwrap();
        for &algorithm in BuiltIn::ALL {
            if algorithm == BuiltIn::A2 && !matches!(lengths, [1, _]) {
                continue;
            }
            let mut drawn = slots(algorithm, &whole, lengths, Some(seed));
            assert_is_legal(&drawn, &whole);
            let mut unaware = slots(algorithm, &early, lengths, Some(seed));
            for slot in &mut unaware {
                slot.job = known[slot.job];
            }
            drawn.retain(|slot| slot.start <= cut);
            unaware.retain(|slot| slot.start <= cut);
            assert_eq!(drawn, unaware, "{algorithm} on {whole}");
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
