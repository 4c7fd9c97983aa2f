//! The three searches.

use itertools::Itertools;
use rand::Rng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use storybound::algorithms::{
    Action, Algorithm, BuiltIn, Contender, Guarantee, KnownJob, Player, Profile, Turn,
};
use storybound::search::{self, Against, Method, Options, Outcome};
use storybound::{Beta, Instance, Job, Lengths, Monitor, Rational};

use crate::support::*;

fn sized(jobs: u64, horizon: u64) -> Options {
    let mut options = Options::default();
    (options.jobs, options.horizon) = (Some(jobs), Some(horizon));
    options
}

fn by(method: Method) -> Options {
    let mut options = Options::default();
    (options.method, options.climbs) = (method, Some(4));
    options.jobs = (method == Method::Local).then_some(6);
    options
}

fn worst(
    algorithm: impl Into<Contender>,
    lengths: &str,
    beta: &Beta,
    options: &Options,
) -> Outcome {
    search::worst_case(
        &algorithm.into(),
        &lengths.parse().unwrap(),
        beta,
        options,
        &Monitor::default(),
    )
    .unwrap()
}

/// Every sequence of arrivals and lengths, with every number of jobs that count, in fractions.
fn plain_infimum(
    algorithm: &Contender,
    rival: Option<BuiltIn>,
    lengths: &[u64],
    beta: &Beta,
    jobs: usize,
    horizon: u64,
) -> Rational {
    let shapes = (0..horizon)
        .cartesian_product(lengths.iter().copied())
        .collect_vec();
    let sequences = (1..=jobs)
        .flat_map(|count| std::iter::repeat_n(shapes.clone(), count).multi_cartesian_product());
    let ratios = sequences.flat_map(|shapes| {
        let ordered = instance(
            &shapes
                .iter()
                .zip(0..)
                .map(|(&(arrival, length), rank)| (arrival, length, 99 - rank))
                .collect_vec(),
        );
        let schedule = |algorithm: Contender| {
            run_one(algorithm, &ordered, beta, lengths, None)
                .algorithms
                .remove(0)
                .schedule
                .unwrap()
        };
        let (ours, theirs) = (
            schedule(algorithm.clone()),
            rival.map(|rival| schedule(rival.into())),
        );
        (1..=shapes.len()).map(move |top| {
            let earned = |schedule: &storybound::Schedule| {
                total(
                    schedule
                        .slots()
                        .iter()
                        .filter(|slot| slot.job < top)
                        .map(|slot| &slot.probability * watched(beta, slot.start, slot.length)),
                )
            };
            let units = shapes[..top]
                .iter()
                .map(|&(arrival, length)| Job::new(arrival, length, 1).unwrap())
                .collect_vec();
            earned(&ours)
                / theirs
                    .as_ref()
                    .map_or_else(|| brute_force_opt(&units, 0, beta), earned)
        })
    });
    ratios.min().unwrap()
}

