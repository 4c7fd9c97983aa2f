//! The open problem: the best ratio when jobs may have any set of lengths.
//!
//! ```
//! use storybound::ceilings::explore::{self, Options};
//! let outcome = explore::search(&"1,2,4".parse()?, &"1/2".parse()?, &Options::default(), &Default::default())?;
//! assert!(outcome.settled);
//! # Ok::<(), storybound::Error>(())
//! ```

mod block;
mod climb;
mod grow;
mod record;
mod scene;
mod worker;

use std::sync::Arc;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use self::record::Record;
use self::worker::Worker;
use super::ceiling::{Basis, Ceiling};
use super::family::{Decision, Family, Setting};
use crate::algorithms::BuiltIn;
use crate::bounds::Forms;
use crate::certificate::Certificate;
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::monitor::{Deadline, Monitor};
use crate::number::Number;
use crate::offline::Benchmark;

/// The longest length for which families are searched.
pub(crate) const MAX_SEARCHED_LENGTH: u64 = 6;

/// A gain below this is within the solver's noise.
const NOISE: f64 = 3e-9;

/// Receives each certificate that is better than the last.
pub type Saver = Arc<dyn Fn(&Certificate) -> Result<()> + Send + Sync>;

/// How to search for hard families.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The benchmark.
    pub against: Benchmark,
    /// The time budget; 30 by default.
    pub seconds: f64,
    /// Seeds the random choices. How far a run gets still depends on the machine.
    pub seed: u64,
    /// Certificates to go on from. One for another β or benchmark lends only its instances.
    pub starts: Vec<Certificate>,
    /// Called with the first certificate and with every improvement.
    pub save: Option<Saver>,
    /// Recorded in the certificates found, as the way to find them again.
    pub command: Option<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            against: Benchmark::Opt,
            seconds: 30.0,
            seed: 0,
            starts: Vec::new(),
            save: None,
            command: None,
        }
    }
}

/// What is known of the best ratio for a set of lengths.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The lengths allowed.
    pub lengths: Lengths,
    /// The discount.
    pub beta: Beta,
    /// The benchmark.
    pub against: Benchmark,
    /// The best ratio that a built-in algorithm is proved to keep.
    pub guarantee: Number,
    /// The algorithm that keeps it.
    pub algorithm: BuiltIn,
    /// No algorithm does better.
    pub ceiling: Number,
    /// What the ceiling rests on.
    pub basis: Basis,
    /// Whether guarantee and ceiling are exactly equal.
    pub settled: bool,
    /// c(k) for the longest length k.
    pub tight: Number,
    /// Whether the ceiling is strictly below c(k).
    pub separates: bool,
    /// Whether a search was stopped before its time was up.
    pub interrupted: bool,
    /// More on the game, if a family was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub family: Option<FamilySolution>,
    /// The ceiling's certificate, checked.
    #[serde(skip)]
    pub certificate: Option<Certificate>,
}

/// Both players' strategies on a given family.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct FamilySolution {
    /// Whether the ceiling is proved to be the game's value, and not only an exact bound on it.
    pub optimal: bool,
    /// The solver's float for the game's value. It is no bound.
    pub lp_estimate: f64,
    /// The adversary's probability for each instance, in the family's order.
    pub weights: Vec<Number>,
    /// The best algorithm's starts.
    pub strategy: Vec<Decision>,
}

impl Outcome {
    fn new(
        Setting {
            lengths,
            beta,
            benchmark,
            ..
        }: Setting,
        ceiling: Ceiling,
    ) -> Result<Self> {
        let (guarantee, algorithm) = BuiltIn::best_guarantee(lengths, beta);
        let (guarantee, tight) = (
            Number::from(guarantee),
            Number::from(Forms::exact(beta).tight(lengths.longest())),
        );
        Ok(Self {
            lengths: lengths.clone(),
            beta: beta.clone(),
            against: benchmark,
            settled: ceiling.meets(&guarantee, lengths.all_divide_longest())?,
            separates: ceiling.value.is_surely_below(&tight),
            basis: ceiling.basis(),
            guarantee,
            algorithm,
            ceiling: ceiling.value,
            tight,
            interrupted: false,
            family: None,
            certificate: ceiling.certificate,
        })
    }
}

/// Solves the game on a family. The ceiling is that game's own, even where it is above c(k).
pub fn solve(
    family: &Family,
    lengths: &Lengths,
    beta: &Beta,
    against: Benchmark,
) -> Result<Outcome> {
    let setting = Setting::new(lengths, beta, against);
    setting.check(family)?;
    let game = setting.solve(family.0.clone(), 1e-11)?;
    let (value, weights) = game
        .exact_solution()
        .map(|exact| (exact.value, exact.weights))
        .unzip();
    let weights = weights.unwrap_or_else(|| game.rounded_duals());
    let certificate = game.certify(weights.clone())?;
    if value
        .as_ref()
        .is_some_and(|value| value != certificate.bound())
    {
        return Err(Error::Refuted(
            "the checker and the flow disagree on the best reply".into(),
        ));
    }
    let weights = weights.into_iter().map(Number::from).collect();
    let family = FamilySolution {
        optimal: value.is_some(),
        lp_estimate: game.solved.value,
        weights,
        strategy: game.strategy(),
    };
    Ok(Outcome {
        family: Some(family),
        ..Outcome::new(setting, certificate.into())?
    })
}

/// Searches for a ceiling below c(k), on every core. It returns at once where the question is settled.
pub fn search(
    lengths: &Lengths,
    beta: &Beta,
    options: &Options,
    monitor: &Monitor,
) -> Result<Outcome> {
    let deadline = Deadline::after(options.seconds, monitor)?;
    let setting = Setting::new(lengths, beta, options.against);
    let starts = options
        .starts
        .iter()
        .map(|start| resume(setting, start).map_err(|error| error.within("`start`")))
        .collect::<Result<Vec<_>>>()?;
    let tight = Ceiling::tight(lengths, beta, options.against)?;
    let Some(ladder) = tight.certificate.clone() else {
        return Outcome::new(setting, tight);
    };
    let first = starts
        .iter()
        .chain([&ladder])
        .rev()
        .min_by_key(|certificate| certificate.bound())
        .unwrap_or(&ladder);
    let record = Record::new(first.clone(), options)?;
    if !lengths.all_divide_longest() && lengths.longest() <= MAX_SEARCHED_LENGTH {
        let work = |context: rayon::BroadcastContext| {
            let mut random = ChaCha8Rng::seed_from_u64(options.seed);
            random.set_stream(context.index() as u64);
            Worker::new(setting, &ladder, &record, deadline).run(&starts, &mut random)
        };
        rayon::broadcast(work).into_iter().collect::<Result<()>>()?;
    }
    let best = record.best().clone();
    Ok(Outcome {
        interrupted: monitor.is_stopped(),
        ..Outcome::new(setting, best.into())?
    })
}

/// The saved distribution, checked again in this setting.
fn resume(setting: Setting, saved: &Certificate) -> Result<Certificate> {
    let checked = Certificate::proving(
        setting.beta,
        setting.lengths,
        setting.benchmark,
        saved.instances().to_vec(),
    )?;
    Ok(Certificate {
        found_by: saved
            .found_by
            .clone()
            .filter(|_| saved.bound() == checked.bound()),
        ..checked
    })
}
