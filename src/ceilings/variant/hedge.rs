//! The randomized game at one horizon.
//!
//! Coins matter in only a small part of the tree. So the LP begins with few open nodes, and opens
//! those whose subtrees hold it back. When none does, its duals are a distribution over instances,
//! and its strategy with the deterministic rest does as well on every instance.

use std::collections::BTreeSet;

use itertools::Itertools;
use rayon::prelude::*;

use super::answers::Id;
use super::flow::{Flow, Solved};
use super::game::Game;
use super::needs::Target;
use super::precision::Precision;
use super::progress::Progress;
use super::row::Row;
use super::strategy::Strategy;
use crate::error::Result;
use crate::number::{Rational, from_float, power_of_ten, to_float};

/// A strategy aims this far below the LP's score, so that the solver's errors do no harm.
const MARGIN: f64 = 1e-8;
/// Targets and what is attained have this many decimal places.
const PLACES: isize = 9;
/// A row that is within this of the LP's score holds it back.
const TIGHT: f64 = 1e-7;
/// If there has to be another LP, a subtree within this is opened too, which often saves a third.
const CLOSE: f64 = 1e-3;

pub(super) struct Hedge {
    pub strategy: Strategy,
    /// A score that the strategy is proved to keep on every instance.
    pub attained: Rational,
    /// The LP's score, and its weight on each instance that has a row. There are none if it has
    /// reached the score that was known to be the most.
    pub score: f64,
    pub weights: Option<Vec<(Id, f64)>>,
}

/// Solves the game, given a score that none passes. `open` grows, and has each node's parent.
/// `precision` is for the first LP.
pub(super) fn hedge(
    game: &Game,
    at_most: Option<&Rational>,
    open: &mut BTreeSet<Id>,
    mut precision: Precision,
    progress: &Progress,
) -> Result<Hedge> {
    let at_most = at_most.map(to_float);
    let mut target = Target::new(game, aim(at_most.unwrap_or(game.sign().into())));
    let mut rows = rows_of(&target, open, open);
    let mut round = 0;
    loop {
        progress.begin_round(round);
        round += 1;
        let solved = Flow::new(game, &rows)?.solve(precision, progress)?;
        let unmoved = at_most.filter(|most| solved.score >= most - MARGIN);
        let score = aim(unmoved.unwrap_or(solved.score));
        if score != target.score {
            target = Target::new(game, score);
            rows = rows_of(&target, open, open);
        }

        let strategy = Strategy::new(game, &solved.moves, solved.noise);
        let scores = rows.iter().map(|row| strategy.score(row)).collect_vec();
        let within = |gap| subtrees(&rows, |index| solved.scores[index] < solved.score + gap);
        let mut violated = subtrees(&rows, |index| scores[index] < target.score);
        let is_best = unmoved.is_some() || within(TIGHT).is_empty();
        if precision == Precision::Fine && is_best && violated.is_empty() {
            let least = scores.into_iter().fold(target.score, Rational::min);
            return Ok(Hedge {
                strategy,
                attained: rounded_down(&least),
                score: solved.score,
                weights: unmoved.is_none().then(|| weights(&rows, &solved)),
            });
        }

        violated.extend(within(CLOSE));
        // While the LP still grows by half, the next is unlikely to be the last.
        precision = match 2 * violated.len() > open.len() {
            true => Precision::Rough,
            false => Precision::Fine,
        };
        open.extend(&violated);
        rows.retain(|row| !violated.contains(&row.node));
        rows.extend(rows_of(&target, &violated, open));
        rows.sort_by_key(|row| row.node);
    }
}

/// The rows at these open nodes, in the order of their own nodes.
fn rows_of(target: &Target, nodes: &BTreeSet<Id>, open: &BTreeSet<Id>) -> Vec<Row> {
    let children = nodes.iter().flat_map(|&node| target.game.children(node));
    let closed = children.filter(|child| !open.contains(child)).collect_vec();
    let of_subtree = |&child: &Id| Row::of_subtree(target, child);
    let mut rows: Vec<Row> = closed.par_iter().filter_map(of_subtree).collect();
    rows.extend(nodes.iter().filter_map(|&node| Row::of_open(target, node)));
    rows.sort_by_key(|row| row.node);
    rows
}

/// The nodes of the rows that stand for subtrees and pass the test.
fn subtrees(rows: &[Row], test: impl Fn(usize) -> bool) -> BTreeSet<Id> {
    let passing = (0..rows.len()).filter(|&index| rows[index].is_subtree && test(index));
    passing.map(|index| rows[index].node).collect()
}

fn weights(rows: &[Row], solved: &Solved) -> Vec<(Id, f64)> {
    let weighted = rows.iter().zip(&solved.weights);
    let instances = weighted.filter(|(row, _)| !row.is_subtree);
    instances.map(|(row, &weight)| (row.node, weight)).collect()
}

/// The target for a strategy of about this score.
fn aim(score: f64) -> Rational {
    rounded_down(&from_float(score - MARGIN))
}

fn rounded_down(score: &Rational) -> Rational {
    Rational::from((score * power_of_ten(PLACES)).floor()) * power_of_ten(-PLACES)
}