#[test]
fn the_exhaustive_search_agrees_with_a_plain_enumerator() {
    // One reads the clock, and one has a probability that shares cannot hold.
    let clock = rule(|turn| {
        if turn.time() % 3 == 2 {
            Action::WaitUntil(turn.time() + 2)
        } else {
            Action::Start(turn.pending().last().unwrap())
        }
    });
    let odd = rule(|turn| {
        Action::Start(if turn.chance(7, 101) {
            turn.pending().last().unwrap()
        } else {
            turn.best()
        })
    });
    for algorithm in BuiltIn::ALL
        .iter()
        .map(|&algorithm| algorithm.into())
        .chain([clock.into(), odd.into()])
    {
        let is_a2 = matches!(algorithm, Contender::BuiltIn(BuiltIn::A2));
        for (lengths, text, rival) in [
            ([1, 3], "2/3", None),
            ([2, 3], "1/7", None),
            ([1, 2], "1e-20", None),
            ([1, 3], "9/10", Some(BuiltIn::Fifo)),
        ] {
            if is_a2 && lengths[0] != 1 {
                continue;
            }
            let (beta, mut options) = (beta(text), sized(3, 3));
            options.against =
                rival.map_or(options.against, |rival| Against::Algorithm(rival.into()));
            let outcome = worst(
                algorithm.clone(),
                &lengths.iter().join(","),
                &beta,
                &options,
            );
            let infimum = plain_infimum(&algorithm, rival, &lengths, &beta, 3, 3);
            assert_eq!(
                exact(&outcome.ratio),
                infimum,
                "{} on {lengths:?} at {text}",
                outcome.algorithm
            );
            let replayed =
                |algorithm: Contender| run_one(algorithm, &outcome.witness, &beta, &lengths, None);
            let theirs = rival.map_or_else(
                || brute_force_opt(outcome.witness.jobs(), 0, &beta),
                |rival| exact(&replayed(rival.into()).algorithms[0].reward),
            );
            let excess =
                exact(&replayed(algorithm.clone()).algorithms[0].reward) / theirs / &infimum
                    - Rational::ONE;
            assert!(outcome.exhaustive && excess >= Rational::ZERO && excess < number("1e-9"));
        }
    }
}

#[test]
fn the_search_finds_each_bound_by_itself_with_the_fewest_jobs() {
    for text in ["1/2", "1e-300", "0.99999999999999999999"] {
        let beta = beta(text);
        let expected = [
            (BuiltIn::Greedy, power(beta.exact(), 2), 2),
            (BuiltIn::A2, number("1/4"), 1),
            (BuiltIn::Phase, tight(3, &beta), 1),
        ];
        for (algorithm, ratio, jobs) in expected {
            let outcome = worst(algorithm, "1,3", &beta, &sized(3, 4));
            assert_eq!(
                (
                    exact(&outcome.ratio),
                    outcome.witness.jobs().len(),
                    outcome.counterexample
                ),
                (ratio, jobs, false)
            );
            // Nothing is skipped once the bound is met: 8^n orders, less the 6^n with no arrival at 0.
            assert_eq!(outcome.instances, 2 + 28 + 296);
        }
    }
}

/// One way to learn something of the order of values, and to pick a pending job by it.
type Look = fn(&Turn, &mut ChaCha8Rng) -> KnownJob;

/// Makes arbitrary but repeatable moves from what it sees, so that each order has its own ratio.
struct Whimsical {
    look: Look,
    /// Whether it first compares all jobs, which makes the search play every order by itself.
    compares_all: bool,
}

impl Algorithm for Whimsical {
    type Plan = ();
    /// A digest of its starts.
    type Memory = u64;

    fn profile(&self) -> Profile {
        Profile::new("whimsical")
    }

    fn decide(&self, _: &(), digest: &mut u64, turn: &mut Turn) -> Action {
        if self.compares_all {
            turn.arrived().to_vec().sort();
        }
        let mut random = seeded(*digest + turn.time());
        if random.random_bool(0.2) && turn.chance(1, 3) {
            return Action::Start(turn.best());
        }
        let job = (self.look)(turn, &mut random);
        *digest = 7 * *digest + job.arrival();
        Action::Start(job)
    }
}

fn some_pending_job(turn: &Turn, random: &mut ChaCha8Rng) -> KnownJob {
    let position = random.random_range(0..turn.pending().count());
    turn.pending().nth(position.min(1)).unwrap()
}

/// Passes the best job over if one arrival is better than another.
fn after_comparing(
    turn: &Turn,
    random: &mut ChaCha8Rng,
    is_better: fn(KnownJob, KnownJob) -> bool,
) -> KnownJob {
    let [a, b] = [(); 2].map(|()| *turn.arrived().choose(random).unwrap());
    let second = is_better(a, b).then(|| turn.pending().nth(1));
    second.flatten().unwrap_or_else(|| turn.best())
}

