//! The sequence-form LP on the top of the tree.
//!
//! The nodes at which the algorithm may toss coins are *open*. One unit of probability `x` flows
//! through their states, and each has a variable for the gain so far, which keeps the rows short.
//!
//! ```text
//! maximise c − penalty · Σ slack(row),   subject to   score(row, x) + slack(row) ≥ c   for each row
//! ```
//!
//! Only the row of a subtree has a slack.

use std::collections::BTreeMap;

use dashu_base::BitTest;
use itertools::Itertools;

use super::answers::Id;
use super::game::{Game, too_large};
use super::precision::Precision;
use super::progress::Progress;
use super::row::Row;
use super::tree::ROOT;
use crate::error::Result;
use crate::lp::{Program, Terms};
use crate::number::IBig;

/// The penalty on the slack of a subtree's row. That caps its dual, so that one LP
/// finds hundreds of subtrees to open, and not only the few that are worst.
const SLACK_PENALTY: f64 = 1e-3;
/// The most moves in an LP. Clarabel needs about a minute and three gigabytes for it.
const MAX_MOVES: usize = 1_000_000;
/// A cost that is more times the optimum than this is cut down to it, as the solver would fail.
const VAST: f64 = 1e7;
/// The probability of a move that is only the solver's noise, and the most that may be taken for it.
const NOISE: f64 = 1e-10;
const MAX_NOISE: f64 = 1e-5;
/// A divisor is cut to this many bits before it becomes a float, which ends at 1,024.
const FLOAT_BITS: usize = 500;

/// The solver's floats.
pub(super) struct Solved {
    /// The least score of a row.
    pub score: f64,
    /// For each row, its score and the adversary's weight on it.
    pub scores: Vec<f64>,
    pub weights: Vec<f64>,
    /// For each open node but the root, the probability of each move of its stage.
    pub moves: BTreeMap<Id, Vec<f64>>,
    /// A move that is no likelier than this is not meant to be made.
    pub noise: f64,
}

/// An open node's variables.
struct Variables {
    states: Vec<usize>,
    moves: Vec<usize>,
    /// The magnitude of the mean gain so far, in units of `unit`.
    so_far: Option<usize>,
    unit: IBig,
}

pub(super) struct Flow {
    program: Program,
    sign: f64,
    moves: usize,
    has_vast_cost: bool,
    ratio: usize,
    open: BTreeMap<Id, Variables>,
    /// Each row's score.
    rows: Vec<Terms>,
}

impl Flow {
    /// The open nodes are those on the way to a row.
    pub fn new(game: &Game, rows: &[Row]) -> Result<Self> {
        let units = units(game, rows);
        let moves = units.keys().map(|&node| game.stage(node).moves.len()).sum();
        if moves > MAX_MOVES {
            let size = format!("an LP of {moves} variables");
            return Err(too_large(game.horizon, size));
        }
        let mut program = Program::default();
        let sign = f64::from(game.sign());
        // The variable is the ratio, and no algorithm beats the optimum.
        let ratio = program.variable(sign);
        program.at_most(vec![(ratio, sign)], sign);
        let mut flow = Self {
            ratio,
            program,
            sign,
            moves,
            has_vast_cost: false,
            open: BTreeMap::new(),
            rows: Vec::new(),
        };
        for (node, unit) in units {
            let variables = match node {
                ROOT => flow.add_root(unit),
                _ => flow.add_node(game, node, unit),
            };
            flow.open.insert(node, variables);
        }
        for row in rows {
            flow.add_row(row);
        }
        Ok(flow)
    }

    fn add_root(&mut self, unit: IBig) -> Variables {
        let start = self.program.variable(0.0);
        self.program.equal(vec![(start, 1.0)], 1.0);
        Variables {
            states: vec![start],
            moves: Vec::new(),
            so_far: None,
            unit,
        }
    }

