//! The deterministic game, by backward induction and Newton's method.
//!
//! For a target score `t`, a state's *need* is the least gain with which it must be reached, so that
//! one deterministic algorithm keeps the target on all that may follow:
//!
//! ```text
//! need(s) = max( t · size − finish(s),   max over requests  min over moves  need(next) − gain )
//! ```
//!
//! The start's need is an increasing, piecewise linear function of `t`, whose root is the best score.

use rayon::prelude::*;

use super::answers::Id;
use super::game::Game;
use super::progress::Progress;
use super::tree::ROOT;
use crate::error::Result;
use crate::number::{IBig, Rational, fraction};

/// The subtrees below this many nodes at the top are shared among threads.
const SHARED_NODES: Id = 64;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Need {
    /// Times the target's denominator.
    pub gain: IBig,
    /// The instance that needs it.
    pub instance: Id,
}

/// A need for each state. It is empty where no instance follows.
pub(super) type Needs = Vec<Need>;

pub(super) struct Target<'a> {
    pub game: &'a Game<'a>,
    pub score: Rational,
    /// The game's gains, times the score's denominator.
    gains: Vec<IBig>,
}

impl<'a> Target<'a> {
    pub fn new(game: &'a Game<'a>, score: Rational) -> Self {
        let gains = game.gains.iter().map(|gain| gain * score.denominator());
        Self {
            game,
            gains: gains.collect(),
            score,
        }
    }

    /// The needs of the parent's states, for the node and all below it.
    pub fn before(&self, node: Id) -> Needs {
        let mut needs = Needs::new();
        self.raise_for(node, &mut needs);
        needs
    }

    /// The needs of states that have these gains to come, for one instance alone.
    pub fn of_instance(&self, instance: Id, gains: &[Id]) -> Needs {
        let mut needs = Needs::new();
        self.raise_for_instance(instance, gains, &mut needs);
        needs
    }

    fn raise_for_instance(&self, instance: Id, gains: &[Id], needs: &mut Needs) {
        if self.game.is_instance(instance) {
            let wanted = self.score.numerator() * self.game.size(instance);
            let need = |&gain: &Id| Need {
                gain: &wanted - &self.gains[gain as usize],
                instance,
            };
            raise(needs, gains.iter().map(need));
        }
    }

    /// Raises the needs of the parent's states to cover the node and all below it.
    fn raise_for(&self, node: Id, needs: &mut Needs) {
        let stage = self.game.stage(node);
        if self.game.children(node).is_empty() {
            return self.raise_for_instance(node, &stage.closings, needs);
        }
        let after = self.after(node);
        if after.is_empty() {
            return;
        }
        let least_needs = stage.moves_by_state().filter_map(|moves| {
            let by_move = moves.iter().map(|step| {
                let next = &after[step.to as usize];
                Need {
                    gain: &next.gain - &self.gains[step.gain as usize],
                    instance: next.instance,
                }
            });
            by_move.min()
        });
        raise(needs, least_needs);
    }

    /// The needs of the node's own states.
    fn after(&self, node: Id) -> Needs {
        let mut needs = self.of_instance(node, &self.game.stage(node).finishes);
        let children = self.game.children(node);
        if node < SHARED_NODES && children.len() > 1 {
            let by_child = children.into_par_iter().map(|child| self.before(child));
            for other in by_child.collect::<Vec<_>>() {
                raise(&mut needs, other.into_iter());
            }
        } else {
            children.for_each(|child| self.raise_for(child, &mut needs));
        }
        needs
    }
}

fn raise(needs: &mut Needs, others: impl Iterator<Item = Need>) {
    if needs.is_empty() {
        return needs.extend(others);
    }
    for (need, other) in needs.iter_mut().zip(others) {
        if other.gain > need.gain {
            *need = other;
        }
    }
}

/// The best score of a deterministic algorithm, which is known to be at most `at_most`. The game
/// must have an instance.
///
/// Newton's method reaches the root in one step from its piece. The function need not be convex, so
/// bisection keeps the method from cycling.
pub(super) fn deterministic_score(
    game: &Game,
    at_most: Rational,
    progress: &Progress,
) -> Result<Rational> {
    let mut too_low: Option<Rational> = None;
    let mut too_high = at_most.clone();
    let mut score = at_most;
    loop {
        progress.go_on()?;
        let need = Target::new(game, score.clone()).after(ROOT).remove(0);
        if need.gain.is_zero() {
            return Ok(score);
        }
        let slope = game.size(need.instance) * score.denominator();
        let root = &score - Rational::from_parts_signed(need.gain.clone(), slope);
        if need.gain > IBig::ZERO {
            too_high = score;
        } else {
            too_low = Some(score);
        }
        score = match &too_low {
            Some(too_low) if root <= *too_low || root >= too_high => {
                let third = (&too_high - too_low) * fraction(1, 3);
                Rational::simplest_in(too_low + &third, &too_high - &third)
            }
            _ => root,
        };
    }
}
