//! All that is proved at one horizon, and the outcome that the last one makes.

use std::collections::BTreeSet;

use super::adversary::{Adversary, adversary};
use super::answers::{Answers, Id};
use super::describe;
use super::game::Game;
use super::hedge::hedge;
use super::needs::deterministic_score;
use super::outcome::{Horizon, Outcome, Play};
use super::precision::Precision;
use super::progress::Progress;
use super::replay::Replay;
use super::strategy::Strategy;
use super::tree::ROOT;
use crate::certificate::{VariantCertificate, Verdict};
use crate::error::{Error, Result};
use crate::monitor::Monitor;
use crate::number::Rational;
use crate::rules::Rules;

/// An adversary, and the score that the checker holds every algorithm to against it.
#[derive(Clone)]
pub(super) struct Proof {
    score: Rational,
    /// For each of the certificate's instances.
    nodes: Vec<Id>,
    certificate: VariantCertificate,
    verdict: Verdict,
}

impl Proof {
    pub fn new<R: Rules>(
        answers: &Answers<R>,
        replay: &Replay<R>,
        game: &Game,
        mut adversary: Adversary,
    ) -> Result<Self> {
        adversary.sort_by_cached_key(|&(node, _)| game.tree.path(node));
        let nodes = adversary.iter().map(|&(node, _)| node).collect();
        let labelled = |(node, weight)| (weight, describe::requests(answers, game, node));
        let instances = adversary.into_iter().map(labelled).collect();
        let (certificate, verdict) = VariantCertificate::proving(replay, instances)?;
        Ok(Self {
            score: game.signed(certificate.bound()),
            nodes,
            certificate,
            verdict,
        })
    }
}

pub(super) struct Solution {
    proof: Proof,
    strategy: Strategy,
    attained: Rational,
    deterministic: Rational,
    /// Whether this horizon needed a new adversary.
    has_moved: bool,
}

impl Solution {
    /// Solves the game at its horizon, given the solution at the one before.
    pub fn new(
        game: &Game,
        last: Option<&Self>,
        open: &mut BTreeSet<Id>,
        prove: impl Fn(&Game, Adversary) -> Result<Proof>,
        progress: &Progress,
    ) -> Result<Self> {
        let old_proof = last.map(|last| &last.proof);
        // The old adversary may still be the best, and the strategy is then to be shown on it.
        let old_nodes = old_proof.iter().flat_map(|proof| &proof.nodes);
        open.extend(old_nodes.filter(|&&node| !game.children(node).is_empty()));

        // A bound that has stopped moving is usually confirmed by one LP.
        let precision = match last.is_some_and(|last| !last.has_moved) {
            true => Precision::Fine,
            false => Precision::Rough,
        };
        let hedge = hedge(
            game,
            old_proof.map(|it| &it.score),
            open,
            precision,
            progress,
        )?;
        let has_moved = hedge.weights.is_some();
        let new_proof = match hedge.weights {
            Some(weights) => Some(prove(
                game,
                adversary(game, weights, hedge.score, progress)?,
            )?),
            None => None,
        };
        let proofs = old_proof.cloned().into_iter().chain(new_proof);
        let proof = proofs.min_by(|a, b| a.score.cmp(&b.score));
        let proof = proof.expect("there are weights unless an old proof will do");

        let at_most = last.map_or(&proof.score, |last| &last.deterministic);
        let deterministic = deterministic_score(game, at_most.clone(), progress)?;
        let attained = hedge.attained.max(deterministic.clone());
        if attained > proof.score {
            return Err(Error::Refuted("a strategy beats the checked bound".into()));
        }
        Ok(Self {
            proof,
            strategy: hedge.strategy,
            attained,
            deterministic,
            has_moved,
        })
    }

    pub fn summary(&self, game: &Game) -> Horizon {
        Horizon {
            horizon: game.horizon,
            instances: game.instances(),
            bound: game.signed(&self.proof.score).into(),
            attained: game.signed(&self.attained).into(),
            deterministic: game.signed(&self.deterministic).into(),
        }
    }
}

impl Outcome {
    /// `by_horizon` ends with the solution's own summary.
    pub(super) fn new<R: Rules>(
        answers: &Answers<R>,
        game: &Game,
        solution: Solution,
        by_horizon: Vec<Horizon>,
        monitor: &Monitor,
    ) -> Self {
        let Proof {
            nodes,
            certificate,
            verdict,
            ..
        } = solution.proof;
        let play = |(node, (weight, requests)): (Id, (Rational, Vec<String>))| Play {
            weight: weight.into(),
            requests,
            moves: describe::moves(answers, game, &solution.strategy, node),
        };
        let instances = nodes.into_iter().zip(certificate.instances.clone());
        let last = by_horizon[by_horizon.len() - 1].clone();
        let sequences = ROOT + 1..game.tree.levels[last.horizon].end;
        Self {
            bound: last.bound,
            attained: last.attained,
            deterministic: last.deterministic,
            instances: last.instances,
            left_out: sequences.filter(|&node| !game.is_instance(node)).count() as u64,
            horizon: last.horizon,
            minimize: game.minimize,
            interrupted: monitor.is_stopped(),
            by_horizon,
            adversary: instances.map(play).collect(),
            certificate,
            verdict,
        }
    }
}
