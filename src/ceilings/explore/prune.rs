//! Turning a family into a certificate that is small enough to read: few instances, short weights.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::FAMILY_TOLERANCE;
use super::budget::Budget;
use crate::ceilings::family::{FamilyGame, Setting};
use crate::certificate::Certificate;
use crate::lp::in_parts;
use crate::number::{Rational, to_float};

/// Each cut drops the lightest instances, one in this many. The weights shift after a cut, so
/// several small cuts lose less than one large one.
const DROP_ONE_IN: usize = 8;
/// The decimal places tried for the weights. More than twelve would be the solver's noise.
const WEIGHT_PLACES: RangeInclusive<u32> = 3..=12;

pub(super) struct Pruner<'a> {
    pub setting: Setting<'a>,
    pub budget: &'a Budget<'a>,
    /// The most instances in a certificate.
    pub capacity: usize,
}

impl<'a> Pruner<'a> {
    /// A checked certificate that gives up about `loss` against the game's value, or more if the
    /// capacity forces it. `None` if the solver or the checker gives up.
    pub fn certificate(&self, game: &FamilyGame, loss: f64) -> Option<Certificate> {
        // Half of the loss goes to each step.
        let small = self.pruned(game, loss / 2.0)?;
        let weights = short_weights(&small, loss / 2.0)?;
        small.certify(weights).ok()
    }

    /// As few instances as cost at most `loss`, and in any case no more than the capacity.
    fn pruned(&self, game: &FamilyGame, loss: f64) -> Option<FamilyGame<'a>> {
        let mut small = self.cut(game, game.instances.len())?;
        loop {
            let size = small.instances.len();
            let must_shrink = size > self.capacity;
            let may_shrink = size > 1 && self.budget.has_time_for(small.flow.terms());
            if !must_shrink && !may_shrink {
                return Some(small);
            }
            match self.cut(&small, size - size.div_ceil(DROP_ONE_IN)) {
                Some(smaller)
                    if must_shrink || smaller.solved.value <= game.solved.value + loss =>
                {
                    small = smaller;
                }
                _ => return Some(small),
            }
        }
    }

    /// The game on at most `count` of the instances that the adversary plays, the heaviest.
    fn cut(&self, game: &FamilyGame, count: usize) -> Option<FamilyGame<'a>> {
        // When time is short this cut is the last, and goes straight to the capacity. The budget
        // keeps a reserve for it, so that the last gain is not lost.
        let most = if self.budget.has_time_for(game.flow.terms()) {
            2 * self.capacity
        } else {
            self.capacity
        };
        let kept = game.heaviest(count.min(game.support_size()).clamp(1, most));
        self.setting.solve(kept, FAMILY_TOLERANCE).ok()
    }
}

/// The duals to as few decimal places as cost at most `loss`.
fn short_weights(game: &FamilyGame, loss: f64) -> Option<Vec<Rational>> {
    for places in WEIGHT_PLACES {
        let weights = in_parts(&game.solved.weights, 10u64.pow(places));
        let floats = weights.iter().map(to_float).collect_vec();
        if game.flow.best_reply(&floats).ratios[0] < game.solved.value + loss {
            return Some(weights);
        }
    }
    None
}
