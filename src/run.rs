//! Running algorithms on one instance, beside both offline optima.
//!
//! ```
//! use storybound::{Instance, Job, algorithms::BuiltIn, run};
//! let instance = Instance::new(vec![Job::new(0, 3, 1)?, Job::new(1, 1, 1000)?])?;
//! let options = run::Options::default().with_algorithms([BuiltIn::Greedy]);
//! let outcome = run::compare(&instance, &"1/2".parse()?, &options)?;
//! let reward = &outcome.algorithm("greedy").unwrap().reward;
//! assert_eq!(reward.exact().unwrap().to_string(), "507/4");
//! # Ok::<(), storybound::Error>(())
//! ```

mod players;
mod price;

use rayon::prelude::*;

pub(crate) use self::players::Players;
pub use self::price::price;
use crate::algorithms::{Contender, Player};
use crate::error::{Result, printable};
use crate::incentives::Pricing;
use crate::model::{Beta, Instance, Lengths, Schedule};
use crate::number::{Enclosure, Number, Real};
use crate::offline::Benchmark;
use crate::work::Work;

/// Above this many jobs, schedules are kept only when asked for.
const SCHEDULED_BY_DEFAULT: usize = 1_000;

/// What to run.
#[derive(Clone, Default, derive_setters::Setters)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct Options {
    /// The long length; by default the longest in the instance, and at least 2.
    pub k: Option<u64>,
    /// Further lengths that `phase`, `eager` and `blocks` should allow for.
    pub lengths: Option<Lengths>,
    /// The algorithms; by default every built-in one that accepts the instance.
    #[setters(skip)]
    pub algorithms: Vec<Contender>,
    /// Also sample one run of each randomized algorithm, with this seed.
    pub seed: Option<u64>,
    /// Keep the schedules even above 1,000 jobs.
    pub schedules: bool,
}

impl Options {
    /// Runs these algorithms and no others.
    #[must_use]
    pub fn with_algorithms(
        mut self,
        algorithms: impl IntoIterator<Item = impl Into<Contender>>,
    ) -> Self {
        self.algorithms = algorithms.into_iter().map(Into::into).collect();
        self
    }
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
    /// What the jobs pay, if this comes from [`price`].
    #[serde(flatten)]
    pub pricing: Option<Pricing>,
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

    /// Each schedule that was kept, after its name: the optima, then each algorithm and its sample.
    pub(crate) fn lanes(&self) -> Vec<(String, &Schedule)> {
        let opt = if self.opt_is_optimal {
            "opt"
        } else {
            "best found"
        };
        let mut lanes = vec![
            (opt.to_string(), &self.opt_schedule),
            ("opt*".to_string(), &self.preemptive_schedule),
        ];
        for algorithm in &self.algorithms {
            let name = printable(&algorithm.name);
            lanes.push((name.clone(), &algorithm.schedule));
            if let Some(sample) = &algorithm.sample {
                lanes.push((format!("{name}, one run"), &sample.schedule));
            }
        }
        lanes
            .into_iter()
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

/// What all algorithms are measured by.
struct Yardstick<'a> {
    instance: &'a Instance,
    beta: &'a Beta,
    /// Rewards are worked out in units of this, the discount at the instance's origin.
    unit: Real,
    opt: Real,
    preemptive: Real,
    keeps_schedules: bool,
}

impl Yardstick<'_> {
    fn absolute(&self, reward: &Real) -> Number {
        Number::from(reward.clone() * &self.unit)
    }

    fn measure(&self, player: &Player, seed: Option<u64>) -> Result<Performance> {
        let play = player.play(self.instance, self.beta, None)?;
        let reward = play.reward(self.instance, self.beta);
        let (name, jobs) = (&player.profile().name, self.instance.jobs().len());
        play.audit(name, jobs, &reward, &self.opt)?;
        let schedule = self.keeps_schedules.then_some(play.schedule);
        let sample = match seed {
            Some(seed) if play.tossed_coins => Some(self.sample(player, seed)?),
            _ => None,
        };
        Ok(Performance {
            name: name.clone(),
            reward: self.absolute(&reward),
            ratio: ratio(reward.clone(), &self.opt).into(),
            ratio_to_preemptive: ratio(reward, &self.preemptive).into(),
            randomized: play.tossed_coins,
            schedule,
            sample,
            pricing: None,
        })
    }

    fn sample(&self, player: &Player, seed: u64) -> Result<Sample> {
        let play = player.play(self.instance, self.beta, Some(seed))?;
        Ok(Sample {
            reward: self.absolute(&play.reward(self.instance, self.beta)),
            schedule: self.keeps_schedules.then_some(play.schedule),
        })
    }
}

/// Computes both optima, and each algorithm's exact expected reward.
pub fn compare(instance: &Instance, beta: &Beta, options: &Options) -> Result<Outcome> {
    let players = Players::choose(instance, beta, options)?;
    compare_players(instance, beta, options, players)
}

fn compare_players(
    instance: &Instance,
    beta: &Beta,
    options: &Options,
    players: Players,
) -> Result<Outcome> {
    let Players {
        k, chosen, skipped, ..
    } = players;
    let solve = |benchmark: Benchmark| benchmark.solve(instance, beta, &mut Work::for_one());
    let (opt, preemptive) = rayon::join(|| solve(Benchmark::Opt), || solve(Benchmark::Preemptive));
    let keeps_schedules = options.schedules || instance.jobs().len() <= SCHEDULED_BY_DEFAULT;
    let yardstick = Yardstick {
        instance,
        beta,
        unit: beta.real().pow(instance.origin()),
        opt: opt.reward,
        preemptive: preemptive.reward,
        keeps_schedules,
    };
    let measure = |player| yardstick.measure(player, options.seed);
    let algorithms = if chosen.iter().all(|player| player.profile().parallel) {
        chosen.par_iter().map(measure).collect::<Result<_>>()?
    } else {
        chosen.iter().map(measure).collect::<Result<_>>()?
    };
    Ok(Outcome {
        k,
        beta: beta.clone(),
        jobs: instance.jobs().len(),
        opt: yardstick.absolute(&yardstick.opt),
        preemptive: yardstick.absolute(&yardstick.preemptive),
        opt_is_optimal: opt.is_optimal,
        algorithms,
        skipped,
        instance: keeps_schedules.then(|| instance.clone()),
        opt_schedule: keeps_schedules.then_some(opt.schedule),
        preemptive_schedule: keeps_schedules.then_some(preemptive.schedule),
    })
}
