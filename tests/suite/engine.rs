//! What the engine allows an algorithm, and what it refuses.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use itertools::Itertools;
use rand::Rng;
use storybound::algorithms::{Action, Algorithm, KnownJob, Player, Profile, Relaxation, Turn};
use storybound::{Error, Instance, Job, Rational, run};

use crate::support::*;

fn attempt(decide: Decide) -> storybound::Result<run::Outcome> {
    let options = run::Options::default().with_algorithms([Player::from_fn("attempt", decide)]);
    let instance = instance(&[(0, 2, 1), (1, 1, 5), (9, 1, 2)]);
    run::compare(&instance, &beta("1/2"), &options)
}

#[test]
fn illegal_moves_are_rejected_with_their_time() {
    let cheats: [(Decide, u64); 6] = [
        (|turn| Action::Start(turn.arrived()[0]), 2),
        (
            |turn| {
                if turn.chance(1, 2) {
                    Action::Start(turn.arrived()[0])
                } else {
                    Action::Wait
                }
            },
            2,
        ),
        (|turn| Action::WaitUntil(turn.time()), 0),
        (
            |turn| {
                if turn.chance(3, 2) {
                    Action::Wait
                } else {
                    Action::Start(turn.best())
                }
            },
            0,
        ),
        (
            |turn| Action::WaitUntil(1 + turn.pick(&[number("1/2"), number("1/3")]) as u64),
            0,
        ),
        (
            |turn| {
                while turn.chance(1, 2) {}
                Action::Wait
            },
            0,
        ),
    ];
    for (cheat, when) in cheats {
        assert!(matches!(attempt(cheat), Err(Error::IllegalMove { time, .. }) if time == when));
    }
}

#[test]
fn an_algorithm_sees_only_what_has_arrived() {
    let outcome = attempt(|turn| {
        let expected = [0, 1, 9]
            .iter()
            .filter(|arrival| **arrival <= turn.time())
            .count();
        assert!(
            turn.arrived().len() == expected
                && turn.pending().all(|job| job.arrival() <= turn.time())
        );
        assert!(!format!("{:?}", turn.best()).contains("rank"));
        Action::Start(turn.best())
    });
    assert_eq!(
        exact(&outcome.unwrap().algorithms[0].reward),
        number("3/2") + number("5/4") + number("2/512")
    );
}

#[test]
fn only_a_pending_job_can_be_discarded() {
    let started: Decide = |turn| {
        if turn.time() > 0 {
            turn.discard(turn.arrived()[0]);
        }
        Action::Start(turn.best())
    };
    let twice: Decide = |turn| {
        turn.discard(turn.best());
        turn.discard(turn.best());
        Action::Wait
    };
    let twice_after_a_coin: Decide = |turn| {
        for _ in 0..turn.uniform(3) {
            turn.discard(turn.best());
        }
        Action::Wait
    };
    for (cheat, time) in [(started, 2), (twice, 0), (twice_after_a_coin, 0)] {
        let message = attempt(cheat).unwrap_err().to_string();
        let expected = format!("at time {time}: it discarded a job that is not pending");
        assert!(message.ends_with(&expected), "{message}");
    }
    let discarded_and_started = attempt(|turn| {
        turn.discard(turn.best());
        Action::Start(turn.best())
    });
    let message = discarded_and_started.unwrap_err().to_string();
    assert!(message.ends_with("it started a job that is not pending"));
}

#[test]
fn the_default_job_stands_for_no_job() {
    attempt(|turn| {
        assert_eq!(turn.value(KnownJob::default()), Rational::ZERO);
        assert!(turn.arrived().iter().all(|job| *job > KnownJob::default()));
        Action::Start(turn.best())
    })
    .unwrap();
    // At time 1 the best job of the whole instance is pending.
    let starts_it: Decide = |turn| match turn.time() {
        1 => Action::Start(KnownJob::default()),
        _ => Action::Wait,
    };
    let discards_it: Decide = |turn| {
        if turn.time() == 1 {
            turn.discard(KnownJob::default());
        }
        Action::Wait
    };
    for cheat in [starts_it, discards_it] {
        assert!(matches!(
            attempt(cheat),
            Err(Error::IllegalMove { time: 1, .. })
        ));
    }
}

/// Writes down all that the public API tells it, also about jobs that are not of this play.
#[derive(Clone, Default)]
struct Spy {
    strangers: Vec<KnownJob>,
    /// How many ways its first turn splits.
    sides: u64,
    notes: Arc<Mutex<Vec<(u64, String)>>>,
    last_arrived: Arc<Mutex<Vec<KnownJob>>>,
}

impl Algorithm for Spy {
    type Plan = ();
    type Memory = Option<u64>;

    fn profile(&self) -> Profile {
        Profile::new("spy")
    }

    fn decide(&self, _: &(), side: &mut Option<u64>, turn: &mut Turn) -> Action {
        let side = *side.get_or_insert_with(|| turn.uniform(self.sides));
        if turn.time() > 8 {
            return Action::Wait;
        }
        let pending = turn.pending().collect_vec();
        let jobs = [turn.arrived(), &self.strangers, &[KnownJob::default()]].concat();
        let mut note = format!("{side} {pending:?} {:?}", turn.pending().size_hint());
        for job in &jobs {
            let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(job);
            let order = jobs.iter().map(|other| (job.cmp(other), job == other));
            let value = turn.value(*job);
            note += &format!(" {job:?} {hash} {value} {:?}", order.collect_vec());
        }
        self.notes.lock().unwrap().push((turn.time(), note));
        *self.last_arrived.lock().unwrap() = turn.arrived().to_vec();
        Action::Start(pending[side as usize % pending.len()])
    }
}

