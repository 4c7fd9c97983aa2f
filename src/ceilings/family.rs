//! The game on a given family of instances.

use std::collections::BTreeMap;

use itertools::Itertools;
use nalgebra::DMatrix;

use super::flow::{Flow, Solved};
use crate::certificate::{Certificate, TieredInstance, TieredJob};
use crate::error::{Error, Result};
use crate::lp::{SimplexBudget, in_parts, solve_game};
use crate::model::{Beta, Lengths};
use crate::number::{Rational, plain};
use crate::offline::{Benchmark, Work};

const MAX_VARIABLES: usize = 400_000;
/// The most instances for which the exact value is attempted, and the work allowed for it.
const EXACT_INSTANCES: usize = 40;
const EXACT_WORK: u64 = 3_000_000_000;
const EXACT_VARIABLES: usize = 2_000;

/// Instances from which an adversary may draw. Read one with [`Family::from_json`].
#[derive(Clone, Debug, PartialEq)]
pub struct Family(pub(crate) Vec<TieredInstance>);

impl Family {
    /// The instances.
    pub fn instances(&self) -> &[TieredInstance] {
        &self.0
    }
}

impl From<&Certificate> for Family {
    fn from(certificate: &Certificate) -> Self {
        Self(
            certificate
                .instances()
                .iter()
                .map(|(_, instance)| instance.clone())
                .collect(),
        )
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

/// What is fixed while families come and go.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub lengths: &'a Lengths,
    pub beta: &'a Beta,
    pub benchmark: Benchmark,
    /// A family whose flow would be larger is refused.
    pub max_variables: usize,
}

/// A family with its flow, solved in floats.
pub(super) struct FamilyGame<'a> {
    setting: Setting<'a>,
    pub instances: Vec<TieredInstance>,
    optima: Vec<Rational>,
    pub flow: Flow<f64>,
    pub solved: Solved,
}

impl<'a> Setting<'a> {
    pub fn new(lengths: &'a Lengths, beta: &'a Beta, benchmark: Benchmark) -> Self {
        Self {
            lengths,
            beta,
            benchmark,
            max_variables: MAX_VARIABLES,
        }
    }

    pub fn optima(&self, instances: &[TieredInstance]) -> Result<Vec<Rational>> {
        let mut work = Work::for_many();
        instances
            .iter()
            .map(|instance| {
                self.benchmark
                    .exact_reward(&instance.top_instance()?, self.beta, &mut work)
            })
            .collect()
    }

    pub fn solve(self, instances: Vec<TieredInstance>, tolerance: f64) -> Result<FamilyGame<'a>> {
        let optima = self.optima(&instances)?;
        let flow = Flow::new(&instances, &optima, self, 1, 0)?;
        let solved = flow.solve(&[1.0], tolerance)?;
        Ok(FamilyGame {
            setting: self,
            instances,
            optima,
            flow,
            solved,
        })
    }

    pub fn check(&self, family: &Family) -> Result<()> {
        if family.0.is_empty() {
            return Err(Error::invalid(
                "instances",
                "the family is empty; give at least one instance",
            ));
        }
        let check = |(index, instance): (usize, &TieredInstance)| {
            instance
                .check(self.lengths)
                .map_err(|error| error.within(format!("instances[{index}]")))
        };
        family.0.iter().enumerate().try_for_each(check)
    }
}

impl FamilyGame<'_> {
    /// Hands weights to the checker, whose best reply is the ceiling.
    pub fn certify(&self, weights: Vec<Rational>) -> Result<Certificate> {
        let Setting {
            lengths,
            beta,
            benchmark,
            ..
        } = self.setting;
        Certificate::proving(
            beta,
            lengths,
            benchmark,
            weights
                .into_iter()
                .zip(self.instances.iter().cloned())
                .collect(),
        )
    }

    /// The LP's duals, rounded to twelve places.
    pub fn rounded_duals(&self) -> Vec<Rational> {
        in_parts(&self.solved.weights, 1_000_000_000_000)
    }

    /// The game's exact value with weights that force it, if the family is small. Best replies
    /// join a matrix game one by one, until none beats that game's value.
    pub fn exact_solution(&self) -> Option<(Rational, Vec<Rational>)> {
        if self.instances.len() > EXACT_INSTANCES || self.solved.strategy.len() > EXACT_VARIABLES {
            return None;
        }
        let flow: Flow<Rational> =
            Flow::new(&self.instances, &self.optima, self.setting, 1, 0).ok()?;
        let hint = self
            .solved
            .weights
            .iter()
            .map(|weight| *weight > 1e-7)
            .collect_vec();
        let (mut weights, mut value) =
            (in_parts(&self.solved.weights, 1_000_000), Rational::NEG_ONE);
        let (mut ratios, mut budget) = (Vec::new(), SimplexBudget(EXACT_WORK));
        loop {
            let (best, is_set) = flow.best_reply(flow.rows.iter().zip(&weights));
            if best[0] == value {
                return Some((value, weights));
            }
            let earned = |row: &Vec<(usize, Rational)>| {
                crate::number::sum(row.iter().filter(|term| is_set[term.0]).map(|term| &term.1))
            };
            ratios.extend(flow.rows.iter().map(earned));
            let replies =
                DMatrix::from_row_slice(ratios.len() / weights.len(), weights.len(), &ratios);
            let equilibrium = solve_game(&replies, &hint, &mut budget)?;
            (weights, value) = (equilibrium.columns, equilibrium.value);
        }
    }

    /// The algorithm's starts, history by history.
    pub fn strategy(&self) -> Vec<Decision> {
        let mut decisions = Vec::new();
        for (history, _) in self.flow.histories() {
            let mut starts: BTreeMap<_, f64> = BTreeMap::new();
            for (variable, time, kind) in self.flow.starts(history) {
                *starts.entry((time, kind)).or_default() += self.solved.strategy[variable];
            }
            let jobs = self.flow.jobs(history, &self.instances);
            decisions.extend(
                starts
                    .into_iter()
                    .filter(|(_, probability)| *probability > 1e-6)
                    .map(|((time, kind), probability)| Decision {
                        history: jobs.to_vec(),
                        time,
                        length: kind.1,
                        value: plain(&kind.0),
                        probability,
                    }),
            );
        }
        decisions
    }
}
