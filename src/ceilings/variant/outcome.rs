//! What solving a game gives.

use serde::Serialize;

use crate::certificate::{VariantCertificate, Verdict};
use crate::number::Number;

/// The best ratios on all instances up to a size. A ratio is the algorithm's amount over the
/// optimum's, so it is at most 1 for rewards and at least 1 for costs. It is strict: no additive
/// constant is allowed.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// No randomized online algorithm does better, at any size. The checker proved it.
    pub bound: Number,
    /// One strategy is proved to do at least this well on all these instances.
    pub attained: Number,
    /// The best ratio of a deterministic algorithm on them, and so a bound at any size.
    pub deterministic: Number,
    /// How many instances were covered.
    pub instances: u64,
    /// How many sequences of requests were left out, since their optimum is 0.
    pub left_out: u64,
    /// The most requests in one of them.
    pub horizon: usize,
    /// Whether amounts are costs.
    pub minimize: bool,
    /// Whether it was stopped, so that all of this is about a smaller horizon than the rules'.
    pub interrupted: bool,
    /// The same at each horizon that has an instance, up to this one.
    pub by_horizon: Vec<Horizon>,
    /// The instances of the certificate, in its order.
    pub adversary: Vec<Play>,
    /// What proves `bound`.
    #[serde(skip)]
    pub certificate: VariantCertificate,
    #[serde(skip)]
    pub(crate) verdict: Verdict,
}

/// The best ratios on the instances of at most so many requests.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Horizon {
    /// The most requests.
    pub horizon: usize,
    /// How many instances there are.
    pub instances: u64,
    /// No randomized online algorithm does better.
    pub bound: Number,
    /// One strategy does at least this well on these instances.
    pub attained: Number,
    /// The best ratio of a deterministic algorithm on them.
    pub deterministic: Number,
}

/// One of the adversary's instances, and what the best algorithm does on it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Play {
    /// The instance's probability.
    pub weight: Number,
    /// The labels of its requests.
    pub requests: Vec<String>,
    /// For each request, the algorithm's answers, likeliest first.
    pub moves: Vec<Vec<Answer>>,
}

/// A move of the strategy that proves `attained`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// The move's name.
    pub label: String,
    /// Its probability, given the requests so far, as the LP found it.
    pub probability: f64,
}
