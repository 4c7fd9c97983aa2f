//! What the tests share. The arithmetic here is deliberately plain, and uses none of the crate's.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;
use storybound::algorithms::{Action, Algorithm, Contender, Player, Profile, Turn};
use storybound::certificate::{Claim, Verdict};
use storybound::{Beta, Instance, Job, Number, Rational, formats, run};

pub fn number(text: &str) -> Rational {
    formats::parse_number(text).unwrap()
}

pub fn beta(text: &str) -> Beta {
    text.parse().unwrap()
}

pub fn exact(number: &Number) -> Rational {
    number.exact().expect("an exact number").clone()
}

pub fn encloses(enclosure: &Number, value: &Rational) -> bool {
    Rational::try_from(enclosure.lower()).unwrap() <= *value
        && *value <= Rational::try_from(enclosure.upper()).unwrap()
}

pub fn power(base: &Rational, exponent: u64) -> Rational {
    (0..exponent).fold(Rational::ONE, |product, _| product * base)
}

pub fn total(values: impl IntoIterator<Item = Rational>) -> Rational {
    values
        .into_iter()
        .fold(Rational::ZERO, |sum, value| sum + value)
}

/// What a job of value 1 earns, step by step.
pub fn watched(beta: &Beta, start: u64, length: u64) -> Rational {
    // From the last step back, since each step discounts all that follow it.
    let from_start = (0..length).fold(Rational::ZERO, |later, _| {
        Rational::ONE + later * beta.exact()
    });
    from_start * power(beta.exact(), start)
}

pub fn tight(k: u64, beta: &Beta) -> Rational {
    watched(beta, 0, k) / Rational::from(k)
}

pub fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub fn any_beta(random: &mut impl Rng) -> Beta {
    beta(&format!("{}/20", random.random_range(1..20)))
}

pub fn instance(jobs: &[(u64, u64, u64)]) -> Instance {
    Instance::new(
        jobs.iter()
            .map(|&(arrival, length, value)| Job::new(arrival, length, value).unwrap())
            .collect(),
    )
    .unwrap()
}

/// Few values, so that ties are common; all but the first may be 0.
pub fn any_instance(
    random: &mut impl Rng,
    most_jobs: usize,
    horizon: u64,
    lengths: &[u64],
) -> Instance {
    let count = random.random_range(1..=most_jobs);
    let job = |at: usize| {
        let value = [0, 1, 1, 2, 3, 5, 40][random.random_range(usize::from(at == 0)..7)];
        (
            random.random_range(0..horizon),
            lengths[random.random_range(0..lengths.len())],
            value,
        )
    };
    instance(&(0..count).map(job).collect::<Vec<_>>())
}

/// The best reward over every order of the jobs, each started as early as that order allows.
pub fn brute_force_opt(jobs: &[Job], free_at: u64, beta: &Beta) -> Rational {
    let first = |(at, job): (usize, &Job)| {
        let (start, rest) = (
            free_at.max(job.arrival()),
            [&jobs[..at], &jobs[at + 1..]].concat(),
        );
        job.value() * watched(beta, start, job.length())
            + brute_force_opt(&rest, start + job.length(), beta)
    };
    jobs.iter().enumerate().map(first).max().unwrap_or_default()
}

/// One unit of the best pending job at each step.
pub fn unit_by_unit(jobs: &[Job], beta: &Beta) -> Rational {
    let (mut left, mut reward): (Vec<u64>, _) =
        (jobs.iter().map(Job::length).collect(), Rational::ZERO);
    for time in 0..jobs.iter().map(Job::arrival).max().unwrap() + left.iter().sum::<u64>() {
        if let Some(best) = (0..jobs.len())
            .filter(|&at| jobs[at].arrival() <= time && left[at] > 0)
            .max_by_key(|&at| jobs[at].value())
        {
            left[best] -= 1;
            reward += jobs[best].value() * watched(beta, time, 1);
        }
    }
    reward
}

pub fn run_one(
    algorithm: impl Into<Contender>,
    instance: &Instance,
    beta: &Beta,
    lengths: &[u64],
    seed: Option<u64>,
) -> run::Outcome {
    let mut options = run::Options::default();
    (options.algorithms, options.seed) = (vec![algorithm.into()], seed);
    options.lengths = Some(storybound::Lengths::new(lengths.iter().copied()).unwrap());
    run::compare(instance, beta, &options).unwrap()
}

pub type Decide = fn(&mut Turn) -> Action;

/// An algorithm without memory, from a function.
pub struct Rule(pub Profile, pub Decide);

impl Algorithm for Rule {
    type Plan = ();
    type Memory = ();

    fn profile(&self) -> Profile {
        self.0.clone()
    }

    fn decide(&self, _: &(), _: &mut (), turn: &mut Turn) -> Action {
        self.1(turn)
    }
}

pub fn rule(decide: Decide) -> Player {
    Player::new(Rule(Profile::new("rule"), decide))
}

pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    pool.build().unwrap().install(work)
}

pub fn storybound() -> assert_cmd::Command {
    assert_cmd::Command::new(env!("CARGO_BIN_EXE_storybound"))
}

/// A file from `tests/data/certificates`.
pub fn stored_document(name: &str) -> Value {
    let bytes = std::fs::read(format!("tests/data/certificates/{name}.json")).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

pub fn verify_document(document: &Value) -> storybound::Result<Verdict> {
    Claim::from_json(document.to_string().as_bytes())?.verify()
}

/// Changes one field of a stored file, and expects an error with this exit code and these words.
pub fn assert_refused(name: &str, field: &str, value: Value, code: u8, named: &str) {
    let mut document = stored_document(name);
    *document.pointer_mut(field).unwrap() = value;
    let error = verify_document(&document).unwrap_err();
    assert_eq!(error.exit_code(), code, "{field}: {error}");
    assert!(error.to_string().contains(named), "{field}: {error}");
}
