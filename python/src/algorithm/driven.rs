//! An algorithm in Python behind the core's trait, played plainly or with shortcuts.

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex};

use pyo3::prelude::*;
use storybound::algorithms::{Action, Algorithm, KnownJob, Player, Profile, Relaxation, Turn};
use storybound::{Error, Instance, Result};

use super::adapter::{Actor, Adapter};
use super::live_turn::LiveTurn;
use super::locked;
use super::memory::Memory;
use super::play::{Play, Ties};
use super::shortcut::Shortcut;
use crate::call::raised;

/// Why an instance has to be played in another manner. None of these reaches the user.
#[derive(Debug, thiserror::Error)]
#[error("{self:?}")]
pub enum Detour {
    /// Remembering moves would save nothing.
    InVain,
    /// Why its memory is not known to be plain data.
    Obstacle(String),
    /// A plain play did not make the moves that it was to confirm.
    OtherMoves,
}

impl From<Detour> for Error {
    fn from(detour: Detour) -> Self {
        Self::Algorithm(Box::new(detour))
    }
}

impl Detour {
    pub fn of(error: &Error) -> Option<&Self> {
        match error {
            Error::Algorithm(cause) => cause.downcast_ref(),
            _ => None,
        }
    }
}

/// A digest of every coin and move of some plays, in order.
#[derive(Clone, Copy, PartialEq)]
pub struct Trace(u64);

#[derive(Clone)]
pub enum Manner {
    Plain(Ties),
    Shortcut(Shortcut),
}

#[derive(Clone)]
pub struct Driven {
    adapter: Arc<Adapter>,
    manner: Manner,
    digest: Option<Arc<Mutex<DefaultHasher>>>,
}

impl Driven {
    pub fn new(adapter: &Arc<Adapter>, manner: Manner) -> Self {
        Self {
            adapter: adapter.clone(),
            manner,
            digest: None,
        }
    }

    pub fn plain(adapter: &Arc<Adapter>) -> Self {
        Self::new(adapter, Manner::Plain(Ties::Broken))
    }

    /// Has `play` play each way in order, and gives the trace of that. If there may be more than
    /// `most_ways`, it gives up early, with [`Error::Limit`].
    pub fn traced(
        mut self,
        most_ways: Option<u64>,
        play: impl FnOnce(&Player) -> Result<()>,
    ) -> Result<Trace> {
        let digest = self.digest.insert(Arc::default()).clone();
        // The GIL is taken once, and not for each turn.
        Python::attach(|_| play(&Player::in_order_within(self, most_ways)))?;
        Ok(Trace(locked(&digest).finish()))
    }

    /// The trace of every way of the coins, or of one if there is a seed.
    pub fn rehearse(self, instance: &Instance, seed: Option<u64>) -> Result<Trace> {
        let beta = self.adapter.beta.clone();
        self.traced(None, |player| player.rehearse(instance, &beta, seed))
    }

    fn take_turn(
        &self,
        plan: &Plan,
        memory: &mut Memory,
        live: &mut LiveTurn,
    ) -> Result<Option<KnownJob>> {
        if self.adapter.monitor.is_stopped() {
            return Err(Error::Interrupted);
        }
        let started = match &self.manner {
            Manner::Plain(ties) => self.plain_turn(plan, *ties, live).map_err(raised)?,
            Manner::Shortcut(shortcut) => shortcut.take_turn(&self.adapter, memory, live)?,
        };
        if let Some(digest) = &self.digest {
            let place = started.map(|job| live.place(job));
            (&live.tosses, place).hash(&mut *locked(digest));
        }
        Ok(started)
    }

    fn plain_turn(
        &self,
        plan: &Plan,
        ties: Ties,
        live: &mut LiveTurn,
    ) -> PyResult<Option<KnownJob>> {
        Python::attach(|py| {
            let (adapter, mut slot) = (&self.adapter, plan.actor.borrow_mut());
            let actor = match &mut *slot {
                Some(actor) => actor,
                None => slot.insert(adapter.actor(py, Play::new(ties), &Memory::default())?),
            };
            let started = adapter.take_turn(py, actor, live)?;
            Ok(started.map(|place| live.turn.arrived()[place]))
        })
    }
}

/// When ways are played in order, each has a plan of its own.
#[derive(Default)]
pub struct Plan {
    relaxation: RefCell<Relaxation>,
    /// The user's object, in a plain play.
    actor: RefCell<Option<Actor>>,
}

impl Algorithm for Driven {
    type Plan = Plan;
    type Memory = Memory;

    fn profile(&self) -> Profile {
        self.adapter.profile()
    }

    fn decide(&self, plan: &Plan, memory: &mut Memory, turn: &mut Turn) -> Action {
        let idle = Action::WaitUntil(turn.time() + 1);
        match self.take_turn(plan, memory, &mut LiveTurn::new(turn, &plan.relaxation)) {
            Ok(started) => started.map_or(idle, Action::Start),
            Err(Error::Algorithm(cause)) => Action::Fail(cause),
            Err(other) => Action::Fail(Box::new(other)),
        }
    }
}
