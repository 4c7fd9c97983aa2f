//! A turn with shortcuts: the memory is a copy, and a move that was made before is remembered.

use std::sync::{Arc, Mutex};

use pyo3::prelude::*;
use storybound::algorithms::KnownJob;
use storybound::{Error, Result};

use super::adapter::Adapter;
use super::driven::Detour;
use super::live_turn::LiveTurn;
use super::locked;
use super::memo::{Memo, Position, Step};
use super::memory::Memory;
use super::play::{Play, Reads};
use super::question::{Naming, Read};
use crate::call::raised;

pyo3::import_exception!(storybound._errors, Obstacle);

/// Only turns with up to this many jobs so far are remembered. Larger ones hardly ever recur.
const MAX_REMEMBERED_JOBS: usize = 32;

#[derive(Clone)]
pub struct Shortcut {
    pub memo: Arc<Mutex<Memo>>,
    /// Whether plain plays would do as well, so that a turn that is not remembered ends it.
    pub is_for_speed: bool,
}

/// What Python did in a turn.
struct Answered {
    started: Option<usize>,
    memory: Memory,
    reads: Reads,
}

impl Shortcut {
    /// Follows the memo from coin to coin, and asks Python if it ends before a move.
    pub fn take_turn(
        &self,
        adapter: &Adapter,
        memory: &mut Memory,
        live: &mut LiveTurn,
    ) -> Result<Option<KnownJob>> {
        let mut memo = locked(&self.memo);
        let is_small = live.turn.arrived().len() <= MAX_REMEMBERED_JOBS;
        let mut position = is_small.then(|| memo.start(memory));
        while let Some(at) = &mut position {
            match memo.recall(at, live) {
                Some(Step::Toss(coin)) => *at = memo.after_toss(*at, live.toss(coin)),
                Some(Step::Move { job, memory: next }) => {
                    *memory = next;
                    return Ok(job.and_then(|name| name.job(live)));
                }
                None => break,
            }
        }

        let recalled_tosses = live.tosses.len();
        let answered = ask(adapter, memory, live).map_err(obstacle_or_raised)?;
        // Values are not among the questions, so a move that may rest on them is never reused.
        let position = position.filter(|_| !answered.reads.all.contains(&Read::Value));
        if self.is_for_speed && (position.is_none() || !adapter.is_worth_remembering()?) {
            return Err(Detour::InVain.into());
        }
        if let Some(position) = position {
            remember(&mut memo, position, recalled_tosses, &answered, live);
        }
        *memory = answered.memory;
        Ok(answered.started.map(|place| live.turn.arrived()[place]))
    }
}

fn ask(adapter: &Adapter, memory: &Memory, live: &mut LiveTurn) -> PyResult<Answered> {
    Python::attach(|py| {
        let actor = adapter.actor(py, Play::recording(), memory)?;
        Ok(Answered {
            started: adapter.take_turn(py, &actor, live)?,
            memory: Memory::new(actor.object.bind(py).call_method0("snapshot")?)?,
            reads: actor.play.get().take_reads(),
        })
    })
}

fn obstacle_or_raised(exception: PyErr) -> Error {
    Python::attach(|py| {
        if exception.is_instance_of::<Obstacle>(py) {
            return Detour::Obstacle(exception.value(py).to_string()).into();
        }
        raised(exception)
    })
}

/// Adds the tosses that the memo lacked and then the move, each below what was read before it.
fn remember(
    memo: &mut Memo,
    mut position: Position,
    recalled_tosses: usize,
    answered: &Answered,
    live: &LiveTurn,
) {
    let pending = live.pending();
    let Reads {
        all, before_tosses, ..
    } = &answered.reads;
    for (toss, &count) in live.tosses.iter().zip(before_tosses).skip(recalled_tosses) {
        let reads = &all[..count];
        let questions = Naming::new(reads, &pending, None).questions(reads, live);
        position = memo.remember(position, &questions, live, Step::Toss(toss.coin.clone()));
        position = memo.after_toss(position, toss.side);
    }
    let naming = Naming::new(all, &pending, answered.started);
    let step = Step::Move {
        job: answered.started.map(|place| naming.name(place)),
        memory: answered.memory.clone(),
    };
    memo.remember(position, &naming.questions(all, live), live, step);
}
