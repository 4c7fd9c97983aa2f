//! The flow LP on the top of the tree.
//!
//! The nodes at which the algorithm may toss coins are *open*. One unit of probability flows through
//! their states, and each has a variable for the gain so far, which keeps the rows short. The LP
//! maximises the least score of a row.

use std::collections::BTreeMap;
use std::thread;
use std::time::Duration;

use dashu_base::BitTest;
use itertools::Itertools;

use super::answers::Id;
use super::game::{Game, too_large};
use super::progress::Progress;
use super::row::Row;
use super::tree::ROOT;
use crate::error::Result;
use crate::lp::{Answer, Program, Solver, Terms};
use crate::number::IBig;

/// The solver's tolerance, and another for when it fails at that.
const TOLERANCE: f64 = 1e-10;
const ROUGH_TOLERANCE: f64 = 1e-8;
/// These LPs are very degenerate. With a tenth of this, Clarabel stalls 1e-6 short on large ones.
const REGULARISATION: f64 = 1e-7;
/// A subtree's row may lag behind the score, at this price. That caps its dual, so that one LP
/// finds hundreds of subtrees to open, and not only the few that are worst.
const PRICE_OF_LAGGING: f64 = 1e-3;
/// The most moves in an LP. Clarabel needs about a minute and three gigabytes for it.
const MAX_MOVES: usize = 1_000_000;
/// A smaller LP ends before anyone would miss a stop, and a larger one is watched this often.
const QUICK_MOVES: usize = 10_000;
const POLL: Duration = Duration::from_millis(5);
/// Integers are cut to this many bits before they become floats, which end at 1,024.
const FLOAT_BITS: usize = 1_000;

/// The solver's floats.
pub(super) struct Solved {
    /// The least score of a row.
    pub score: f64,
    /// For each row, its score and the adversary's weight on it.
    pub scores: Vec<f64>,
    pub weights: Vec<f64>,
    /// For each open node but the root, the probability of each move of its stage.
    pub moves: BTreeMap<Id, Vec<f64>>,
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
        program.regularisation = Some(REGULARISATION);
        let sign = f64::from(game.sign());
        // The variable is the ratio, and no algorithm beats the optimum.
        let ratio = program.variable(sign);
        program.at_most(vec![(ratio, sign)], sign);
        let mut flow = Self {
            ratio,
            program,
            sign,
            moves,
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
        let so_far = at.so_far_over(&row.size);
        score.extend(so_far.map(|(variable, amount)| (variable, self.sign * amount)));
        let negated = score.iter().map(|&(variable, gain)| (variable, -gain));
        let mut shortfall: Terms = negated.chain([(self.ratio, self.sign)]).collect();
        if row.is_subtree {
            shortfall.push((self.program.variable(-PRICE_OF_LAGGING), -1.0));
        }
        self.program.at_most(shortfall, 0.0);
        self.rows.push(score);
    }

    pub fn solve(self, progress: &Progress) -> Result<Solved> {
        progress.go_on()?;
        let answer = match self.moves < QUICK_MOVES {
            true => solve(&self.program)?,
            false => solve_unless_stopped(self.program, progress)?,
        };
        let value = |&variable: &usize| answer.values[variable];
        let score = |row: &Terms| row.iter().map(|(it, gain)| value(it) * gain).sum();
        let duals = answer.duals.as_deref().unwrap_or_default();
        let moves = |(&node, it): (&Id, &Variables)| (node, it.moves.iter().map(value).collect());
        Ok(Solved {
            score: self.sign * value(&self.ratio),
            scores: self.rows.iter().map(score).collect(),
            weights: duals[duals.len() - self.rows.len()..].to_vec(),
            moves: self.open.iter().skip(1).map(moves).collect(),
        })
    }
}

fn solve(program: &Program) -> Result<Answer> {
    let roughly = |_| Solver::Clarabel.solve(program, ROUGH_TOLERANCE);
    Solver::Clarabel.solve(program, TOLERANCE).or_else(roughly)
}

/// The solver cannot be stopped, so after a stop it goes on alone until it ends.
fn solve_unless_stopped(program: Program, progress: &Progress) -> Result<Answer> {
    let solving = thread::spawn(move || solve(&program));
    while !solving.is_finished() {
        progress.go_on()?;
        thread::sleep(POLL);
    }
    let panicked = |_| Err(Solver::Clarabel.failure("it panicked"));
    solving.join().unwrap_or_else(panicked)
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

/// The quotient as a float, even of integers that are too long for floats.
fn quotient(above: &IBig, below: &IBig) -> f64 {
    let cut = below.bit_len().saturating_sub(FLOAT_BITS / 2);
    (above >> cut).to_f64().value() / (below >> cut).to_f64().value()
}
