//! The game on a given family of instances.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::flow::{Flow, Kind, Row, Solved};
use super::known::Question;
use crate::certificate::{Certificate, TieredInstance, TieredJob};
use crate::error::{Error, Result};
use crate::lp::{Equilibrium, double_oracle, in_parts};
use crate::model::Lengths;
use crate::number::{EXACT_BITS, IBig, Rational, UBig, common_denominator, numerator_over, plain};
use crate::work::Work;

/// The exact value is attempted up to this many instances, which are the matrix game's columns…
const EXACT_INSTANCES: usize = 40;
/// …and this many variables, since each best reply passes over all of them in fractions.
const EXACT_VARIABLES: usize = 2_000;
/// The work allowed to the exact simplex method for it, which is a few seconds.
const EXACT_WORK: u64 = 3_000_000_000;
/// The first exact weights are the duals in millionths. They only steer the search for replies.
const FIRST_GUESS_PARTS: u64 = 1_000_000;
/// Twelve decimal places are a little finer than the solver's tolerance, so they lose nothing.
const DUAL_PARTS: u64 = 1_000_000_000_000;
/// A less likely start is the solver's noise, and would be shown as 0 at six places.
const LEAST_LISTED_PROBABILITY: f64 = 1e-6;

/// Instances from which an adversary may draw. Build one, or read one with [`Family::from_json`].
///
/// ```
/// use storybound::Benchmark;
/// use storybound::ceilings::{Family, explore};
/// use storybound::certificate::{TieredInstance, TieredJob};
/// // A long job, alone or with a vastly better short one a step later.
/// let long = TieredJob::new(0, 2, 1);
/// let short = TieredJob::new(1, 1, 1).with_tier(1);
/// let family = Family::new([
///     TieredInstance::new(vec![long.clone()]),
///     TieredInstance::new(vec![long, short]),
/// ]);
/// let outcome = explore::solve(&family, &"1,2".parse()?, &"1/2".parse()?, Benchmark::Opt)?;
/// assert_eq!(outcome.ceiling.exact().unwrap().to_string(), "3/4");
/// # Ok::<(), storybound::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Family(pub(crate) Vec<TieredInstance>);

impl Family {
    /// The instances are checked when the family is solved, as only then are the lengths known.
    pub fn new(instances: impl IntoIterator<Item = TieredInstance>) -> Self {
        Self(instances.into_iter().collect())
    }

    /// The instances.
    pub fn instances(&self) -> &[TieredInstance] {
        &self.0
    }

    /// Refuses an empty family, and one with a job that is not allowed.
    pub(super) fn check(&self, lengths: &Lengths) -> Result<()> {
        if self.0.is_empty() {
            let problem = "the family is empty; give at least one instance";
            return Err(Error::invalid("instances", problem));
        }
        for (index, instance) in self.0.iter().enumerate() {
            instance
                .check(lengths)
                .map_err(|error| error.within(format!("instances[{index}]")))?;
        }
        Ok(())
    }
}

impl From<&Certificate> for Family {
    fn from(certificate: &Certificate) -> Self {
        let weighted = certificate.instances().iter();
        Self(weighted.map(|(_, instance)| instance.clone()).collect())
    }
}

/// One start by the best algorithm against a family, as the LP found it.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Decision {
    /// All that has arrived.
    pub history: Vec<TieredJob>,
    /// When the job starts, if nothing more has arrived by then.
    pub time: u64,
    /// The job's length.
    pub length: u64,
    /// The job's value, within the highest tier so far.
    pub value: String,
    /// The solver's float for the probability of this start, given the arrivals.
    pub probability: f64,
}

/// A family with its flow, solved in floats.
pub(super) struct FamilyGame<'a> {
    pub question: Question<'a>,
    pub instances: Vec<TieredInstance>,
    optima: Vec<Rational>,
    pub flow: Flow<f64>,
    pub solved: Solved,
}

impl<'a> FamilyGame<'a> {
    /// Solves the game on these instances by LP.
    pub fn solve(
        question: Question<'a>,
        instances: Vec<TieredInstance>,
        tolerance: f64,
    ) -> Result<Self> {
        let mut work = Work::for_many();
        let mut optima = Vec::with_capacity(instances.len());
        for instance in &instances {
            let top_tier = instance.top_instance()?;
            optima.push(
                question
                    .benchmark
                    .exact_reward(&top_tier, question.beta, &mut work)?,
            );
        }
        let flow = Flow::new(&instances, &optima, question.beta)?;
        Ok(Self {
            question,
            solved: flow.solve(tolerance)?,
            instances,
            optima,
            flow,
        })
    }

    /// Hands weights to the checker, whose best reply is the ceiling.
    pub fn certify(&self, weights: Vec<Rational>) -> Result<Certificate> {
        let weighted = weights.into_iter().zip(self.instances.clone());
        self.question.proved_by(weighted.collect())
    }

    /// The LP's duals, rounded to twelve places.
    pub fn rounded_duals(&self) -> Vec<Rational> {
        in_parts(&self.solved.weights, DUAL_PARTS)
    }

    /// The game's exact solution, if the family is small. Its rows are deterministic algorithms.
    pub fn exact_solution(&self) -> Option<Equilibrium> {
        if self.instances.len() > EXACT_INSTANCES || self.solved.strategy.len() > EXACT_VARIABLES {
            return None;
        }
        let flow: Flow<Rational> =
            Flow::new(&self.instances, &self.optima, self.question.beta).ok()?;
        // Any algorithm's ratio on an instance is a sum of some terms of its row.
        let denominator =
            |row: &Row<Rational>| common_denominator(row.iter().map(|(_, term)| term), EXACT_BITS);
        let denominators: Vec<UBig> = flow.rows.iter().map(denominator).collect::<Option<_>>()?;
        let reply = |weights: &[Rational]| {
            let ratios = flow.ratios_of(&flow.best_reply(weights));
            let pairs = ratios.iter().zip(&denominators);
            Some(pairs.map(|(ratio, it)| numerator_over(ratio, it)).collect())
        };
        let sizes = denominators.iter().cloned().map(IBig::from).collect_vec();
        let guess = in_parts(&self.solved.weights, FIRST_GUESS_PARTS);
        double_oracle(&sizes, &guess, Work(EXACT_WORK), reply)
    }

    /// The algorithm's starts, history by history.
    pub fn strategy(&self) -> Vec<Decision> {
        let histories = self.flow.histories();
        histories
            .flat_map(|history| self.decisions(history))
            .collect()
    }

    fn decisions(&self, history: usize) -> Vec<Decision> {
        // Several states can make the same start.
        let mut starts: BTreeMap<(u64, &Kind), f64> = BTreeMap::new();
        for start in self.flow.starts(history) {
            let probability = starts.entry((start.time, start.kind)).or_default();
            *probability += self.solved.strategy[start.variable];
        }
        starts
            .into_iter()
            .filter(|(_, probability)| *probability > LEAST_LISTED_PROBABILITY)
            .map(|((time, kind), probability)| Decision {
                history: self.flow.jobs(history, &self.instances).to_vec(),
                time,
                length: kind.length,
                value: plain(&kind.value),
                probability,
            })
            .collect()
    }
}
