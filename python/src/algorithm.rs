//! A Python algorithm behind the core's trait. The other half is `storybound/_adapter.py`.
//!
//! Python cannot hold a borrowed `Turn`. So when the user's code needs a coin or a value, the
//! adapter says so, and the turn is played again with the answer.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use pyo3::prelude::*;
use storybound::algorithms::{
    Action, Algorithm, BuiltIn, Contender, KnownJob, Player, Profile, Turn,
};
use storybound::{Monitor, Rational, formats};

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
            Self::Adapted(adapter) => Ok(Player::new(Adapted {
                adapter,
                monitor: monitor.clone(),
            })
            .into()),
        }
    }
}

/// What the adapter answers.
#[derive(FromPyObject)]
enum Reply {
    /// The job to start, by its place among the arrivals, and the algorithm's new state.
    Move(Option<usize>, Option<Py<PyAny>>),
    /// The probabilities of a coin's sides.
    NeedsCoin { probabilities: Vec<String> },
}

struct Adapted {
    adapter: Py<PyAny>,
    monitor: Monitor,
}

/// A snapshot of the user's object. It is never changed, since each turn works on a copy.
#[derive(Clone, Default)]
struct State(Option<Arc<Py<PyAny>>>);

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Some(a), Some(b)) => Python::attach(|py| a.bind(py).eq(b.bind(py)).unwrap_or(false)),
            (a, b) => a.is_none() && b.is_none(),
        }
    }
}

impl Eq for State {}

impl Hash for State {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Adapted {
    fn play(
        &self,
        py: Python,
        state: &mut State,
        turn: &mut Turn,
    ) -> Result<Action, Box<dyn std::error::Error + Send + Sync>> {
        let arrived = turn.arrived();
        let mut best_first: Vec<usize> = (0..arrived.len()).collect();
        best_first.sort_by_key(|&at| std::cmp::Reverse(arrived[at]));
        let place = |job: KnownJob| best_first[best_first.partition_point(|&at| arrived[at] > job)];
        let pending: Vec<usize> = turn.pending().map(place).collect();
        let shapes: Vec<(u64, u64)> = arrived
            .iter()
            .map(|job| (job.arrival(), job.length()))
            .collect();
        let (adapter, mut sides) = (self.adapter.bind(py), Vec::<usize>::new());
        loop {
            let wants_values = adapter
                .getattr(pyo3::intern!(py, "reads_values"))?
                .is_truthy()?;
            let values: Option<Vec<String>> = wants_values.then(|| {
                arrived
                    .iter()
                    .map(|job| turn.value(*job).to_string())
                    .collect()
            });
            let arguments = (
                state.0.as_deref(),
                turn.time(),
                &shapes,
                &best_first,
                &pending,
                values,
                &sides,
            );
            let reply = adapter.call_method1(pyo3::intern!(py, "step"), arguments)?;
            match reply.extract::<Option<Reply>>()? {
                // It needs values, and has set `reads_values`.
                None => {}
                Some(Reply::NeedsCoin { probabilities }) => {
                    let probabilities =
                        probabilities.iter().map(|text| formats::parse_number(text));
                    sides.push(
                        turn.pick(&probabilities.collect::<storybound::Result<Vec<Rational>>>()?),
                    );
                }
                Some(Reply::Move(job, next)) => {
                    *state = State(next.map(Arc::new));
                    return Ok(job
                        .and_then(|at| arrived.get(at))
                        .map_or(Action::WaitUntil(turn.time() + 1), |job| {
                            Action::Start(*job)
                        }));
                }
            }
        }
    }
}

impl Algorithm for Adapted {
    type Plan = ();
    type Memory = State;

    fn profile(&self) -> Profile {
        let name = Python::attach(|py| self.adapter.getattr(py, "name")?.extract(py));
        let mut profile = Profile::new(name.unwrap_or_else(|_: PyErr| String::from("algorithm")));
        // Threads would only queue for the GIL.
        profile.parallel = false;
        profile
    }

    fn decide(&self, _: &(), state: &mut State, turn: &mut Turn) -> Action {
        if self.monitor.is_stopped() {
            return Action::Fail("interrupted".into());
        }
        Python::attach(|py| self.play(py, state, turn)).unwrap_or_else(Action::Fail)
    }
}
