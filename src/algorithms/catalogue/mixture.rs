//! One draw, at the start of a visit, that picks the algorithm for all of it.

use std::fmt;

use itertools::Itertools;

use super::BuiltIn;
use crate::algorithms::eager::Eager;
use crate::algorithms::hold::Hold;
use crate::algorithms::phase::{Phase, Trail};
use crate::algorithms::spare::Spare;
use crate::algorithms::{Action, Algorithm, Guarantee, Informed, Profile, Turn, View};
use crate::error::{Error, Result};
use crate::model::Beta;
use crate::number::Rational;

/// An algorithm that a mixture may draw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ingredient {
    pub algorithm: BuiltIn,
    /// The first lag of `eager`, if that is not left to its own draw.
    pub lag: Option<u64>,
}

impl fmt::Display for Ingredient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.lag {
            Some(lag) => write!(f, "{} with lag {lag}", self.algorithm),
            None => self.algorithm.fmt(f),
        }
    }
}

enum Part {
    Informed,
    Greedy,
    Eager(Eager, Option<u64>),
    Blocks(Phase),
    Spare(Spare),
    Hold(Hold),
}

pub(crate) struct Mixture {
    informed: Informed,
    parts: Vec<Part>,
    probabilities: Vec<Rational>,
    profile: Profile,
}

/// Each algorithm's plan. Those of the algorithms that are not in the mixture stay empty.
#[derive(Default)]
pub(crate) struct Plans {
    informed: <Informed as Algorithm>::Plan,
    eager: <Eager as Algorithm>::Plan,
    blocks: <Phase as Algorithm>::Plan,
    spare: <Spare as Algorithm>::Plan,
    hold: <Hold as Algorithm>::Plan,
}

/// The part that was drawn, and its memory.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Drawn {
    part: Option<usize>,
    trail: Option<Trail>,
    spare: <Spare as Algorithm>::Memory,
    hold: <Hold as Algorithm>::Memory,
}

impl Part {
    fn new(ingredient: Ingredient, informed: &Informed, beta: &Beta) -> Result<Self> {
        let lengths = informed.lengths();
        Ok(match ingredient.algorithm {
            BuiltIn::Informed => Self::Informed,
            BuiltIn::Greedy => Self::Greedy,
            BuiltIn::Eager => Self::Eager(Eager::new(lengths, beta)?, ingredient.lag),
            BuiltIn::Blocks => Self::Blocks(Phase::with_best_lags(lengths, beta)?),
            BuiltIn::Spare => Self::Spare(Spare::new(lengths.longest(), beta)?),
            BuiltIn::Hold => Self::Hold(Hold::new(beta)?),
            other => return Err(Error::invalid(other, "it cannot be part of a mixture")),
        })
    }

    /// `None` if it tosses no coin and has no limits.
    fn profile(&self) -> Option<Profile> {
        match self {
            Self::Informed | Self::Greedy => None,
            Self::Eager(eager, None) => Some(eager.profile()),
            Self::Eager(eager, Some(_)) => Some(Profile {
                draws: 1,
                ..eager.profile()
            }),
            Self::Blocks(blocks) => Some(blocks.profile()),
            Self::Spare(spare) => Some(spare.profile()),
            Self::Hold(hold) => Some(hold.profile()),
        }
    }
}

impl Mixture {
    /// For the lengths of `informed`. The probabilities must sum to 1.
    pub fn new(
        ingredients: &[(Ingredient, Rational)],
        informed: &Informed,
        beta: &Beta,
        guarantee: Option<Guarantee>,
    ) -> Result<Self> {
        let parts = ingredients.iter().map(|it| Part::new(it.0, informed, beta));
        let parts: Vec<Part> = parts.try_collect()?;
        let mut profile = Profile {
            randomized: true,
            draws: parts.len() as u64,
            lengths: Some(informed.lengths().clone()),
            ..Profile::built_in("mixture", guarantee)
        };
        for part in parts.iter().filter_map(Part::profile) {
            profile.draws += part.draws - 1;
            profile.ignores_clock &= part.ignores_clock;
            profile.always_ends &= part.always_ends;
            profile.max_total_length = profile.max_total_length.min(part.max_total_length);
        }
        Ok(Self {
            informed: informed.clone(),
            parts,
            probabilities: ingredients.iter().map(|it| it.1.clone()).collect(),
            profile,
        })
    }
}

impl Algorithm for Mixture {
    type Plan = Plans;
    type Memory = Drawn;

    fn profile(&self) -> Profile {
        self.profile.clone()
    }

    fn observe(&self, plans: &mut Plans, view: &View) {
        for part in &self.parts {
            match part {
                Part::Informed => self.informed.observe(&mut plans.informed, view),
                Part::Greedy => {}
                Part::Eager(eager, _) => eager.observe(&mut plans.eager, view),
                Part::Blocks(blocks) => blocks.observe(&mut plans.blocks, view),
                Part::Spare(spare) => spare.observe(&mut plans.spare, view),
                Part::Hold(hold) => hold.observe(&mut plans.hold, view),
            }
        }
    }

    fn decide(&self, plans: &Plans, drawn: &mut Drawn, turn: &mut Turn) -> Action {
        let part = drawn
            .part
            .get_or_insert_with(|| turn.pick(&self.probabilities));
        match &self.parts[*part] {
            Part::Informed => self.informed.decide(&plans.informed, &mut (), turn),
            Part::Greedy => Action::Start(turn.best()),
            Part::Eager(eager, lag) => {
                if drawn.trail.is_none() {
                    drawn.trail = lag.map(Trail::with_lag);
                }
                eager.decide(&plans.eager, &mut drawn.trail, turn)
            }
            Part::Blocks(blocks) => blocks.decide(&plans.blocks, &mut drawn.trail, turn),
            Part::Spare(spare) => spare.decide(&plans.spare, &mut drawn.spare, turn),
            Part::Hold(hold) => hold.decide(&plans.hold, &mut drawn.hold, turn),
        }
    }
}