    fn add_node(&mut self, game: &Game, node: Id, unit: IBig) -> Variables {
        let (program, stage) = (&mut self.program, game.stage(node));
        let parent = &self.open[&game.tree.node(node).parent];
        let mut moves = Vec::new();
        let mut inflows = vec![Vec::new(); stage.states.len()];
        let mut gained = Terms::from_iter(parent.so_far_over(&unit));
        for (&state, options) in parent.states.iter().zip(stage.moves_by_state()) {
            let parts = split(program, state, options.len());
            for (step, &variable) in options.iter().zip(&parts) {
                inflows[step.to as usize].push((variable, 1.0));
                gained.push((variable, quotient(game.gain(step.gain), &unit).abs()));
            }
            moves.extend(parts);
        }
        self.has_vast_cost |= gained.iter().any(|&(_, amount)| amount == VAST);
        gained.retain(|&(_, amount)| amount != 0.0);
        Variables {
            states: inflows.into_iter().map(|it| total(program, it)).collect(),
            moves,
            so_far: (!gained.is_empty()).then(|| total(program, gained)),
            unit,
        }
    }

    fn add_row(&mut self, row: &Row) {
        let at = &self.open[&row.at];
        let scale = &row.size * &row.denominator;
        let to_come = row.gains.iter().map(|gain| quotient(gain, &scale));
        let mut score: Terms = at.states.iter().copied().zip(to_come).collect();
        self.has_vast_cost |= score.iter().any(|&(_, gain)| gain == -VAST);
        let so_far = at.so_far_over(&row.size);
        score.extend(so_far.map(|(variable, amount)| (variable, self.sign * amount)));
        let negated = score.iter().map(|&(variable, gain)| (variable, -gain));
        let mut shortfall: Terms = negated.chain([(self.ratio, self.sign)]).collect();
        if row.is_subtree {
            shortfall.push((self.program.variable(-SLACK_PENALTY), -1.0));
        }
        self.program.at_most(shortfall, 0.0);
        self.rows.push(score);
    }

    pub fn solve(self, precision: Precision, progress: &Progress) -> Result<Solved> {
        let answer = precision.solve(self.program, self.moves, progress)?;
        let value = |&variable: &usize| answer.values[variable];
        let ratio = value(&self.ratio);
        // The LP may spend a row's slack on a vast cost, which it takes to be far less than it is.
        let noise = match self.has_vast_cost {
            true => (ratio / VAST).min(MAX_NOISE),
            false => NOISE,
        };
        let moves = |(&node, it): (&Id, &Variables)| (node, it.moves.iter().map(value).collect());
        let score = |row: &Terms| row.iter().map(|(it, gain)| value(it) * gain).sum();
        let duals = answer.duals.as_deref().unwrap_or_default();
        Ok(Solved {
            score: self.sign * ratio,
            scores: self.rows.iter().map(score).collect(),
            weights: duals[duals.len() - self.rows.len()..].to_vec(),
            moves: self.open.iter().skip(1).map(moves).collect(),
            noise,
        })
    }
}

impl Variables {
    fn so_far_over(&self, size: &IBig) -> Option<(usize, f64)> {
        Some((self.so_far?, quotient(&self.unit, size)))
    }
}

/// For each open node, the least size of a row below it. In that unit its gain is of order 1.
fn units(game: &Game, rows: &[Row]) -> BTreeMap<Id, IBig> {
    let mut units = BTreeMap::new();
    for row in rows.iter().sorted_by_key(|row| &row.size) {
        let mut node = row.at;
        while !units.contains_key(&node) {
            units.insert(node, row.size.clone());
            node = game.tree.node(node).parent;
        }
    }
    units
}

/// Variables that add up to `whole`.
fn split(program: &mut Program, whole: usize, count: usize) -> Vec<usize> {
    if count == 1 {
        return vec![whole];
    }
    let parts = (0..count).map(|_| program.variable(0.0)).collect_vec();
    let terms = parts.iter().map(|&part| (part, 1.0));
    program.equal(terms.chain([(whole, -1.0)]).collect(), 0.0);
    parts
}

/// A variable that is the sum of the terms.
fn total(program: &mut Program, mut terms: Terms) -> usize {
    if let [(variable, 1.0)] = terms[..] {
        return variable;
    }
    let total = program.variable(0.0);
    terms.push((total, -1.0));
    program.equal(terms, 0.0);
    total
}

/// The quotient as a float of at most [`VAST`], even of integers that are too long for floats.
fn quotient(above: &IBig, below: &IBig) -> f64 {
    let cut = below.bit_len().saturating_sub(FLOAT_BITS);
    let quotient = (above >> cut).to_f64().value() / (below >> cut).to_f64().value();
    quotient.clamp(-VAST, VAST)
}