impl Spy {
    fn notes_up_to(&self, time: u64, instance: &Instance) -> Vec<(u64, String)> {
        run_one(
            Player::new(self.clone()),
            instance,
            &beta("1/2"),
            &[2],
            None,
        );
        let mut notes = std::mem::take(&mut *self.notes.lock().unwrap());
        notes.retain(|note| note.0 <= time);
        notes
    }
}

#[test]
fn two_instances_that_agree_up_to_a_time_look_the_same_up_to_it() {
    let mut random = seeded(15);
    // Above 16 outcomes the engine merges them another way.
    for sides in [1, 3, 20].into_iter().cycle().take(30) {
        let mut spy = Spy {
            sides,
            ..Spy::default()
        };
        spy.notes_up_to(0, &any_instance(&mut random, 4, 4, &[1, 2]));
        spy.strangers = spy.last_arrived.lock().unwrap().clone();

        let now = random.random_range(0..6);
        let past = any_instance(&mut random, 6, now + 1, &[1, 2]);
        let expected = spy.notes_up_to(now, &past);
        assert!(!expected.is_empty());
        // With 64 better jobs to come, the engine keeps its sets another way.
        for (count, least_value) in [(3, 0), (64, 4)] {
            let mut jobs = past.jobs().to_vec();
            for later in 1..=count {
                let value = random.random_range(least_value..50);
                jobs.push(Job::new(now + later * later, 1, value).unwrap());
            }
            let whole = Instance::new(jobs).unwrap();
            assert!(spy.notes_up_to(now, &whole) == expected, "{whole}");
        }
    }
}

#[test]
fn a_relaxation_kept_from_another_play_starts_afresh() {
    let kept = Arc::new(Mutex::new(Relaxation::default()));
    let relaxation = kept.clone();
    let follower = Player::from_fn("follower", move |turn| {
        relaxation.lock().unwrap().catch_up(turn);
        Action::Start(turn.best())
    });
    // The first play leaves its best job unfinished, and the second's best job comes late.
    for jobs in [&[(0, 9, 1)][..], &[(0, 2, 1), (1, 1, 5), (4, 1, 7)]] {
        run_one(follower.clone(), &instance(jobs), &beta("1/2"), &[2], None);
    }
    let relaxation = kept.lock().unwrap();
    let units = relaxation.units().iter();
    let seen = units.map(|unit| (unit.time, unit.job.arrival(), unit.is_first));
    let expected = [(0, 0, true), (1, 1, true), (2, 0, false), (4, 4, true)];
    assert_eq!(seen.collect_vec(), expected);
}

#[test]
fn an_endless_series_of_coins_is_enclosed() {
    let hesitant = rule(|turn| {
        if turn.chance(1, 3) {
            Action::Start(turn.best())
        } else {
            Action::WaitUntil(turn.time() + 1)
        }
    });
    let ratio = run_one(hesitant, &instance(&[(0, 2, 1)]), &beta("9/10"), &[2], None)
        .algorithms
        .remove(0)
        .ratio;
    // The sum of (1/3) (2/3 · 9/10)^t.
    assert!(
        ratio.exact().is_none()
            && encloses(&ratio, &number("5/6"))
            && ratio.upper() - ratio.lower() < 1e-13
    );
}

#[test]
fn an_algorithm_s_own_error_comes_through() {
    assert_eq!(
        attempt(|_| Action::Fail("no luck".into()))
            .unwrap_err()
            .to_string(),
        "the algorithm failed: no luck"
    );
}

/// Its coin has other odds in each call, so its ways do not sum to 1.
#[derive(Default)]
struct Fickle(AtomicU64);

impl Algorithm for Fickle {
    type Plan = ();
    type Memory = ();

    fn profile(&self) -> Profile {
        Profile::new("fickle")
    }

    fn decide(&self, _: &(), _: &mut (), turn: &mut Turn) -> Action {
        turn.chance(1, 2 + self.0.fetch_add(1, Ordering::Relaxed));
        Action::Start(turn.best())
    }
}

#[test]
fn coins_that_change_between_replays_are_refused() {
    for player in [Player::new, Player::in_order].map(|wrap| wrap(Fickle::default())) {
        let options = run::Options::default().with_algorithms([player]);
        let error = run::compare(&instance(&[(3, 1, 1)]), &beta("1/2"), &options).unwrap_err();
        assert!(
            matches!(error, Error::IllegalMove { time: 3, .. }),
            "{error}"
        );
    }
}

/// Starts the best job with probability 1/3, and at the latest when it has idled twice in a row.
struct Dithers;

impl Algorithm for Dithers {
    type Plan = ();
    type Memory = u8;

    fn profile(&self) -> Profile {
        Profile::new("dithers")
    }

    fn decide(&self, _: &(), idled: &mut u8, turn: &mut Turn) -> Action {
        if *idled == 2 || turn.chance(1, 3) {
            *idled = 0;
            return Action::Start(turn.best());
        }
        *idled += 1;
        Action::WaitUntil(turn.time() + 1)
    }
}

#[test]
fn playing_each_way_in_order_gives_what_branching_does() {
    let in_order = Player::in_order(Dithers);
    let directed = Player::directed(Dithers.profile(), move |stage| stage.play(&in_order));
    let options = run::Options::default().with_algorithms([Player::new(Dithers), directed]);
    let instance = instance(&[(0, 2, 1), (1, 1, 5), (1, 3, 2), (4, 1, 7), (9, 1, 2)]);
    let outcome = run::compare(&instance, &beta("1/2"), &options).unwrap();
    let [branching, in_order] = &outcome.algorithms[..] else {
        panic!("both were asked for");
    };
    assert!(in_order.randomized);
    assert_eq!(in_order.schedule, branching.schedule);
}
