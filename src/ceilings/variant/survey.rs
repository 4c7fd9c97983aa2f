//! Finding the states that each sequence can reach, and refusing a game that is too large.

use std::collections::hash_map::Entry;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::answers::{Answers, Id, Numbered};
use super::game::{Game, Move, Stage, too_large};
use super::tree::Tree;
use crate::error::{Error, Result};
use crate::monitor::Monitor;
use crate::number::{bits, common_denominator, numerator_over};
use crate::rules::Rules;
use crate::rules::ask::MAX_AMOUNT_BITS;

/// The most moves that the rules may give, and the most memory for their states and amounts.
const MAX_MOVES: usize = 6_000_000;
const MAX_GIGABYTES: u64 = 2;
/// The most numbers in all stages, of four bytes each.
const MAX_STORED: usize = 300_000_000;
/// The most pairs of a sequence and a state, summed over the horizons. It is a few minutes.
const MAX_WORK: u64 = 1_000_000_000;
/// A pair counts once more for each time that the amounts are this long.
const BITS_PER_WORK: u64 = 128;
/// The most bits in all amounts and optima, which is half a gigabyte.
const MAX_INTEGER_BITS: u64 = 1 << 32;

struct Survey<'a, 'r, 't, R: Rules> {
    answers: &'a mut Answers<'r, R>,
    game: Game<'t>,
    /// The numbers in all stages.
    stored: usize,
    /// The pairs of a sequence and a state before its last request, up to each horizon.
    pairs: Vec<u64>,
}

/// If the monitor stops it, the game has a smaller horizon than the tree.
pub(super) fn survey<'t, R: Rules>(
    answers: &mut Answers<R>,
    tree: &'t Tree,
    monitor: &Monitor,
) -> Result<Game<'t>> {
    let start = answers.states.add(answers.rules.start());
    let root = Stage {
        states: vec![start],
        finishes: vec![answers.finish(0, start)?],
        ..Stage::default()
    };
    let game = Game::new(answers.rules.minimize(), tree, root);
    let mut survey = Survey {
        answers,
        game,
        stored: 0,
        pairs: vec![1],
    };
    for step in 0..tree.levels.len() - 1 {
        monitor.report(0.0, &format!("asking for the moves at step {step}"));
        match survey.add_level(step, monitor) {
            Ok(()) => survey.game.last_horizon = step + 1,
            Err(Error::Interrupted) => break,
            Err(error) => return Err(error),
        }
    }
    survey.with_gains()
}

impl<'t, R: Rules> Survey<'_, '_, 't, R> {
    /// Gives a stage to each node whose last request is at `step`.
    fn add_level(&mut self, step: usize, monitor: &Monitor) -> Result<()> {
        let mut sets = Numbered::new();
        let mut known = FxHashMap::default();
        let mut pairs = self.pairs[step];
        for parent in self.game.tree.levels[step].clone() {
            let set = sets.add(self.game.stage(parent).states.clone());
            for node in self.game.tree.node(parent).children.clone() {
                if monitor.is_stopped() && self.game.tree.may_stop_after(step) {
                    return Err(Error::Interrupted);
                }
                let node = self.game.tree.node(node);
                let (request, is_last) = (node.request, node.children.is_empty());
                let stage = match known.entry((set, request, is_last)) {
                    Entry::Occupied(entry) => *entry.get(),
                    Entry::Vacant(entry) => {
                        let stage = self.stage(step, &sets[set], request, is_last)?;
                        self.game.stages.push(stage);
                        *entry.insert(self.game.stages.len() as Id - 1)
                    }
                };
                self.game.stage_of.push(stage);
                pairs += sets[set].len() as u64;
            }
        }
        self.pairs.push(pairs);
        self.check_work(0)
    }

    fn stage(&mut self, step: usize, before: &[Id], request: Id, is_last: bool) -> Result<Stage> {
        let mut stage = Stage::default();
        let mut moves = Vec::new();
        for &state in before {
            let options = self.answers.options(step, state, request)?;
            stage.closings.push(options.closing);
            if !is_last {
                moves.extend_from_slice(&options.moves);
                stage.ends.push(moves.len() as Id);
            }
            if self.answers.moves > MAX_MOVES || self.answers.bytes() > MAX_GIGABYTES << 30 {
                let size =
                    format!("over {MAX_MOVES} distinct moves, or {MAX_GIGABYTES} GB of states");
                return Err(too_large(step + 1, size));
            }
        }
        let states = moves.iter().map(|&(_, next)| next);
        stage.states = states.sorted_unstable().dedup().collect();
        for &state in &stage.states {
            stage.finishes.push(self.answers.finish(step + 1, state)?);
        }
        let placed = |(gain, next): (Id, Id)| Move {
            gain,
            to: stage.states.partition_point(|&state| state < next) as Id,
        };
        stage.moves = moves.into_iter().map(placed).collect();

        self.stored += before.len() + stage.ends.len();
        self.stored += 2 * (stage.moves.len() + stage.states.len());
        if self.stored > MAX_STORED {
            let size = format!("tables of over {MAX_STORED} numbers");
            return Err(too_large(step + 1, size));
        }
        Ok(stage)
    }

    fn check_work(&self, amount_bits: u64) -> Result<()> {
        let mut work = 0;
        for (horizon, pairs) in self.pairs.iter().enumerate().skip(1) {
            work += pairs * (1 + amount_bits / BITS_PER_WORK);
            let sequences = u64::from(self.game.tree.levels[horizon].end);
            let integers = sequences + self.answers.amounts.items().len() as u64;
            if work > MAX_WORK || integers * amount_bits > MAX_INTEGER_BITS {
                let mut size = format!("{pairs} pairs of a sequence and a state");
                if amount_bits > BITS_PER_WORK {
                    size += &format!(", and amounts of {amount_bits} bits");
                }
                return Err(too_large(horizon, size));
            }
        }
        Ok(())
    }

    /// Makes all amounts whole, as only their ratios matter, and turns costs into negative gains.
    fn with_gains(mut self) -> Result<Game<'t>> {
        let amounts = self.answers.amounts.items();
        let Some(denominator) = common_denominator(amounts, MAX_AMOUNT_BITS) else {
            let problem = format!(
                "their common denominator is past the limit of {MAX_AMOUNT_BITS} bits; round them"
            );
            return Err(Error::limit("the amounts", problem));
        };
        let greatest = amounts.iter().max().expect("the start has a finish");
        self.check_work(bits(&(greatest * &denominator)))?;
        let gain = |amount| numerator_over(amount, &denominator) * self.game.sign();
        self.game.gains = amounts.iter().map(gain).collect();
        Ok(self.game)
    }
}
