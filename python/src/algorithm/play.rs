//! What the jobs and turns of `storybound/_watched.py` ask the core.
//!
//! Python cannot hold the engine's borrowed turn, so that is lent to the thread while the user's
//! code runs. A coin or a value is then an ordinary call, and the code is never broken off.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard};

use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use scoped_tls_hkt::scoped_thread_local;
use storybound::Rational;
use storybound::algorithms::KnownJob;

use super::live_turn::{Coin, LiveTurn};
use super::locked;
use super::question::Read;

/// How the equal values of two jobs compare.
#[derive(Clone, Copy, PartialEq)]
pub enum Ties {
    /// As the model has it: the earlier job is the better one.
    Broken,
    /// As numbers do. This serves only to find out whether it would change a move.
    Equal,
}

/// What an algorithm read in a turn: each thing once, in order.
#[derive(Default)]
pub struct Reads {
    pub all: Vec<Read>,
    /// How many of them came before each toss.
    pub before_tosses: Vec<usize>,
    seen: HashSet<Read>,
}

#[derive(Default)]
struct Known {
    arrived: Vec<KnownJob>,
    /// Those of the jobs that had arrived when a value was last read.
    values: Vec<Rational>,
    reads: Option<Reads>,
    tested_equality: bool,
}

/// The jobs of one play. They go by their places among the arrivals.
#[pyclass(frozen, module = "storybound._core")]
pub struct Play {
    ties: Ties,
    known: Mutex<Known>,
}

impl Play {
    pub fn new(ties: Ties) -> Self {
        Self {
            ties,
            known: Mutex::default(),
        }
    }

    pub fn recording() -> Self {
        let play = Self::new(Ties::Broken);
        play.known().reads = Some(Reads::default());
        play
    }

    pub fn take_reads(&self) -> Reads {
        self.known().reads.take().unwrap_or_default()
    }

    /// Whether the algorithm allowed for equal values, as `==`, `>=` and comparing tuples do.
    pub fn tested_equality(&self) -> bool {
        self.known().tested_equality
    }

    /// Lends the turn to `decide`. Coins that were already tossed in it fall the same way again.
    pub fn lend<T>(
        &self,
        live: &mut LiveTurn,
        decide: impl FnOnce() -> PyResult<T>,
    ) -> PyResult<T> {
        {
            let arrived = &mut self.known().arrived;
            arrived.extend(&live.turn.arrived()[arrived.len()..]);
        }
        let mut lent = Lent {
            play: self,
            live,
            tossed: 0,
        };
        let result = TURN.set(&mut lent, decide)?;
        if lent.tossed < lent.live.tosses.len() {
            return Err(other_coins());
        }
        Ok(result)
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        locked(&self.known)
    }

    fn note(&self, read: Read) {
        if let Some(reads) = &mut self.known().reads
            && reads.seen.insert(read)
        {
            reads.all.push(read);
        }
    }

    fn job(&self, place: usize) -> PyResult<KnownJob> {
        let job = self.known().arrived.get(place).copied();
        job.ok_or_else(|| PyIndexError::new_err("no such job has arrived"))
    }

    fn number(&self, place: usize) -> PyResult<Rational> {
        self.job(place)?;
        self.note(Read::Value);
        if place >= self.known().values.len() {
            self.in_turn("read a value", |turn| turn.read_values())?;
        }
        Ok(self.known().values[place].clone())
    }

    /// Asks the turn that is being played, if it is one of this play's.
    fn in_turn<T>(&self, what: &str, ask: impl FnOnce(&mut dyn Current) -> T) -> PyResult<T> {
        let ask_ours = |turn: &mut dyn Current| turn.is_of(self).then(|| ask(turn));
        let answer = TURN.is_set().then(|| TURN.with(ask_ours)).flatten();
        answer.ok_or_else(|| {
            PyValueError::new_err(format!(
                "cannot {what} after its play has ended, or from another thread; \
                 use only the turns and jobs of the current play"
            ))
        })
    }
}

