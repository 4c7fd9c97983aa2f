//! Nodes and moves under the names that the rules give them.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::answers::{Answers, Id};
use super::game::Game;
use super::outcome::Answer;
use super::strategy::{PARTS, Strategy};
use crate::rules::{Rules, ask};

/// A less likely move is the solver's noise, and would be shown as 0 at six places.
const LEAST_LISTED_PROBABILITY: f64 = 1e-6;

/// The labels of the node's requests.
pub(super) fn requests<R: Rules>(answers: &Answers<R>, game: &Game, node: Id) -> Vec<String> {
    let tree = &game.tree;
    let label = |node: Id| {
        let siblings = tree.node(tree.node(node).parent).children.clone();
        let position = (node - siblings.start) as usize;
        let requests = siblings.map(|it| answers.requests[tree.node(it).request].clone());
        ask::labels(answers.rules, &requests.collect_vec()).swap_remove(position)
    };
    tree.path(node).into_iter().map(label).collect()
}

/// What the strategy does about each of the node's requests. The node is open, or else it is the
/// child of an open node and no request can follow it.
pub(super) fn moves<R: Rules>(
    answers: &Answers<R>,
    game: &Game,
    strategy: &Strategy,
    node: Id,
) -> Vec<Vec<Answer>> {
    let path = game.tree.path(node).into_iter().enumerate();
    path.map(|(step, node)| moves_at(answers, game, strategy, step, node))
        .collect()
}

fn moves_at<R: Rules>(
    answers: &Answers<R>,
    game: &Game,
    strategy: &Strategy,
    step: usize,
    node: Id,
) -> Vec<Answer> {
    let (parent, request) = (game.tree.node(node).parent, game.tree.node(node).request);
    let mut parts = strategy.moves.get(&node).map(|parts| parts.iter().copied());
    let mut by_label: BTreeMap<String, u64> = BTreeMap::new();
    for (&state, &whole) in game
        .stage(parent)
        .states
        .iter()
        .zip(strategy.states(parent))
    {
        let moves = &answers.options[&(step, state, request)].moves;
        let shares = match &mut parts {
            Some(parts) => moves.iter().zip(parts).collect_vec(),
            None => {
                let closing = |&&(gain, next): &&(Id, Id)| {
                    game.gain(gain) + game.gain(answers.finishes[&(step + 1, next)])
                };
                Vec::from_iter(moves.iter().max_by_key(closing).map(|best| (best, whole)))
            }
        };
        for (&(_, next), share) in shares.into_iter().filter(|(_, share)| *share > 0) {
            let (state, next) = (&answers.states[state], &answers.states[next]);
            let request = &answers.requests[request];
            let label = answers.rules.move_label(step, state, request, next);
            *by_label.entry(label).or_default() += share;
        }
    }
    let answer = |(label, share): (String, u64)| Answer {
        label,
        probability: share as f64 / PARTS as f64,
    };
    by_label
        .into_iter()
        .map(answer)
        .filter(|answer| answer.probability > LEAST_LISTED_PROBABILITY)
        .sorted_by(|a, b| b.probability.total_cmp(&a.probability))
        .collect()
}
