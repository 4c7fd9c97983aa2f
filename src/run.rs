//! Running algorithms on one instance, beside both offline optima.
//!
//! ```
//! use storybound::{Instance, Job, run};
//! let instance = Instance::new(vec![Job::new(0, 3, 1)?, Job::new(1, 1, 1000)?])?;
//! let outcome = run::compare(&instance, &"1/2".parse()?, &run::Options::default())?;
//! assert_eq!(outcome.algorithm("greedy").unwrap().reward.exact().unwrap().to_string(), "507/4");
//! # Ok::<(), storybound::Error>(())
//! ```

use itertools::Itertools;
use rayon::prelude::*;

use crate::algorithms::{BuiltIn, Contender, Player};
use crate::error::{Error, Result};
use crate::model::{Beta, Instance, Job, Lengths, Schedule, check_k};
use crate::number::{Enclosure, Number, Real};
use crate::offline::{Benchmark, Work};

/// Above this many jobs, schedules are kept only when asked for.
const SCHEDULED_BY_DEFAULT: usize = 1_000;

/// What to run.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The long length; by default the longest in the instance, and at least 2.
    pub k: Option<u64>,
    /// Further lengths that `phase` and `blocks` should allow for.
    pub lengths: Option<Lengths>,
    /// The algorithms; by default every built-in one that accepts the instance.
    pub algorithms: Vec<Contender>,
    /// Also sample one run of each randomized algorithm, with this seed.
    pub seed: Option<u64>,
    /// Keep the schedules even above 1,000 jobs.
    pub schedules: bool,
}

/// One run of a randomized algorithm.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Sample {
    /// What it earned.
    pub reward: Number,
    /// What it ran, unless that was left out for its size.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub schedule: Option<Schedule>,
}

/// How one algorithm did.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Performance {
    /// The algorithm's name.
    #[serde(skip)]
    pub name: String,
    /// The expected reward.
    pub reward: Number,
    /// The reward over `opt`.
    pub ratio: Number,
    /// The reward over `opt*`.
    pub ratio_to_preemptive: Number,
    /// Whether it tossed a coin.
    pub randomized: bool,
    /// Every start that can happen, with its probability, unless that was left out for its size.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub schedule: Option<Schedule>,
    /// One run, if there was a seed and a coin.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sample: Option<Sample>,
}

/// The algorithms beside the optima.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The long length.
    pub k: u64,
    /// The discount.
    pub beta: Beta,
    /// The number of jobs.
    pub jobs: usize,
    /// The offline optimum; an enclosure where the search for it ran out of work.
    pub opt: Number,
    /// The offline optimum with preemption.
    pub preemptive: Number,
    /// Whether `opt_schedule` is proved optimal, and not only the best found.
    pub opt_is_optimal: bool,
    /// The algorithms, in the order asked for.
    #[serde(serialize_with = "by_name")]
    pub algorithms: Vec<Performance>,
    /// Why each of the other default algorithms was left out.
    pub skipped: Vec<String>,
    /// The instance, unless it was left out for its size, as the schedules then are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub instance: Option<Instance>,
    /// The schedule of `opt`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub opt_schedule: Option<Schedule>,
    /// The schedule of `opt*`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub preemptive_schedule: Option<Schedule>,
}

fn by_name<S: serde::Serializer>(
    algorithms: &[Performance],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(
        algorithms
            .iter()
            .map(|performance| (&performance.name, performance)),
    )
}

impl Outcome {
    /// The algorithm of this name, if it was run.
    pub fn algorithm(&self, name: &str) -> Option<&Performance> {
        self.algorithms
            .iter()
            .find(|performance| performance.name == name)
    }

    /// Each schedule that was kept, after its name: the optima, then the algorithms and their samples.
    pub(crate) fn lanes(&self) -> Vec<(String, &Schedule)> {
        let opt = if self.opt_is_optimal {
            "opt"
        } else {
            "best found"
        };
        let optima = [
            (opt.to_string(), &self.opt_schedule),
            ("opt*".into(), &self.preemptive_schedule),
        ];
        let algorithms = self.algorithms.iter().flat_map(|algorithm| {
            let name = crate::error::printable(&algorithm.name);
            let sample = algorithm
                .sample
                .iter()
                .map(|sample| (format!("{name}, one run"), &sample.schedule))
                .collect_vec();
            [(name, &algorithm.schedule)].into_iter().chain(sample)
        });
        optima
            .into_iter()
            .chain(algorithms)
            .filter_map(|(name, schedule)| Some((name, schedule.as_ref()?)))
            .collect()
    }
}

/// `reward / optimum`, which cannot be above 1 however wide the enclosures are.
pub(crate) fn ratio(reward: Real, optimum: &Real) -> Real {
    match reward / optimum {
        Real::Enclosed(enclosure) => Real::Enclosed(enclosure.min(Enclosure::ONE)),
        exact => exact,
    }
}

