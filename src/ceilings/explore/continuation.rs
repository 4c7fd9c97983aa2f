//! Continuations: small distributions that an adversary can append to any history.
//!
//! A continuation opens a new tier, which makes everything before it worthless. So all that matters
//! to it is how long the machine is still busy, and one row of an LP can stand for the whole of it.
//!
//! Throughout, `busy[b]` is the probability that the machine is busy for `b` more steps.

use itertools::Itertools;

use super::NEGLIGIBLE_WEIGHT;
use super::budget::Budget;
use crate::ceilings::family::Setting;
use crate::ceilings::flow::{Flow, Margins, Row};
use crate::certificate::{TieredInstance, TieredJob};
use crate::error::Result;
use crate::number::Rational;

/// These LPs only guide the search, so they are solved less finely than a family's.
const TOLERANCE: f64 = 1e-9;
/// How far a machine is tilted from `phase` when a ladder is built against it, as a share of 1/k.
/// A small tilt finds the ladders that answer the slightest excess.
const TILT: f64 = 0.1;
/// A new ladder must beat the known ones by this much: a hundred times the LP's tolerance.
const LEAST_LADDER_GAIN: f64 = 1e-7;

#[derive(Clone)]
pub(super) struct Continuation {
    /// The instances, which begin at time 0 and tier 0.
    pub instances: Vec<TieredInstance>,
    /// The best reply to their distribution when the machine begins busy for 0, 1, … steps.
    replies: Vec<f64>,
}

/// What a continuation is made from.
pub(super) struct Parts<'a> {
    /// The instances of its first tier.
    pub first_tier: &'a [TieredInstance],
    /// The benchmark's reward on each of them.
    pub optima: &'a [Rational],
    /// Continuations that may cut in at any step of the first tier…
    pub follow_ups: &'a [Continuation],
    /// …up to this many steps after an instance's last arrival.
    pub lookahead: u64,
}

/// A continuation that begins at `time`, in one of a flow's histories.
pub(super) struct CutIn<'a> {
    pub history: usize,
    pub time: u64,
    pub continuation: &'a Continuation,
}

impl CutIn<'_> {
    /// The history's jobs followed by each instance of the continuation, above all their tiers.
    /// `flow` is the flow of `family`.
    pub fn instances(&self, flow: &Flow<f64>, family: &[TieredInstance]) -> Vec<TieredInstance> {
        let earlier = flow.jobs(self.history, family);
        let first_new_tier = earlier.iter().map(|job| job.tier + 1).max().unwrap_or(0);
        let shifted = |job: &TieredJob| TieredJob {
            arrival: job.arrival + self.time,
            tier: job.tier + first_new_tier,
            ..job.clone()
        };
        let mut instances = Vec::new();
        for instance in &self.continuation.instances {
            let mut jobs = earlier.to_vec();
            jobs.extend(instance.jobs().iter().map(shifted));
            instances.push(TieredInstance::new(jobs));
        }
        instances
    }

    /// The algorithm's ratio if the adversary cuts in here, as a row of the flow.
    ///
    /// It is the reply of a free machine, less what each busy machine loses against that. The first
    /// part is a constant, written on the variables that begin the game because they sum to 1. This
    /// leaves the many variables of a free machine out of the row.
    fn row(&self, flow: &Flow<f64>, beginnings: usize) -> Row<f64> {
        let replies = &self.continuation.replies;
        let mut row: Row<f64> = (0..beginnings).map(|first| (first, replies[0])).collect();
        for busy in flow.busy_at(self.history, self.time) {
            if busy.steps > 0 {
                row.push((busy.variable, replies[busy.steps] - replies[0]));
            }
        }
        row
    }
}

impl Continuation {
    /// The most that an algorithm gets against it.
    pub fn ratio(&self, busy: &[f64]) -> f64 {
        let cases = self.replies.iter().zip(busy);
        cases.map(|(reply, probability)| reply * probability).sum()
    }

    /// The distribution over the parts that is hardest for a machine as busy as `busy` says.
    pub fn hardest(setting: Setting, parts: &Parts, busy: &[f64], budget: &Budget) -> Result<Self> {
        let margins = Margins {
            beginnings: busy.len(),
            lookahead: parts.lookahead,
        };
        let mut flow = Flow::new(parts.first_tier, parts.optima, setting, margins)?;
        let cut_ins = every_cut_in(&flow, parts.follow_ups);
        for cut_in in &cut_ins {
            flow.rows.push(cut_in.row(&flow, margins.beginnings));
        }
        let weights = budget.solve(&flow, busy, TOLERANCE)?.weights;

        let (first_tier_weights, cut_in_weights) = weights.split_at(parts.first_tier.len());
        let mut instances = played(parts.first_tier, first_tier_weights)
            .cloned()
            .collect_vec();
        for cut_in in played(&cut_ins, cut_in_weights) {
            instances.extend(cut_in.instances(&flow, parts.first_tier));
        }
        Ok(Self {
            instances: instances.into_iter().unique().collect(),
            replies: flow.best_reply(&weights).ratios,
        })
    }

    /// Ladders of long jobs, which together hurt any machine that is busier than `phase` would be.
    ///
    /// A ladder is one long job that a shallower ladder may cut in on. They are built to depth k,
    /// as deep as the certificate of c(k), against machines that are a little too busy in one way.
    pub fn ladders(setting: Setting, budget: &Budget) -> Vec<Self> {
        let k = setting.lengths.longest();
        let long_job = [TieredInstance::new(vec![TieredJob::unit(0, k, 0)])];
        let optimum = [setting.beta.span(k)];
        let mut ladders: Vec<Self> = Vec::new();
        for _depth in 0..k {
            let shallower = ladders.clone();
            let parts = Parts {
                first_tier: &long_job,
                optima: &optimum,
                follow_ups: &shallower,
                lookahead: k - 1,
            };
            for steps in 1..k as usize {
                if budget.effort.must_stop() {
                    return ladders;
                }
                let busy = tilted_toward(steps, k as usize);
                let Ok(ladder) = Self::hardest(setting, &parts, &busy, budget) else {
                    continue;
                };
                let ratio = ladder.ratio(&busy);
                let is_beaten = |known: &Self| ratio < known.ratio(&busy) - LEAST_LADDER_GAIN;
                if ladders.iter().all(is_beaten) {
                    ladders.push(ladder);
                }
            }
        }
        ladders
    }
}

fn every_cut_in<'a>(flow: &Flow<f64>, continuations: &'a [Continuation]) -> Vec<CutIn<'a>> {
    let mut cut_ins = Vec::new();
    for history in flow.histories() {
        for time in flow.last_arrival(history) + 1..=flow.horizon(history) {
            cut_ins.extend(continuations.iter().map(|continuation| CutIn {
                history,
                time,
                continuation,
            }));
        }
    }
    cut_ins
}

/// The adversary's choices that have a real weight.
fn played<'a, T>(choices: &'a [T], weights: &[f64]) -> impl Iterator<Item = &'a T> {
    let weighted = choices.iter().zip(weights);
    weighted
        .filter(|(_, weight)| **weight > NEGLIGIBLE_WEIGHT)
        .map(|(choice, _)| choice)
}

/// A uniformly busy machine, with a little probability moved up to `steps` from one step fewer.
fn tilted_toward(steps: usize, k: usize) -> Vec<f64> {
    let mut shares = vec![1.0; k];
    shares[steps] += TILT;
    shares[steps - 1] -= TILT;
    shares.iter().map(|share| share / k as f64).collect()
}
