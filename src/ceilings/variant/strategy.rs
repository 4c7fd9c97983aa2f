//! The LP's strategy in whole numbers, so that its scores are exact.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::answers::Id;
use super::game::Game;
use super::row::Row;
use super::tree::ROOT;
use crate::number::{IBig, Rational};

/// Probabilities are counted in this many parts.
pub(super) const PARTS: u64 = 1 << 60;

/// Where the algorithm stands at an open node.
struct Standing {
    /// The probability of each state.
    states: Vec<u64>,
    /// The mean gain so far, times [`PARTS`].
    so_far: IBig,
}

/// What the algorithm does at the open nodes.
pub(super) struct Strategy {
    standings: BTreeMap<Id, Standing>,
    /// The probability of each move of an open node's stage.
    pub moves: BTreeMap<Id, Vec<u64>>,
}

impl Strategy {
    /// Rounds the probabilities that [`Solved`](super::flow::Solved) has for the moves.
    pub fn new(game: &Game, floats: &BTreeMap<Id, Vec<f64>>, noise: f64) -> Self {
        let start = Standing {
            states: vec![PARTS],
            so_far: IBig::ZERO,
        };
        let mut standings = BTreeMap::from([(ROOT, start)]);
        let mut moves = BTreeMap::new();
        for (&node, floats) in floats {
            let stage = game.stage(node);
            let before = &standings[&game.tree.node(node).parent];
            let mut parts = Vec::new();
            for (&whole, options) in before.states.iter().zip(stage.moves_by_state()) {
                parts.extend(share_out(
                    whole,
                    &floats[parts.len()..][..options.len()],
                    noise,
                ));
            }
            let mut after = Standing {
                states: vec![0; stage.states.len()],
                so_far: before.so_far.clone(),
            };
            for (step, &part) in stage.moves.iter().zip(&parts) {
                after.states[step.to as usize] += part;
                after.so_far += game.gain(step.gain) * part;
            }
            standings.insert(node, after);
            moves.insert(node, parts);
        }
        Self { standings, moves }
    }

    /// The probability of each state at an open node.
    pub fn states(&self, node: Id) -> &[u64] {
        &self.standings[&node].states
    }

    pub fn score(&self, row: &Row) -> Rational {
        let standing = &self.standings[&row.at];
        let to_come = row.gains.iter().zip(&standing.states);
        let to_come: IBig = to_come.map(|(gain, &part)| gain * part).sum();
        let gain = &standing.so_far * &row.denominator + to_come;
        Rational::from_parts_signed(gain, &row.size * &row.denominator * PARTS)
    }
}

/// Parts that add up to exactly `whole`, nearly in the proportions of `floats`.
fn share_out(whole: u64, floats: &[f64], noise: f64) -> Vec<u64> {
    let kept = floats.iter().map(|&it| if it > noise { it } else { 0.0 });
    let total = kept.clone().sum::<f64>().max(f64::MIN_POSITIVE);
    let mut parts = kept
        .map(|it| (it / total * whole as f64) as u64)
        .collect_vec();
    let likeliest = floats.iter().position_max_by(|a, b| a.total_cmp(b));
    let likeliest = likeliest.expect("there is a move");
    parts[likeliest] = 0;
    parts[likeliest] = whole - parts.iter().sum::<u64>();
    parts
}
