//! From a solved draft to a certificate, and to the starts of the algorithm that it holds down.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::problem::{Problem, short_decimal};
use super::solved::Solved;
use crate::certificate::ForestCertificate;
use crate::certificate::forest::{End, Forest, Node, Release, Restart};
use crate::error::Result;

/// The significant digits of a weight. Rounding to them costs less than the solver's error.
const WEIGHT_DIGITS: usize = 9;
/// A less likely start is left out, as it would be shown as 0%.
const LEAST_LISTED_PROBABILITY: f64 = 0.005;

/// One start by the best algorithm against a certificate's forests, as the LP found it.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Start {
    /// The forest, by its place in the certificate.
    pub forest: usize,
    /// The node, by its place in that forest.
    pub node: usize,
    /// The algorithm starts the best pending job of this length.
    pub length: u64,
    /// The solver's float for the probability of that, given the arrivals.
    pub probability: f64,
}

/// A ceiling that the checker has proved.
#[derive(Clone)]
pub(super) struct Found {
    pub certificate: ForestCertificate,
    /// Empty if no LP was solved for it.
    pub strategy: Vec<Start>,
}

impl From<ForestCertificate> for Found {
    fn from(certificate: ForestCertificate) -> Self {
        Self {
            certificate,
            strategy: Vec::new(),
        }
    }
}

/// Hands the weights to the checker. All that has no weight is left out.
pub(super) fn certify(solved: &Solved, problem: &Problem) -> Result<Found> {
    let Solved { draft, nodes, .. } = solved;
    let is_named = |forest| nodes.iter().any(|it| it.restarts.get(forest) > Some(&0.0));
    let is_used = |&forest: &usize| solved.importance[forest] > 0.0 || is_named(forest);
    let used = (0..draft.forest_count()).filter(is_used).collect_vec();
    let weighted = solved.by_importance().into_iter().sorted().collect_vec();

    let (mut forests, mut strategy) = (Vec::new(), Vec::new());
    let mut places = vec![None; nodes.len()];
    for &forest in &used {
        let mut kept = Vec::new();
        for &index in weighted
            .iter()
            .filter(|&&it| draft.nodes[it].forest == forest)
        {
            places[index] = Some(kept.len());
            strategy.extend(starts(solved, index).map(|(length, probability)| Start {
                forest: forests.len(),
                node: kept.len(),
                length,
                probability,
            }));
            kept.push(Node {
                parent: draft.nodes[index].parent.and_then(|parent| places[parent]),
                jobs: releases(solved, index, problem),
                ends: ends(solved, index, problem),
                restarts: restarts(&nodes[index].restarts, &used),
            });
        }
        forests.push(Forest {
            potential: draft.potentials.get(forest).cloned(),
            nodes: kept,
        });
    }
    let with_weights = problem.claim(forests).with_weights_times_benchmarks()?;
    Ok(Found {
        certificate: with_weights.proving()?,
        strategy,
    })
}

fn releases(solved: &Solved, index: usize, problem: &Problem) -> Vec<Release> {
    let parent = solved.draft.nodes[index].parent;
    let earlier = parent.map_or(0, |parent| solved.layers[parent].jobs.len());
    let releases = solved.layers[index].jobs[earlier..]
        .iter()
        .map(|job| Release {
            length: job.length as u64,
            value: problem.exact_value(job.value),
            endless: job.endless,
        });
    releases.collect()
}

/// Each with its weight over its benchmark's reward, which the exact reward then multiplies.
fn ends(solved: &Solved, index: usize, problem: &Problem) -> Vec<End> {
    let mut ends = Vec::new();
    for (end, &weight) in solved.layers[index]
        .ends
        .iter()
        .zip(&solved.nodes[index].ends)
    {
        let reward = end.benchmark / problem.share(1);
        if weight > 0.0 {
            ends.push(End {
                weight: short_decimal(weight / reward, Some(WEIGHT_DIGITS)),
                flood: end.flood.map(|flood| problem.exact_value(flood.value)),
            });
        }
    }
    ends
}

/// `weights` has one for each forest of the draft, and `used` lists those that are kept.
fn restarts(weights: &[f64], used: &[usize]) -> Vec<Restart> {
    let mut restarts = Vec::new();
    for (forest, &in_draft) in used.iter().enumerate() {
        if let Some(&weight) = weights.get(in_draft).filter(|weight| **weight > 0.0) {
            let weight = short_decimal(weight, Some(WEIGHT_DIGITS));
            restarts.push(Restart { forest, weight });
        }
    }
    restarts
}

/// The probability of a start of each length at a node, the longest first.
fn starts(solved: &Solved, index: usize) -> impl Iterator<Item = (u64, f64)> {
    let layer = &solved.layers[index];
    let mut by_length: BTreeMap<u64, f64> = BTreeMap::new();
    for (made, probability) in layer.moves.iter().zip(&solved.nodes[index].moves) {
        if let Some(job) = made.started {
            *by_length.entry(layer.jobs[job].length as u64).or_default() += probability;
        }
    }
    let is_listed = |(_, probability): &(u64, f64)| *probability >= LEAST_LISTED_PROBABILITY;
    by_length.into_iter().rev().filter(is_listed)
}
