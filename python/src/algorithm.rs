//! A Python algorithm behind the core's trait. The other half is `storybound/_adapter.py`.
//!
//! Python cannot hold a borrowed `Turn`. So when the user's code needs a coin or a value, the
//! adapter says so, and the turn is played again with the answer. Python is also slow, so it is
//! only asked about a turn that differs, in something that the algorithm reads, from all before it.

mod adapter;
mod memo;
mod memory;
mod question;
mod read;

use std::cell::RefCell;
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use storybound::Monitor;
use storybound::algorithms::{
    Action, Algorithm, BuiltIn, Contender, Player, Profile, Relaxation, Turn,
};

use self::adapter::{Adapter, Failure, Step};
use self::memo::Memo;
use self::memory::Memory;
use self::question::Situation;

/// A built-in algorithm's name, or an `Adapter`.
#[derive(FromPyObject)]
pub enum Choice {
    Named(String),
    Adapted(Py<PyAny>),
}

impl Choice {
    pub fn contender(self, monitor: &Monitor) -> storybound::Result<Contender> {
        match self {
            Self::Named(name) => Ok(name.parse::<BuiltIn>()?.into()),
            Self::Adapted(object) => {
                let algorithm = Adapted::new(Adapter::new(object), monitor);
                Ok(Player::new(algorithm).into())
            }
        }
    }
}

struct Adapted {
    name: String,
    monitor: Monitor,
    /// Only one thread plays at a time, so nothing waits for this.
    oracle: Mutex<Oracle>,
}

/// Gives moves: from the memo where it can, and otherwise from Python.
struct Oracle {
    adapter: Adapter,
    memo: Memo,
}

impl Adapted {
    fn new(adapter: Adapter, monitor: &Monitor) -> Self {
        Self {
            name: adapter.name(),
            monitor: monitor.clone(),
            oracle: Mutex::new(Oracle {
                adapter,
                memo: Memo::default(),
            }),
        }
    }
}

impl Oracle {
    /// Goes from coin to coin until there is a move. Each step comes from the memo if it is there.
    fn play(
        &mut self,
        relaxation: &RefCell<Relaxation>,
        memory: &mut Memory,
        turn: &mut Turn,
    ) -> Result<Action, Failure> {
        let mut position = if self.adapter.can_be_remembered(turn) {
            self.memo.start(memory)
        } else {
            None
        };
        let mut sides = Vec::new();
        loop {
            let situation = Situation { turn, relaxation };
            let recalled = match &mut position {
                Some(position) => self.memo.recall(position, &situation),
                None => None,
            };
            let step = match recalled {
                Some(step) => step,
                None => {
                    let (step, questions) = self.adapter.step(memory, &situation, &sides)?;
                    position = position.zip(questions).map(|(position, questions)| {
                        self.memo.remember(position, &questions, &situation, &step)
                    });
                    step
                }
            };
            match step {
                Step::Toss(probabilities) => {
                    let side = turn.pick(&probabilities);
                    sides.push(side);
                    position = position.map(|position| self.memo.after_toss(position, side));
                }
                Step::Move { job, memory: next } => {
                    *memory = next;
                    let idle = Action::WaitUntil(turn.time() + 1);
                    let job = job.and_then(|name| situation.job(name));
                    return Ok(job.map_or(idle, Action::Start));
                }
            }
        }
    }
}

impl Algorithm for Adapted {
    /// It is caught up only when the algorithm asks, since following `opt*` compares many jobs.
    type Plan = RefCell<Relaxation>;
    type Memory = Memory;

    fn profile(&self) -> Profile {
        let mut profile = Profile::new(&self.name);
        // Threads would only queue for the GIL.
        profile.parallel = false;
        profile
    }

    fn decide(&self, relaxation: &Self::Plan, memory: &mut Memory, turn: &mut Turn) -> Action {
        if self.monitor.is_stopped() {
            return Action::Fail("interrupted".into());
        }
        let mut oracle = self.oracle.lock().unwrap_or_else(PoisonError::into_inner);
        oracle
            .play(relaxation, memory, turn)
            .unwrap_or_else(Action::Fail)
    }
}
