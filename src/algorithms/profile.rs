//! What an algorithm declares about itself.

use crate::model::Lengths;
use crate::number::Number;

/// How many outcomes a randomized algorithm is taken to have, unless it is built in.
const UNKNOWN_DRAWS: u64 = 3;

/// An algorithm's name and declared properties. [`Profile::new`] assumes nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// The name shown in results.
    pub name: String,
    /// Whether it is known to toss coins. This only saves time: the engine finds out for itself.
    pub randomized: bool,
    /// Whether delaying every arrival by one step delays every start by one step, in distribution.
    /// If so, an exhaustive search skips the instances in which nothing arrives at time 0.
    pub ignores_clock: bool,
    /// Whether searches may call it from several threads at once.
    pub parallel: bool,
    /// The only lengths that it accepts, if it is particular.
    pub lengths: Option<Lengths>,
    /// The ratio that it is claimed to keep. A search that falls below it reports a counterexample.
    pub guarantee: Option<Guarantee>,
    /// Whether it always stops waiting by itself, so that the engine need never cut it off.
    pub(crate) always_ends: bool,
    /// About how many outcomes its coins have at once, if it is randomized.
    pub(crate) draws: u64,
    /// The longest job that it accepts.
    pub(crate) max_length: u64,
    /// The greatest total length that it can be run on in reasonable time.
    pub(crate) max_total_length: u64,
}

impl Profile {
    /// The profile of an algorithm of which nothing is known.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            randomized: false,
            ignores_clock: false,
            parallel: true,
            lengths: None,
            guarantee: None,
            always_ends: false,
            draws: UNKNOWN_DRAWS,
            max_length: u64::MAX,
            max_total_length: u64::MAX,
        }
    }

    pub(super) fn built_in(name: &str, guarantee: Option<Guarantee>) -> Self {
        Self {
            ignores_clock: true,
            always_ends: true,
            guarantee,
            ..Self::new(name)
        }
    }

    /// Why it does not accept this length, if it does not.
    pub(crate) fn objection_to(&self, length: u64) -> Option<String> {
        let name = &self.name;
        if let Some(lengths) = &self.lengths
            && !lengths.contains(length)
        {
            return Some(format!(
                "{name} accepts only lengths {lengths}, not {length}"
            ));
        }
        let k = self.max_length;
        (length > k).then(|| format!("{name} accepts lengths up to k = {k}, not {length}"))
    }
}

/// A ratio that an algorithm is claimed to keep on every instance.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Guarantee {
    /// The ratio.
    pub ratio: Number,
    /// What it is measured against: `opt`, or an algorithm's name. `None` for both offline optima.
    pub against: Option<String>,
    /// Where the claim comes from.
    pub source: String,
}

impl Guarantee {
    /// A guarantee against both offline optima.
    pub fn new(ratio: impl Into<Number>, source: impl Into<String>) -> Self {
        Self {
            ratio: ratio.into(),
            against: None,
            source: source.into(),
        }
    }
}
