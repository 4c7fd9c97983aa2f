//! Calling the `Adapter` of `storybound/_adapter.py`.

use std::cmp::Reverse;
use std::sync::Arc;

use pyo3::intern;
use pyo3::prelude::*;
use storybound::algorithms::{KnownJob, Turn};
use storybound::{Rational, formats};

use super::memory::Memory;
use super::question::{JobName, Naming, Question, Situation};
use super::read::Read;

/// Only turns with up to this many jobs so far are remembered. Larger ones hardly ever recur.
const MAX_REMEMBERED_JOBS: usize = 32;

pub type Failure = Box<dyn std::error::Error + Send + Sync>;

/// What an algorithm does next in a turn.
#[derive(Clone)]
pub enum Step {
    /// It tosses a coin whose sides have these probabilities.
    Toss(Arc<[Rational]>),
    /// It starts a job or idles for a step, and the turn is over.
    Move {
        job: Option<JobName>,
        memory: Memory,
    },
}

/// What the Python side answers.
#[derive(FromPyObject)]
enum Reply<'py> {
    /// The place of the job to start, and a snapshot of the algorithm.
    Move(Option<usize>, Option<Bound<'py, PyAny>>),
    NeedsCoin {
        probabilities: Vec<String>,
    },
    NeedsMore {
        missing: String,
    },
}

impl Reply<'_> {
    fn started(&self) -> Option<usize> {
        match self {
            Self::Move(place, _) => *place,
            _ => None,
        }
    }
}

/// The order of the jobs so far, told without anything of those to come.
struct Ranking<'a> {
    arrived: &'a [KnownJob],
    /// The places of all jobs so far, and of the pending ones; best first.
    best_first: Vec<usize>,
    pending: Vec<usize>,
}

impl<'a> Ranking<'a> {
    fn new(turn: &Turn<'a>) -> Self {
        let arrived = turn.arrived();
        let mut best_first: Vec<usize> = (0..arrived.len()).collect();
        best_first.sort_by_key(|&place| Reverse(arrived[place]));
        let mut ranking = Self {
            arrived,
            best_first,
            pending: Vec::new(),
        };
        ranking.pending = turn.pending().map(|job| ranking.place(job)).collect();
        ranking
    }

    fn place(&self, job: KnownJob) -> usize {
        let is_better = |&place: &usize| self.arrived[place] > job;
        self.best_first[self.best_first.partition_point(is_better)]
    }

    fn ranks_by_place(&self) -> Vec<usize> {
        let mut ranks = vec![0; self.best_first.len()];
        for (rank, &place) in self.best_first.iter().enumerate() {
            ranks[place] = rank;
        }
        ranks
    }
}

pub struct Adapter {
    object: Py<PyAny>,
    // Values and `opt*` are sent only once the algorithm has asked for them.
    reads_values: bool,
    follows_preemptive: bool,
}

impl Adapter {
    pub fn new(object: Py<PyAny>) -> Self {
        Self {
            object,
            reads_values: false,
            follows_preemptive: false,
        }
    }

    pub fn name(&self) -> String {
        let name = Python::attach(|py| self.object.getattr(py, "name")?.extract(py));
        name.unwrap_or_else(|_: PyErr| String::from("algorithm"))
    }

    /// Values are not among the questions, so a move that may rest on them is never reused.
    pub fn can_be_remembered(&self, turn: &Turn) -> bool {
        !self.reads_values && turn.arrived().len() <= MAX_REMEMBERED_JOBS
    }

    /// The algorithm's next step, after its coins have fallen on `sides`.
    ///
    /// With it come the questions on whose answers it rests, unless it rests on more than those or
    /// the turn is too large to be remembered.
    pub fn step(
        &mut self,
        memory: &Memory,
        situation: &Situation,
        sides: &[usize],
    ) -> Result<(Step, Option<Vec<Question>>), Failure> {
        let ranking = Ranking::new(situation.turn);
        Python::attach(|py| {
            loop {
                let (reply, records) = self.call(py, memory, situation, &ranking, sides)?;
                let is_for_memo = self.can_be_remembered(situation.turn);
                // Without reads, jobs are named by their places.
                let mut reads = Vec::new();
                if is_for_memo {
                    reads = Read::decode_all(&records)?;
                }
                let naming = Naming::new(&reads, &ranking.pending, reply.started());
                let step = match reply {
                    Reply::NeedsMore { missing } => {
                        self.reads_values |= missing == "values";
                        self.follows_preemptive |= missing == "preemptive";
                        continue;
                    }
                    Reply::NeedsCoin { probabilities } => toss(&probabilities)?,
                    Reply::Move(place, snapshot) => Step::Move {
                        job: place.map(|place| naming.name(place)),
                        memory: snapshot.map_or(Ok(Memory::default()), Memory::new)?,
                    },
                };
                if !is_for_memo || step.has_unknown_memory() {
                    return Ok((step, None));
                }
                return Ok((step, Some(naming.questions(&reads, situation))));
            }
        })
    }

    fn call<'py>(
        &self,
        py: Python<'py>,
        memory: &Memory,
        situation: &Situation,
        ranking: &Ranking,
        sides: &[usize],
    ) -> PyResult<(Reply<'py>, Bound<'py, PyAny>)> {
        let turn = situation.turn;
        let mut jobs = Vec::with_capacity(turn.arrived().len());
        for (place, job) in turn.arrived().iter().enumerate() {
            jobs.push((place, job.arrival(), job.length()));
        }
        let values: Option<Vec<String>> = self.reads_values.then(|| {
            let values = turn.arrived().iter().map(|job| turn.value(*job));
            values.map(|value| value.to_string()).collect()
        });
        let units: Option<Vec<(u64, usize)>> = self.follows_preemptive.then(|| {
            let units = situation.units_since(0);
            let with_places = units
                .iter()
                .map(|unit| (unit.time, ranking.place(unit.job)));
            with_places.collect()
        });
        let arguments = (
            memory.object(),
            turn.time(),
            jobs,
            ranking.ranks_by_place(),
            &ranking.pending,
            values,
            units,
            sides,
        );
        let object = self.object.bind(py);
        object
            .call_method1(intern!(py, "step"), arguments)?
            .extract()
    }
}

impl Step {
    /// Such a memory may hold jobs without the reads showing it.
    fn has_unknown_memory(&self) -> bool {
        matches!(self, Self::Move { memory, .. } if memory.size().is_none())
    }
}

fn toss(probabilities: &[String]) -> storybound::Result<Step> {
    let parsed = probabilities.iter().map(|text| formats::parse_number(text));
    Ok(Step::Toss(parsed.collect::<storybound::Result<_>>()?))
}
