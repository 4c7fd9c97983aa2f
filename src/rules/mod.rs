//! Any online problem, as rules: states, requests and moves.
//!
//! The adversary makes a *request*. The algorithm answers with a *move*, which earns or costs an
//! amount and leads to a new *state*. The adversary may stop after any request.
//! [`ceilings::variant`](crate::ceilings::variant) solves that game on all sequences of requests.
//! [`Stories`] describes story scheduling with some of its rules changed.

pub(crate) mod ask;
mod stories;

use std::fmt::Debug;
use std::hash::Hash;

pub(crate) use self::stories::Scheduling;
pub use self::stories::Stories;
use crate::error::Result;
use crate::number::Rational;

/// The most requests in one sequence. Rules that go on past it are taken never to end.
pub(crate) const MAX_STEPS: usize = 1_000;
/// The most sequences of requests in one game.
pub(crate) const MAX_SEQUENCES: usize = 3_000_000;

/// An online problem up to some size. Each answer must depend on the arguments alone.
///
/// ```
/// use storybound::{Monitor, Rational, Result, ceilings::variant, rules::Rules};
///
/// /// Rent skis for 1 a day, or buy them for 2.
/// struct SkiRental;
///
/// impl Rules for SkiRental {
///     type State = bool;
///     type Request = ();
///     fn minimize(&self) -> bool {
///         true
///     }
///     fn start(&self) -> bool {
///         false
///     }
///     fn requests(&self, past: &[()]) -> Result<Vec<()>> {
///         Ok(if past.len() < 4 { vec![()] } else { vec![] })
///     }
///     fn moves(&self, _step: usize, owns: &bool, _: &()) -> Result<Vec<(Rational, bool)>> {
///         Ok(match owns {
///             true => vec![(0.into(), true)],
///             false => vec![(1.into(), false), (2.into(), true)],
///         })
///     }
/// }
///
/// let outcome = variant::solve(&SkiRental, &Monitor::default())?;
/// assert_eq!(outcome.bound.exact().unwrap().to_string(), "4/3");
/// # Ok::<(), storybound::Error>(())
/// ```
pub trait Rules {
    /// All of the past that decides which moves there are. The fewer states, the smaller the game.
    type State: Clone + Eq + Hash + Debug;
    /// What the adversary reveals in one step.
    type Request: Clone + Eq + Hash + Debug;

    /// Whether amounts are costs. By default they are rewards.
    fn minimize(&self) -> bool {
        false
    }

    /// The state before the first request.
    fn start(&self) -> Self::State;

    /// The requests that may follow `past`. If there are none, the game ends.
    fn requests(&self, past: &[Self::Request]) -> Result<Vec<Self::Request>>;

    /// Each answer to the request, as an amount of 0 or more and the next state. There is at least
    /// one. `step` counts the earlier requests.
    fn moves(
        &self,
        step: usize,
        state: &Self::State,
        request: &Self::Request,
    ) -> Result<Vec<(Rational, Self::State)>>;

    /// What the state adds if nothing comes after these `step` requests. By default it is 0.
    fn finish(&self, _step: usize, _state: &Self::State) -> Result<Rational> {
        Ok(Rational::ZERO)
    }

    /// The request's name, in results and in a certificate's file.
    fn request_label(&self, request: &Self::Request) -> String {
        format!("{request:?}")
    }

    /// The name of the move that leads to `next`, in results.
    fn move_label(
        &self,
        _step: usize,
        _state: &Self::State,
        _request: &Self::Request,
        next: &Self::State,
    ) -> String {
        format!("to {next:?}")
    }
}
