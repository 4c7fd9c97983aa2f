//! The game on a finite family of instances, as a flow.
//!
//! One unit of probability flows through the tree of arrival histories. A *state* is a history, a
//! time at which the machine is free, and the pending jobs; a *variable* is the probability of
//! being in a state and making one move. Busy steps and forced moves get no variable. Each instance
//! gives a row, its ratio, and the algorithm maximises the least row.

mod build;
mod histories;
mod moves;
mod reply;
mod solve;

use std::ops::{AddAssign, Mul, Range};

use self::histories::{EMPTY_HISTORY, History};
pub(super) use self::solve::Solved;
use crate::certificate::{TieredInstance, TieredJob};
use crate::error::Error;
use crate::number::{Rational, to_float};

/// The latest end of a job that starts at the last arrival. Each step can add states to every
/// history, so this turns away a family with a far arrival before any of them is built.
const MAX_STEPS: u64 = 5_000;

/// Floats, for the LP; or fractions, for an exact best reply.
pub(super) trait Scalar:
    Clone + PartialOrd + AddAssign + for<'a> Mul<&'a Self, Output = Self>
{
    const ZERO: Self;
    fn of(value: &Rational) -> Self;
}

impl Scalar for f64 {
    const ZERO: Self = 0.0;
    fn of(value: &Rational) -> Self {
        to_float(value)
    }
}

impl Scalar for Rational {
    const ZERO: Self = Self::ZERO;
    fn of(value: &Rational) -> Self {
        value.clone()
    }
}

/// Pairs of a variable and its coefficient.
pub(super) type Row<T> = Vec<(usize, T)>;

/// All that tells one pending job from another. Of two kinds, the greater is the better.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Kind {
    pub value: Rational,
    pub length: u64,
}

/// A point at which the algorithm has a choice.
struct State {
    /// The variables that lead here. There are none for the state in which the game begins.
    inflow: Vec<usize>,
    /// The variables that lead on, one for each move.
    moves: Range<usize>,
}

/// What a move commits the algorithm to until its next move, if nothing new arrives.
struct Commitment<T> {
    /// The variable that holds its probability.
    variable: usize,
    /// The first time at which an arrival finds the algorithm so committed.
    from: u64,
    /// When the machine is free again.
    free_at: u64,
    /// The kinds of the pending jobs, best first.
    pending: Vec<usize>,
    /// The job started at `from − 1`, if the move was a start in this very history.
    started: Option<Started<T>>,
}

struct Started<T> {
    kind: usize,
    reward: T,
}

impl<T> Commitment<T> {
    /// Whether a job that arrives at `time` finds the algorithm so committed. With nothing
    /// pending there is no next move, so the commitment never ends.
    fn holds_at(&self, time: u64) -> bool {
        self.from <= time && (time <= self.free_at || self.pending.is_empty())
    }
}

/// With the probability of `variable`, a job of this kind starts at `time`.
pub(super) struct Start<'a> {
    pub variable: usize,
    pub time: u64,
    pub kind: &'a Kind,
}

pub(super) struct Flow<T> {
    /// Parents come before their children.
    histories: Vec<History>,
    /// The history at which each instance ends.
    ends: Vec<usize>,
    /// The distinct kinds, best first.
    kinds: Vec<Kind>,
    /// For each history.
    commitments: Vec<Vec<Commitment<T>>>,
    /// Each after those that lead to it. The first begins the game, and its one move is variable 0.
    states: Vec<State>,
    variables: usize,
    /// The ratio on each instance.
    pub rows: Vec<Row<T>>,
}

impl<T: Scalar> Flow<T> {
    /// The histories in which something has arrived.
    pub fn histories(&self) -> Range<usize> {
        EMPTY_HISTORY + 1..self.histories.len()
    }

    fn last_arrival(&self, history: usize) -> u64 {
        self.histories[history].last_arrival
    }

    /// The last time at which something may arrive next in this history.
    fn horizon(&self, history: usize) -> u64 {
        self.histories[history].horizon
    }

    /// Every job that has arrived in this history.
    pub fn jobs<'a>(&self, history: usize, family: &'a [TieredInstance]) -> &'a [TieredJob] {
        let history = &self.histories[history];
        &family[history.instance].jobs()[..history.batch.end]
    }

    /// The starts in this history, if nothing more arrives.
    pub fn starts(&self, history: usize) -> impl Iterator<Item = Start<'_>> {
        self.commitments[history].iter().filter_map(|commitment| {
            let started = commitment.started.as_ref()?;
            Some(Start {
                variable: commitment.variable,
                time: commitment.from - 1,
                kind: &self.kinds[started.kind],
            })
        })
    }
}

fn too_large() -> Error {
    let problem = "its game has more variables or steps than the limit; use fewer or earlier jobs";
    Error::limit("the family", problem)
}
