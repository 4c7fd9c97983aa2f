//! The three searches.

use std::iter::repeat_n;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use storybound::algorithms::{Action, BuiltIn, Contender, Guarantee, Player, Profile};
use storybound::search::{self, Against, Method, Options, Outcome};
use storybound::{Beta, Instance, Job, Lengths, Monitor, Rational};

use crate::support::*;

pub fn sized(jobs: u64, horizon: u64) -> Options {
    Options::default().with_jobs(jobs).with_horizon(horizon)
}

fn by(method: Method) -> Options {
    let options = Options::default().with_method(method).with_climbs(4);
    if method == Method::Local {
        options.with_jobs(6)
    } else {
        options
    }
}

pub fn worst(
    algorithm: impl Into<Contender>,
    lengths: &str,
    beta: &Beta,
    options: &Options,
) -> Outcome {
    let lengths = lengths.parse().unwrap();
    let monitor = Monitor::default();
    search::worst_case(&algorithm.into(), &lengths, beta, options, &monitor).unwrap()
}

/// A search done the plain way: each instance is run by itself, and all is in fractions.
struct Plain {
    algorithm: Contender,
    /// The algorithm to divide by, in place of `opt`.
    against: Option<BuiltIn>,
    lengths: [u64; 2],
    beta: Beta,
}

impl Plain {
    /// What the algorithm earns on `played`, if its first jobs are worth as much as `valued`.
    fn reward(&self, algorithm: Contender, played: &Instance, valued: &[Job]) -> Rational {
        let outcome = run_one(algorithm, played, &self.beta, &self.lengths, None);
        let mut reward = Rational::ZERO;
        for slot in outcome.algorithms[0].schedule.as_ref().unwrap().slots() {
            if let Some(job) = valued.get(slot.job) {
                let discounts = watched(&self.beta, slot.start, slot.length);
                reward += job.value() * &slot.probability * discounts;
            }
        }
        reward
    }

    fn ratio(&self, played: &Instance, valued: &[Job]) -> Rational {
        let theirs = match self.against {
            Some(other) => self.reward(other.into(), played, valued),
            None => brute_force_opt(valued, 0, &self.beta),
        };
        self.reward(self.algorithm.clone(), played, valued) / theirs
    }

    /// Over every sequence of arrivals and lengths, best first, and each number of jobs that count.
    fn infimum(&self, most_jobs: usize, horizon: u64) -> Rational {
        let shapes = (0..horizon).cartesian_product(self.lengths);
        let mut ratios = Vec::new();
        for count in 1..=most_jobs {
            for sequence in repeat_n(shapes.clone(), count).multi_cartesian_product() {
                let mut falling = Vec::new();
                let mut at_one = Vec::new();
                for (rank, (arrival, length)) in sequence.into_iter().enumerate() {
                    falling.push(Job::new(arrival, length, 99 - rank).unwrap());
                    at_one.push(Job::new(arrival, length, 1).unwrap());
                }
                let played = Instance::new(falling).unwrap();
                ratios.extend((1..=count).map(|top| self.ratio(&played, &at_one[..top])));
            }
        }
        ratios.into_iter().min().unwrap()
    }

    fn check_the_search(&self) {
        let mut options = sized(3, 3);
        if let Some(other) = self.against {
            options.against = Against::Algorithm(other.into());
        }
        let lengths = self.lengths.iter().join(",");
        let outcome = worst(self.algorithm.clone(), &lengths, &self.beta, &options);
        let infimum = self.infimum(3, 3);
        assert!(outcome.exhaustive);
        assert_eq!(exact(&outcome.ratio), infimum, "{outcome}");
        let witness_ratio = self.ratio(&outcome.witness, outcome.witness.jobs());
        let excess = witness_ratio / infimum - Rational::ONE;
        assert!(excess >= Rational::ZERO && excess < number("1e-9"));
    }
}

#[test]
fn the_exhaustive_search_agrees_with_a_plain_enumerator() {
    let reads_the_clock = rule(|turn| {
        if turn.time() % 3 == 2 {
            Action::WaitUntil(turn.time() + 2)
        } else {
            Action::Start(turn.pending().last().unwrap())
        }
    });
    // Shares cannot hold this probability.
    let needs_fractions = rule(|turn| {
        if turn.chance(7, 101) {
            Action::Start(turn.pending().last().unwrap())
        } else {
            Action::Start(turn.best())
        }
    });
    let mut algorithms = BuiltIn::ALL
        .iter()
        .copied()
        .map(Contender::from)
        .collect_vec();
    algorithms.extend([reads_the_clock.into(), needs_fractions.into()]);
    let settings = [
        ([1, 3], "2/3", None),
        ([2, 3], "1/7", None),
        ([1, 2], "1e-20", None),
        ([1, 3], "9/10", Some(BuiltIn::Fifo)),
    ];
    for (algorithm, (lengths, text, against)) in algorithms.into_iter().cartesian_product(settings)
    {
        if matches!(algorithm, Contender::BuiltIn(BuiltIn::A2)) && lengths[0] != 1 {
            continue;
        }
        let plain = Plain {
            algorithm,
            against,
            lengths,
            beta: beta(text),
        };
        plain.check_the_search();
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
            assert_eq!(exact(&outcome.ratio), ratio);
            assert_eq!(outcome.witness.jobs().len(), jobs);
            assert!(!outcome.counterexample);
            // Meeting the bound skips nothing: 8^n orders, less the 6^n with no arrival at 0.
            assert_eq!(outcome.instances, 2 + 28 + 296);
        }
    }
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
            let search = || worst(BuiltIn::Fifo, "1,3", &beta("0.8"), &options);
            serde_json::to_string(&on_threads(threads, search)).unwrap()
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
    let mut values = outcome.witness.jobs().iter().map(Job::value);
    assert!(
        values.all(|value| value.is_int() && *value <= number("1e7")),
        "{outcome}"
    );
}

#[test]
fn a_local_search_reaches_the_bounds_and_shrinks_its_witness() {
    for (algorithm, ratio, jobs) in [(BuiltIn::Greedy, "0.729", 2), (BuiltIn::A2, "1/5", 1)] {
        let outcome = worst(algorithm, "1,4", &beta("0.9"), &by(Method::Local));
        assert_eq!(exact(&outcome.ratio), number(ratio));
        assert_eq!(outcome.witness.jobs().len(), jobs);
        assert!(!outcome.exhaustive);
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
    let gives_up = rule(|_| Action::Wait);
    let dithers = rule(|turn| Action::WaitUntil(turn.time() + 1));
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
    let stopper = Arc::new(OnceLock::<Monitor>::new());
    let heard = stopper.clone();
    let stop_once_begun = move |done: f64, _: &str| {
        if done > 1e-4 {
            heard.get().unwrap().stop();
        }
    };
    let monitor = stopper.get_or_init(|| Monitor::new(stop_once_begun));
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
    assert_eq!(outcome.witness.jobs().len(), 2);
}