/// Searches single layouts of 5 jobs, so that no order can hide behind a worse one elsewhere.
fn check_against_playing_every_order(look: Look, layout_step: usize) {
    // Those of fewer jobs come first.
    let layouts = 2_560;
    for index in (769..layouts).step_by(layout_step) {
        let mut options = sized(5, 4);
        options.shard = Some(format!("{index}/{layouts}").parse().unwrap());
        if index % 2 == 0 {
            options.against = Against::Algorithm(BuiltIn::Phase.into());
        }
        let [in_classes, one_by_one] = [false, true].map(|compares_all| {
            let player = Player::new(Whimsical { look, compares_all });
            worst(player, "1,3", &beta("2/3"), &options).ratio
        });
        assert_eq!(in_classes, one_by_one, "layout {index}");
    }
}

#[test]
fn one_play_stands_only_for_orders_that_look_the_same() {
    let looks: [Look; 3] = [
        |turn, _| turn.best(),
        some_pending_job,
        |turn, random| after_comparing(turn, random, |a, b| a > b),
    ];
    for look in looks {
        check_against_playing_every_order(look, 11);
    }
}

#[test]
fn a_comparison_on_another_thread_is_not_overlooked() {
    fn compare_elsewhere(a: KnownJob, b: KnownJob) -> bool {
        std::thread::spawn(move || a > b).join().unwrap()
    }
    let look: Look = |turn, random| after_comparing(turn, random, compare_elsewhere);
    check_against_playing_every_order(look, 149);
}

#[test]
fn shards_cover_the_whole() {
    let whole = worst(BuiltIn::Fifo, "1,2", &beta("1/2"), &sized(4, 4));
    let shard = |index| {
        let mut options = sized(4, 4);
        options.shard = Some(format!("{index}/5").parse().unwrap());
        worst(BuiltIn::Fifo, "1,2", &beta("1/2"), &options)
    };
    let shards = (1..=5).map(shard).collect_vec();
    assert_eq!(
        shards.iter().map(|shard| shard.instances).sum::<u64>(),
        whole.instances
    );
    assert_eq!(
        shards.iter().map(|shard| exact(&shard.ratio)).min(),
        Some(exact(&whole.ratio))
    );
    assert!(
        shards
            .iter()
            .all(|shard| shard.complete && !shard.exhaustive)
    );
}

#[test]
fn the_answer_is_the_same_on_any_number_of_threads() {
    for options in [sized(4, 5), by(Method::Local)] {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            serde_json::to_string(
                &pool.install(|| worst(BuiltIn::Fifo, "1,3", &beta("0.8"), &options)),
            )
            .unwrap()
        };
        assert_eq!(on(1), on(5));
    }
}

#[test]
fn a_weak_algorithm_falls_below_the_guarantee_that_it_claims() {
    let mut profile = Profile::new("worst first");
    profile.guarantee = Some(Guarantee::new(number("1/4"), "wishful thinking"));
    let weak = Player::new(Rule(profile, |turn| {
        Action::Start(turn.pending().last().unwrap())
    }));
    let outcome = worst(weak, "1,3", &beta("1/2"), &sized(3, 3));
    assert!(
        outcome.counterexample
            && outcome.exit_code() == 1
            && outcome.to_string().contains("COUNTEREXAMPLE")
    );
    assert_eq!(exact(&outcome.ratio), number("1/64"));
}

#[test]
fn an_algorithm_that_reads_values_gets_only_the_worst_found() {
    let by_total = rule(|turn| {
        Action::Start(
            turn.pending()
                .max_by_key(|job| turn.value(*job) * Rational::from(job.length()))
                .unwrap(),
        )
    });
    let mut options = sized(4, 5);
    options.climbs = Some(6);
    let outcome = worst(by_total, "1,3", &beta("1/2"), &options);
    assert!(outcome.method == Method::Local && outcome.reads_values && !outcome.exhaustive);
    assert!(outcome.ratio == outcome.witness_ratio && outcome.ratio.approx() < 0.2501);
}

