//! Turning a family into a certificate that is small enough to read: few instances, short weights.

use std::ops::RangeInclusive;

use itertools::Itertools;

use crate::ceilings::family::FamilyGame;
use crate::certificate::Certificate;
use crate::effort::Effort;
use crate::error::Result;
use crate::lp::in_parts;
use crate::number::{Rational, to_float};

/// The solver's tolerance. The duals are shortened anyway.
pub(super) const TOLERANCE: f64 = 1e-10;
/// Each cut drops the lightest instances, one in this many. The weights shift after a cut, so
/// several small cuts lose less than one large one.
const DROP_ONE_IN: usize = 4;
/// A weight below this is the solver's noise.
const NEGLIGIBLE_WEIGHT: f64 = 1e-8;
/// The decimal places tried for the weights. More than twelve would be the solver's noise.
const WEIGHT_PLACES: RangeInclusive<u32> = 3..=12;

/// A checked certificate that gives up about `loss` against the game's value.
pub(super) fn certificate(game: FamilyGame, loss: f64, effort: &Effort) -> Result<Certificate> {
    // Half of the loss goes to each step.
    let small = pruned(game, loss / 2.0, effort);
    small.certify(short_weights(&small, loss / 2.0))
}

/// As few instances as cost at most `loss`.
fn pruned<'a>(mut game: FamilyGame<'a>, loss: f64, effort: &Effort) -> FamilyGame<'a> {
    let allowed = game.solved.value + loss;
    while game.instances.len() > 1 && !effort.must_stop() {
        let size = game.instances.len();
        let weighted = game.instances.iter().zip(&game.solved.weights);
        let heaviest = weighted
            .filter(|(_, weight)| **weight > NEGLIGIBLE_WEIGHT)
            .sorted_by(|a, b| b.1.total_cmp(a.1))
            .take(size - size.div_ceil(DROP_ONE_IN));
        let kept = heaviest.map(|(instance, _)| instance.clone()).sorted();
        match FamilyGame::solve(game.question, kept.collect(), TOLERANCE) {
            Ok(smaller) if smaller.solved.value <= allowed => game = smaller,
            _ => break,
        }
    }
    game
}

/// The duals to as few decimal places as cost at most `loss`.
fn short_weights(game: &FamilyGame, loss: f64) -> Vec<Rational> {
    for places in WEIGHT_PLACES {
        let weights = in_parts(&game.solved.weights, 10u64.pow(places));
        let floats = weights.iter().map(to_float).collect_vec();
        if game.flow.best_reply(&floats).ratio < game.solved.value + loss {
            return weights;
        }
    }
    game.rounded_duals()
}