#[pymethods]
impl Play {
    /// Notes that the algorithm got this attribute of its turn, or else a job from its memory.
    fn note_use(&self, attribute: Option<&str>) {
        self.note(match attribute {
            Some("time") => Read::Time,
            Some("arrived") => Read::Arrived,
            Some("pending") => Read::Pending,
            _ => Read::KeptJob,
        });
    }

    fn index(&self, place: usize) -> usize {
        self.note(Read::Place(place));
        place
    }

    fn arrival(&self, place: usize) -> PyResult<u64> {
        self.note(Read::Arrival(place));
        Ok(self.job(place)?.arrival())
    }

    fn length(&self, place: usize) -> PyResult<u64> {
        self.note(Read::Length(place));
        Ok(self.job(place)?.length())
    }

    fn value(&self, place: usize) -> PyResult<String> {
        Ok(self.number(place)?.to_string())
    }

    /// 1 if the first job is the better one, −1 if the second is, and 0 if neither is.
    fn compare(&self, first: usize, second: usize, tests_equality: bool) -> PyResult<i8> {
        self.known().tested_equality |= tests_equality && first != second;
        self.note(Read::Order(first, second));
        let order: Ordering = match self.ties {
            Ties::Broken => self.job(first)?.cmp(&self.job(second)?),
            Ties::Equal => self.number(first)?.cmp(&self.number(second)?),
        };
        Ok(order as i8)
    }

    /// The time and the job of each unit that `opt*` runs from `since` to `until`, both included.
    fn units(&self, since: u64, until: u64) -> PyResult<Vec<(u64, usize)>> {
        self.note(Read::Preemptive(since));
        self.in_turn("follow opt* on a turn", |turn| turn.units(since, until))
    }

    /// The side on which the coin falls.
    fn toss(&self, coin: &Coin) -> PyResult<usize> {
        if let Some(reads) = &mut self.known().reads {
            reads.before_tosses.push(reads.all.len());
        }
        self.in_turn("toss a turn's coin", |turn| turn.toss(coin))?
    }
}

scoped_thread_local!(static mut TURN: for<'a> &'a mut (dyn Current + 'a));

/// A [`Lent`] without its lifetimes, as a thread can hold it.
trait Current {
    fn is_of(&self, play: &Play) -> bool;
    fn read_values(&self);
    fn units(&self, since: u64, until: u64) -> Vec<(u64, usize)>;
    fn toss(&mut self, coin: &Coin) -> PyResult<usize>;
}

struct Lent<'a, 'live, 'turn> {
    play: &'a Play,
    live: &'a mut LiveTurn<'live, 'turn>,
    /// How many of the turn's tosses the algorithm has seen.
    tossed: usize,
}

impl Current for Lent<'_, '_, '_> {
    fn is_of(&self, play: &Play) -> bool {
        std::ptr::eq(self.play, play)
    }

    fn read_values(&self) {
        let turn = &self.live.turn;
        let values = &mut self.play.known().values;
        let unread = &turn.arrived()[values.len()..];
        values.extend(unread.iter().map(|job| turn.value(*job)));
    }

    fn units(&self, since: u64, until: u64) -> Vec<(u64, usize)> {
        let units = self.live.units_since(since);
        let wanted = units.iter().take_while(|unit| unit.time <= until);
        wanted
            .map(|unit| (unit.time, self.live.place(unit.job)))
            .collect()
    }

    fn toss(&mut self, coin: &Coin) -> PyResult<usize> {
        let side = match self.live.tosses.get(self.tossed) {
            Some(earlier) if earlier.coin == *coin => earlier.side,
            Some(_) => return Err(other_coins()),
            None => self.live.toss(coin.clone()),
        };
        self.tossed += 1;
        Ok(side)
    }
}

fn other_coins() -> PyErr {
    PyValueError::new_err("the algorithm tossed other coins in the same situation before")
}
