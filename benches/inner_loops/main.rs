//! The inner loops, for tuning. `benches/measure.py` measures whole commands beside their peers.

use criterion::{Criterion, criterion_group, criterion_main};
use rand::{Rng, SeedableRng};
use storybound::algorithms::BuiltIn;
use storybound::ceilings::{ladder, theorem4};
use storybound::matrix_game::Method;
use storybound::{Beta, Instance, Job, Lengths, Monitor, run, search};

fn beta() -> Beta {
    "9/10".parse().unwrap()
}

fn theorem4_game(criterion: &mut Criterion) {
    for (name, k, method, exact) in [
        ("lp", 1_000, Method::Lp, false),
        ("structured", 100_000, Method::Structured, false),
        ("exact", 100, Method::Structured, true),
    ] {
        let mut options = theorem4::Options::default();
        (options.method, options.exact) = (method, exact);
        criterion.bench_function(&format!("game/{name}"), |bencher| {
            bencher.iter(|| theorem4::solve(k, &beta(), &options).unwrap())
        });
    }
}

fn exhaustive_search(criterion: &mut Criterion) {
    let (lengths, mut options) = (
        Lengths::short_and_long(3).unwrap(),
        search::Options::default(),
    );
    (options.jobs, options.horizon) = (Some(5), Some(6));
    for algorithm in [BuiltIn::Greedy, BuiltIn::A2, BuiltIn::Phase] {
        let search = || {
            search::worst_case(
                &algorithm.into(),
                &lengths,
                &beta(),
                &options,
                &Monitor::default(),
            )
            .unwrap()
        };
        criterion.bench_function(&format!("search/{algorithm}"), |bencher| {
            bencher.iter(search)
        });
    }
}

fn optimum(criterion: &mut Criterion) {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let mut job = |_| {
        Job::new(
            random.random_range(0..40),
            random.random_range(1..5),
            random.random_range(1..100),
        )
        .unwrap()
    };
    let instance = Instance::new((0..30).map(&mut job).collect()).unwrap();
    criterion.bench_function("run/30 jobs", |bencher| {
        bencher.iter(|| run::compare(&instance, &beta(), &run::Options::default()).unwrap())
    });
}

fn checker(criterion: &mut Criterion) {
    let certificate = ladder::solve(6, &beta(), &ladder::Options::default())
        .unwrap()
        .certificate
        .unwrap();
    criterion.bench_function("verify/k = 6", |bencher| {
        bencher.iter(|| certificate.verify().unwrap())
    });
}

criterion_group!(benches, theorem4_game, exhaustive_search, optimum, checker);
criterion_main!(benches);
