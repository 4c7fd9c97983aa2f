//! A policy, what it earns, and whether to run it.

use serde::Serialize;

use crate::algorithms::informed::Rank;
use crate::algorithms::{BuiltIn, Player};
use crate::model::{Beta, Lengths};
use crate::number::Number;
use crate::simulate;
use crate::traffic::{Mix, Reading, Summary, Values};

/// A smaller gain does not pay for a rule that has to be fitted, and that has no guarantee.
pub(crate) const WORTHWHILE: f64 = 0.001;

/// The price below which the best policy never starts a job of one length.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Reserve {
    /// The length.
    pub length: u64,
    /// The value at each step.
    pub value: f64,
}

/// What the best policy earns beyond greedy, as a share of what greedy earns.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Gain {
    /// The share.
    pub value: f64,
    /// The low end of its interval, which is of the same kind as those of the rewards.
    pub low: f64,
    /// The high end. It is infinite, and null in JSON, if a log is too small to give one.
    pub high: f64,
}

/// An algorithm that a mixture may draw.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Part {
    /// Its name.
    pub algorithm: String,
    /// The first lag of `eager`, unless it draws its own.
    pub lag: Option<u64>,
    /// The probability that it is drawn.
    pub probability: Number,
    /// Its estimated share of `opt`.
    pub share: f64,
}

/// A guarantee, and the estimated share of `opt` that goes with it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Point {
    /// The ratio on every instance, as a float.
    pub guarantee: f64,
    /// The share on this traffic.
    pub share: f64,
}

/// A draw among algorithms, made once for each visit.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Mixture {
    /// The ratio that was asked for.
    pub robustness: Number,
    /// The ratio that it is proved to keep of `opt` on every instance with these lengths and this β.
    pub guarantee: Number,
    /// Its estimated share of `opt` on this traffic.
    pub share: f64,
    /// The mean of the low ends of its parts' 95% intervals.
    pub low: f64,
    /// That of their high ends.
    pub high: f64,
    /// The instances behind these estimates.
    pub runs: u64,
    /// Those with a positive probability.
    pub parts: Vec<Part>,
    /// Greedy alone.
    pub greedy: Point,
    /// Whether its guarantee reaches the robustness.
    pub greedy_suffices: bool,
    /// The best mixture at evenly spaced guarantees, from 0 to the greatest.
    pub frontier: Vec<Point>,
    /// Reasons to trust the shares less, one sentence each.
    pub caveats: Vec<String>,
}

/// The best policy beside greedy.
#[derive(Clone, Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The lengths, each once.
    pub lengths: Lengths,
    /// The lengths with their repeats, which are weights. For a log it only names them.
    pub mix: Mix,
    /// The discount.
    pub beta: Beta,
    /// The law of the values.
    pub values: Values,
    /// The traffic, or the fit to a log.
    pub traffic: Summary,
    /// How the log was read, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reading: Option<Reading>,
    /// The most by which grouping a log's prices can have changed a reward, as a share of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grouping: Option<f64>,
    /// False for a list of values, where the rewards and the gain are proved enclosures. If it is
    /// true **their ends prove nothing**. For a log they are those of a 95% interval, and for a
    /// continuous law they show how far the number moves if the law is cut more coarsely.
    pub estimate: bool,
    /// The expected reward of the best online policy, from step 0.
    pub best: Number,
    /// That of greedy.
    pub greedy: Number,
    /// That of `opt*`.
    pub preemptive: Number,
    /// `best` over `greedy`, less 1.
    pub gain: Gain,
    /// What to run: `greedy`, `informed` or `mixture`.
    pub decision: &'static str,
    /// Shortest first.
    pub reserves: Vec<Reserve>,
    /// The best mixture that has the robustness, if one was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mixture: Option<Mixture>,
    /// The whole rule, lowest first. The first has the reserves.
    pub ranks: Vec<Rank>,
    #[serde(skip)]
    pub(super) player: Player,
}

impl Outcome {
    /// The mixture if there is one, and otherwise the best policy, whatever the decision. It takes
    /// jobs of these lengths, with any values.
    pub fn player(&self) -> &Player {
        &self.player
    }

    /// The simulation with this player too; beside greedy and `informed` if it named no algorithm.
    #[doc(hidden)]
    pub fn added_to(&self, mut simulation: simulate::Options) -> simulate::Options {
        if simulation.algorithms.is_empty() {
            simulation = simulation.with_algorithms([BuiltIn::Greedy, BuiltIn::Informed]);
        }
        simulation.algorithms.push(self.player.clone().into());
        simulation
    }
}

impl std::fmt::Debug for Outcome {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Outcome")
            .field("best", &self.best)
            .field("gain", &self.gain)
            .field("decision", &self.decision)
            .finish_non_exhaustive()
    }
}

/// Greedy, unless it lacks the guarantee or something surely earns more, and by enough.
pub(super) fn decision(gain: &Gain, mixture: Option<&Mixture>) -> &'static str {
    let informed_pays = gain.value >= WORTHWHILE && gain.low > 0.0;
    let Some(mixture) = mixture.filter(|it| it.robustness.upper() > 0.0) else {
        return if informed_pays { "informed" } else { "greedy" };
    };
    let mixture_pays = informed_pays && mixture.share >= mixture.greedy.share * (1.0 + WORTHWHILE);
    if mixture.greedy_suffices && !mixture_pays {
        "greedy"
    } else {
        "mixture"
    }
}
