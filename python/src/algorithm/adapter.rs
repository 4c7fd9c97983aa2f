//! Calling the `Adapter` and the `Actor` of `storybound/_adapter.py`.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use pyo3::prelude::*;
use storybound::algorithms::Profile;
use storybound::{Beta, Lengths, Monitor, Result};

use super::live_turn::LiveTurn;
use super::memory::Memory;
use super::play::Play;
use crate::call::raised;

/// One algorithm in Python.
pub struct Adapter {
    object: Py<PyAny>,
    pub name: String,
    /// Whether it was given as an object, of which each play gets a copy.
    pub is_copied: bool,
    pub beta: Beta,
    pub monitor: Monitor,
    plays: AtomicU64,
    calls: AtomicU64,
    tested_equality: AtomicBool,
}

/// One object of the algorithm, in one play.
pub struct Actor {
    pub object: Py<PyAny>,
    pub play: Py<Play>,
}

/// How often the algorithm was begun afresh, and how often it was called.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub plays: u64,
    pub calls: u64,
}

impl Adapter {
    pub fn new(
        object: &Py<PyAny>,
        beta: &Beta,
        lengths: &Lengths,
        monitor: &Monitor,
    ) -> Result<Self> {
        let make = |py: Python| {
            let setting = (beta.exact().to_string(), lengths.as_slice());
            object.call_method1(py, "set_up", setting)?;
            Ok(Self {
                object: object.clone_ref(py),
                name: object.getattr(py, "name")?.extract(py)?,
                is_copied: object.getattr(py, "is_copied")?.extract(py)?,
                beta: beta.clone(),
                monitor: monitor.clone(),
                plays: AtomicU64::new(0),
                calls: AtomicU64::new(0),
                tested_equality: AtomicBool::new(false),
            })
        };
        Python::attach(make).map_err(raised)
    }

    pub fn profile(&self) -> Profile {
        let mut profile = Profile::new(&self.name);
        // Threads would only queue for the GIL.
        profile.parallel = false;
        profile
    }

    pub fn tally(&self) -> Tally {
        Tally {
            plays: self.plays.load(Relaxed),
            calls: self.calls.load(Relaxed),
        }
    }

    pub fn tested_equality(&self) -> bool {
        self.tested_equality.load(Relaxed)
    }

    /// Why what it can reach outside its own object may hold a memory, if it may.
    pub fn doubt(&self) -> Result<Option<String>> {
        self.ask("doubt")
    }

    pub fn is_worth_remembering(&self) -> Result<bool> {
        self.ask("is_worth_remembering")
    }

    /// A warning for anything that may have outlived a play.
    pub fn review(&self) -> Result<Vec<String>> {
        self.ask("review")
    }

    fn ask<T>(&self, method: &str) -> Result<T>
    where
        T: for<'a, 'py> FromPyObject<'a, 'py, Error = PyErr>,
    {
        Python::attach(|py| self.object.call_method0(py, method)?.extract(py)).map_err(raised)
    }

    /// An object with this memory; a fresh one if that is the default.
    pub fn actor(&self, py: Python, play: Play, memory: &Memory) -> PyResult<Actor> {
        self.plays.fetch_add(1, Relaxed);
        let play = Py::new(py, play)?;
        let arguments = (&play, memory.contents());
        let object = self.object.call_method1(py, "actor", arguments)?;
        Ok(Actor { object, play })
    }

    /// The place of the job that the actor starts, unless it idles.
    pub fn take_turn(
        &self,
        py: Python,
        actor: &Actor,
        live: &mut LiveTurn,
    ) -> PyResult<Option<usize>> {
        self.calls.fetch_add(1, Relaxed);
        let play = actor.play.get();
        let turn = (live.turn.time(), live.turn.arrived().len(), live.pending());
        let started = play.lend(live, || actor.object.call_method1(py, "take_turn", turn))?;
        self.tested_equality
            .fetch_or(play.tested_equality(), Relaxed);
        started.extract(py)
    }
}