/// Results are keyed by name. So a built-in algorithm runs once, and any other twin gets a number.
fn distinctly_named(players: Vec<Player>, contenders: &[Contender]) -> Vec<Player> {
    let (mut distinct, mut built_in) = (Vec::<Player>::new(), Vec::new());
    for (player, contender) in players.into_iter().zip(contenders) {
        match contender {
            Contender::BuiltIn(algorithm) if built_in.contains(algorithm) => continue,
            Contender::BuiltIn(algorithm) => built_in.push(*algorithm),
            Contender::Custom(_) => {}
        }
        let name = &player.profile().name;
        let mut names = [name.clone()]
            .into_iter()
            .chain((2..).map(|number| format!("{name} ({number})")));
        let free = names
            .find(|name| distinct.iter().all(|other| other.profile().name != *name))
            .unwrap_or_default();
        distinct.push(player.renamed(free));
    }
    distinct
}

/// The players, and the reasons for leaving out those of the default ones that do not apply.
fn players(
    instance: &Instance,
    k: u64,
    beta: &Beta,
    options: &Options,
) -> Result<(Vec<Player>, Vec<String>)> {
    let extra = options
        .lengths
        .iter()
        .flat_map(|lengths| lengths.as_slice().iter().copied());
    let lengths = Lengths::new(
        instance
            .jobs()
            .iter()
            .map(Job::length)
            .chain(extra)
            .chain([k]),
    )?;
    let admitted = |contender: &Contender| {
        contender
            .player(k, &lengths, beta)
            .and_then(|player| player.admit(instance).map(|()| player))
    };
    if !options.algorithms.is_empty() {
        let players: Vec<Player> = options.algorithms.iter().map(admitted).try_collect()?;
        return Ok((distinctly_named(players, &options.algorithms), Vec::new()));
    }
    // Where every length divides the longest, `blocks` is `phase` again.
    let defaults = BuiltIn::ALL
        .iter()
        .filter(|algorithm| **algorithm != BuiltIn::Blocks || !lengths.all_divide_longest());
    Ok(defaults
        .map(|algorithm| admitted(&(*algorithm).into()).map_err(|error| error.to_string()))
        .partition_result())
}

/// Computes both optima, and each algorithm's exact expected reward.
pub fn compare(instance: &Instance, beta: &Beta, options: &Options) -> Result<Outcome> {
    let longest = instance
        .jobs()
        .iter()
        .map(Job::length)
        .chain(options.lengths.iter().map(Lengths::longest))
        .max();
    let k = check_k(options.k.unwrap_or(longest.unwrap_or(2).max(2)))?;
    let (players, skipped) = players(instance, k, beta, options)?;
    let keeps_schedules = options.schedules || instance.jobs().len() <= SCHEDULED_BY_DEFAULT;
    let solve = |benchmark: Benchmark| benchmark.solve(instance, beta, &mut Work::for_one());
    let (opt, preemptive) = rayon::join(|| solve(Benchmark::Opt), || solve(Benchmark::Preemptive));
    let discount = beta.real().pow(instance.origin());
    let absolute = |reward: &Real| Number::from(reward.clone() * &discount);
    let perform = |player: &Player| {
        let play = player.play(instance, beta, None)?;
        let reward = play.reward(instance, beta);
        let schedule = keeps_schedules.then_some(play.schedule);
        let sample = options
            .seed
            .filter(|_| play.tossed_coins)
            .map(|seed| player.play(instance, beta, Some(seed)))
            .transpose()?;
        let sample = sample.map(|run| Sample {
            reward: absolute(&run.reward(instance, beta)),
            schedule: keeps_schedules.then_some(run.schedule),
        });
        Ok::<_, Error>(Performance {
            name: player.profile().name.clone(),
            reward: absolute(&reward),
            ratio: ratio(reward.clone(), &opt.reward).into(),
            ratio_to_preemptive: ratio(reward, &preemptive.reward).into(),
            randomized: play.tossed_coins,
            schedule,
            sample,
        })
    };
    let algorithms = match players.iter().all(|player| player.profile().parallel) {
        true => players.par_iter().map(perform).collect::<Result<_>>()?,
        false => players.iter().map(perform).collect::<Result<_>>()?,
    };
    Ok(Outcome {
        k,
        beta: beta.clone(),
        jobs: instance.jobs().len(),
        opt: absolute(&opt.reward),
        preemptive: absolute(&preemptive.reward),
        opt_is_optimal: opt.is_optimal,
        algorithms,
        skipped,
        instance: keeps_schedules.then(|| instance.clone()),
        opt_schedule: keeps_schedules.then_some(opt.schedule),
        preemptive_schedule: keeps_schedules.then_some(preemptive.schedule),
    })
}
