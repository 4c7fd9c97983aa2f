//! The engine's turn, with the coins that have been tossed in it.

use std::cell::{Ref, RefCell};
use std::sync::Arc;

use pyo3::prelude::*;
use storybound::Rational;
use storybound::algorithms::{KnownJob, Relaxation, Turn, Unit};

use crate::call::to_python;

/// The probabilities of a coin's sides.
#[pyclass(frozen, module = "storybound._core")]
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Coin(Arc<[Rational]>);

#[pymethods]
impl Coin {
    #[new]
    fn new(py: Python, probabilities: Vec<String>) -> PyResult<Self> {
        let parse = |text: &String| storybound::formats::parse_number(text);
        let parsed: storybound::Result<_> = probabilities.iter().map(parse).collect();
        parsed.map(Self).map_err(|error| to_python(py, error))
    }
}

#[derive(Hash)]
pub struct Toss {
    pub coin: Coin,
    pub side: usize,
}

/// Here a job's *place* is its position among the arrivals.
pub struct LiveTurn<'a, 'turn> {
    pub turn: &'a mut Turn<'turn>,
    /// It is caught up only when the algorithm asks, since following `opt*` compares many jobs.
    relaxation: &'a RefCell<Relaxation>,
    pub tosses: Vec<Toss>,
}

impl<'a, 'turn> LiveTurn<'a, 'turn> {
    pub fn new(turn: &'a mut Turn<'turn>, relaxation: &'a RefCell<Relaxation>) -> Self {
        Self {
            turn,
            relaxation,
            tosses: Vec::new(),
        }
    }

    pub fn toss(&mut self, coin: Coin) -> usize {
        let side = self.turn.pick(&coin.0);
        self.tosses.push(Toss { coin, side });
        side
    }

    /// It compares only jobs that arrive together, whose order a search fixes anyway.
    pub fn place(&self, job: KnownJob) -> usize {
        let is_before = |other: &KnownJob| {
            let by_arrival = other.arrival().cmp(&job.arrival());
            by_arrival.then_with(|| job.cmp(other)).is_lt()
        };
        self.turn.arrived().partition_point(is_before)
    }

    /// The places of the pending jobs, best first.
    pub fn pending(&self) -> Vec<usize> {
        self.turn.pending().map(|job| self.place(job)).collect()
    }

    pub fn units_since(&self, time: u64) -> Ref<'_, [Unit]> {
        self.relaxation.borrow_mut().catch_up(self.turn);
        Ref::map(self.relaxation.borrow(), |relaxation| {
            let units = relaxation.units();
            &units[units.partition_point(|unit| unit.time < time)..]
        })
    }
}