#[test]
fn a_local_search_reaches_the_bounds_and_shrinks_its_witness() {
    for (algorithm, ratio, jobs) in [(BuiltIn::Greedy, "0.729", 2), (BuiltIn::A2, "1/5", 1)] {
        let outcome = worst(algorithm, "1,4", &beta("0.9"), &by(Method::Local));
        assert_eq!(
            (
                exact(&outcome.ratio),
                outcome.witness.jobs().len(),
                outcome.exhaustive
            ),
            (number(ratio), jobs, false)
        );
    }
}

#[test]
fn escalation_holds_any_deterministic_algorithm_to_the_greedy_ratio() {
    let late = rule(|turn| {
        if turn.time() < 40 {
            Action::WaitUntil(40)
        } else {
            Action::Start(turn.best())
        }
    });
    let (gives_up, dithers) = (
        rule(|_| Action::Wait),
        rule(|turn| Action::WaitUntil(turn.time() + 1)),
    );
    for (algorithm, ceiling) in [
        (Contender::from(BuiltIn::Greedy), "1/16"),
        (late.into(), "1e-12"),
        (gives_up.into(), "0"),
        (dithers.into(), "0"),
    ] {
        let outcome = worst(algorithm, "1,5", &beta("1/2"), &by(Method::Escalate));
        assert!(
            outcome
                .ratio
                .is_surely_below(&(number(ceiling) + number("1e-9")).into()),
            "{outcome}"
        );
    }
}

#[test]
fn escalation_holds_any_randomized_algorithm_to_c() {
    // On one job it is far above c(k), so the adversary needs more.
    let eager = rule(|turn| {
        let is_fresh = turn.best().arrival() == turn.time();
        if is_fresh && turn.chance(1, 2) {
            Action::WaitUntil(turn.time() + 1)
        } else {
            Action::Start(turn.best())
        }
    });
    for (algorithm, k, text) in [
        (Contender::from(eager), 6, "1/2"),
        (BuiltIn::A2.into(), 100, "1/2"),
        (BuiltIn::Phase.into(), 30, "0.9"),
    ] {
        let outcome = worst(
            algorithm,
            &format!("1,{k}"),
            &beta(text),
            &by(Method::Escalate),
        );
        assert!(
            exact(&outcome.ratio) <= tight(k, &beta(text)) + number("1e-9")
                && !outcome.counterexample,
            "{outcome}"
        );
        assert!(
            outcome.witness.jobs().len() as u64 <= k
                && outcome.witness.jobs().iter().all(|job| job.length() == k)
        );
    }
}

#[test]
fn a_rival_that_is_cut_off_gives_no_infimum() {
    let mut options = sized(1, 1);
    options.against = Against::Algorithm(rule(|turn| Action::WaitUntil(turn.time() + 1)).into());
    let result = search::worst_case(
        &rule(|_| Action::Wait).into(),
        &"2".parse().unwrap(),
        &beta("1/2"),
        &options,
        &Monitor::default(),
    );
    assert!(result.unwrap_err().to_string().contains("cut off"));
}

#[test]
fn a_stopped_search_returns_the_worst_so_far() {
    let stopper = std::sync::Arc::new(std::sync::OnceLock::<Monitor>::new());
    let heard = stopper.clone();
    let monitor = stopper.get_or_init(|| {
        Monitor::new(move |done, _| _ = heard.get().filter(|_| done > 1e-4).map(Monitor::stop))
    });
    let lengths = Lengths::short_and_long(3).unwrap();
    let outcome = search::worst_case(
        &BuiltIn::Greedy.into(),
        &lengths,
        &beta("1/2"),
        &sized(7, 10),
        monitor,
    )
    .unwrap();
    assert!(!outcome.complete && !outcome.exhaustive && outcome.to_string().contains("INCOMPLETE"));
    assert_eq!(
        Instance::new(outcome.witness.jobs().to_vec())
            .unwrap()
            .jobs()
            .len(),
        2
    );
}
