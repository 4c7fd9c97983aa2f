//! An algorithm in Python behind the core's trait, played plainly or with shortcuts.

use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;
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
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Detour {
    /// The coins fall in more ways than were allowed.
    TooManyWays,
    /// A shortcut is not safe by construction, or saves nothing.
    NoSafeShortcut,
    /// A plain play did not make the moves that it was to confirm.
    OtherMoves,
}

impl fmt::Display for Detour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:?}")
    }
}

impl std::error::Error for Detour {}

impl From<Detour> for Error {
    fn from(detour: Detour) -> Self {
        Self::Algorithm(Box::new(detour))
    }
}

impl Detour {
    pub fn of(error: &Error) -> Option<Self> {
        match error {
            Error::Algorithm(cause) => cause.downcast_ref().copied(),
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
    most_ways: u64,
    digest: Option<Arc<Mutex<DefaultHasher>>>,
}

impl Driven {
    pub fn new(adapter: &Arc<Adapter>, manner: Manner) -> Self {
        Self {
            adapter: adapter.clone(),
            manner,
            most_ways: u64::MAX,
            digest: None,
        }
    }

    pub fn plain(adapter: &Arc<Adapter>) -> Self {
        Self::new(adapter, Manner::Plain(Ties::Broken))
    }

    /// Gives up as soon as the sides of one play's coins multiply to more than `most_ways`. If no
    /// play's do, then there are at most that many plays.
    pub fn limited_to(self, most_ways: u64) -> Self {
        Self { most_ways, ..self }
    }

    /// Has `play` play each way in order, and gives the trace of that.
    pub fn traced(mut self, play: impl FnOnce(&Player) -> Result<()>) -> Result<Trace> {
        let digest = self.digest.insert(Arc::default()).clone();
        // The GIL is taken once, and not for each turn.
        Python::attach(|_| play(&Player::in_order(self)))?;
        Ok(Trace(locked(&digest).finish()))
    }

    /// The trace of every way of the coins, or of one if there is a seed.
    pub fn rehearse(self, instance: &Instance, seed: Option<u64>) -> Result<Trace> {
        let adapter = self.adapter.clone();
        self.traced(|player| player.rehearse(instance, &adapter.beta, seed))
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
        let ways = plan.ways.get().max(1).saturating_mul(live.ways());
        if ways > self.most_ways {
            return Err(Detour::TooManyWays.into());
        }
        plan.ways.set(ways);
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
            let actor = match plan.actor.get() {
                Some(actor) => actor,
                None => {
                    let fresh = self
                        .adapter
                        .actor(py, Play::new(ties), &Memory::default())?;
                    plan.actor.get_or_init(|| fresh)
                }
            };
            let started = self.adapter.take_turn(py, actor, live)?;
            Ok(started.map(|place| live.turn.arrived()[place]))
        })
    }
}

/// When ways are played in order, each has a plan of its own.
#[derive(Default)]
pub struct Plan {
    relaxation: RefCell<Relaxation>,
    /// The user's object, in a plain play.
    actor: OnceCell<Actor>,
    /// The product of the coins' numbers of sides; 0 before the first turn.
    ways: Cell<u64>,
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
