//! Advertisers who bid: what they pay, and the lies that they can tell.

mod balance;
mod clock;
mod lie;
mod stopwatch;

pub(crate) use balance::Balance;
pub(crate) use clock::Clock;
pub use lie::Lie;
pub(crate) use stopwatch::{Starts, Stopwatch};
