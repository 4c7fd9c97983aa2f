//! From the LP's duals to a few instances with exact weights.

use std::collections::BTreeMap;
use std::iter::successors;

use itertools::Itertools;

use super::answers::Id;
use super::flow::Flow;
use super::game::{Game, Move};
use super::needs::Target;
use super::precision::Precision;
use super::progress::Progress;
use super::row::Row;
use super::strategy::Strategy;
use super::tree::ROOT;
use crate::error::{Error, Result};
use crate::lp::{double_oracle, in_parts};
use crate::number::{EXACT_BITS, IBig, Rational, common_denominator, numerator_over};
use crate::work::Work;

/// Pruning may raise the score by this for each instance that it starts from, up to `MAX_LOSS`.
const WORTH_OF_AN_INSTANCE: f64 = 1e-9;
const MAX_LOSS: f64 = 5e-8;
/// Twelve decimal places are finer than the solver's tolerance, so they lose nothing.
const WEIGHT_PARTS: u64 = 1_000_000_000_000;
/// The exact value is attempted up to this many instances…
const EXACT_INSTANCES: usize = 64;
/// …and with this much work for the simplex method, which is a fraction of a second.
const EXACT_WORK: u64 = 200_000_000;

/// Instances, by their nodes, with positive weights that add up to 1.
pub(super) type Adversary = Vec<(Id, Rational)>;

/// The adversary, from the weights of an LP that has this score.
pub(super) fn adversary(
    game: &Game,
    mut weighted: Vec<(Id, f64)>,
    score: f64,
    progress: &Progress,
) -> Result<Adversary> {
    // Instances that do the same job share its weight, so each pruning may allow another.
    while let Some(fewer) = heaviest(game, &weighted, score, progress)? {
        weighted = fewer;
    }
    let (nodes, floats): (Vec<Id>, Vec<f64>) = weighted.into_iter().unzip();
    let rounded = in_parts(&floats, WEIGHT_PARTS);
    let weights = exact_weights(game, &rows_of(game, &nodes), &rounded).unwrap_or(rounded);
    let weighted = nodes.into_iter().zip(weights);
    Ok(weighted.filter(|(_, weight)| !weight.is_zero()).collect())
}

/// The heaviest instances with new weights, if some of them force about the same score as all.
fn heaviest(
    game: &Game,
    weighted: &[(Id, f64)],
    score: f64,
    progress: &Progress,
) -> Result<Option<Vec<(Id, f64)>>> {
    let by_weight = weighted.iter().sorted_by(|a, b| b.1.total_cmp(&a.1));
    let nodes = by_weight.map(|&(node, _)| node).collect_vec();
    let allowed = score + (nodes.len() as f64 * WORTH_OF_AN_INSTANCE).min(MAX_LOSS);
    let counts = successors(Some(1), |count| Some(count + count / 2 + 1));
    for count in counts.take_while(|&count| count < nodes.len()) {
        match Flow::new(game, &rows_of(game, &nodes[..count]))?.solve(Precision::Fine, progress) {
            Ok(solved) if solved.score <= allowed => {
                return Ok(Some(nodes.into_iter().zip(solved.weights).collect()));
            }
            Ok(_) | Err(Error::Solver { .. }) => {}
            Err(other) => return Err(other),
        }
    }
    Ok(None)
}

/// The rows of the game on these instances alone.
fn rows_of(game: &Game, nodes: &[Id]) -> Vec<Row> {
    // An instance's row is the same for any target, and whole for this one.
    let target = Target::new(game, Rational::ZERO);
    let row = |&node: &Id| match game.children(node).is_empty() && node != ROOT {
        true => Row::of_last(&target, node),
        false => Row::of_open(&target, node),
    };
    nodes.iter().filter_map(row).collect()
}

/// The weights that force the exact value of the game on these rows, unless that is much work.
/// The simplex method ends in a corner, so it also drops needless instances.
fn exact_weights(game: &Game, rows: &[Row], guess: &[Rational]) -> Option<Vec<Rational>> {
    if rows.len() > EXACT_INSTANCES {
        return None;
    }
    let sizes = rows.iter().map(|row| row.size.clone()).collect_vec();
    let reply = |weights: &[Rational]| best_reply(game, rows, weights);
    Some(double_oracle(&sizes, guess, Work(EXACT_WORK), reply)?.columns)
}

/// The rows below an open node: their stake, and the most stake times gain that each state has left.
#[derive(Default)]
struct Worth {
    stake: IBig,
    by_state: Vec<IBig>,
}

impl Worth {
    fn add(&mut self, stake: IBig, by_state: Vec<IBig>) {
        self.stake += stake;
        self.by_state.resize(by_state.len(), IBig::ZERO);
        for (total, worth) in self.by_state.iter_mut().zip(by_state) {
            *total += worth;
        }
    }
}

/// What the best deterministic algorithm against these weights gains on each row.
fn best_reply(game: &Game, rows: &[Row], weights: &[Rational]) -> Option<Vec<IBig>> {
    let stakes = rows.iter().zip(weights).map(|(row, it)| it / &row.size);
    let stakes = stakes.collect_vec();
    let denominator = common_denominator(&stakes, EXACT_BITS)?;

    let mut below: BTreeMap<Id, Worth> = BTreeMap::new();
    for (row, stake) in rows.iter().zip(&stakes) {
        let stake = numerator_over(stake, &denominator);
        let by_state = row.gains.iter().map(|gain| gain * &stake).collect();
        below.entry(row.at).or_default().add(stake, by_state);
    }
    let mut chosen = BTreeMap::new();
    while let Some((node, after)) = below.pop_last().filter(|(node, _)| *node != ROOT) {
        let worth = |it: &Move| game.gain(it.gain) * &after.stake + &after.by_state[it.to as usize];
        let mut by_state = Vec::new();
        let mut is_chosen = Vec::new();
        for moves in game.stage(node).moves_by_state() {
            let (worth, best) = moves.iter().map(worth).zip(0..).max()?;
            is_chosen.extend((0..moves.len()).map(|index| f64::from(index == best)));
            by_state.push(worth);
        }
        chosen.insert(node, is_chosen);
        let parent = game.tree.node(node).parent;
        below.entry(parent).or_default().add(after.stake, by_state);
    }
    let strategy = Strategy::new(game, &chosen, 0.0);
    let gain = |row: &Row| (strategy.score(row) * &row.size).floor();
    Some(rows.iter().map(gain).collect())
}
