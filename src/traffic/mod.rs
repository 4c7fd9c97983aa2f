//! Random traffic: its laws, their fit to a log, and the best online policy for each.
//!
//! At each step an independent batch of jobs arrives. A `Model` has finitely many kinds of job, and
//! `sweep` finds its best policy and the expected rewards, with no states and no sampling.

mod groups;
mod high_work;
mod log;
mod mix;
mod model;
mod scalar;
mod sweep;
#[cfg(test)]
mod tests;
mod values;

pub use self::log::{Column, Log, Reading, Summary};
pub(crate) use self::log::{MICROSECONDS, Offer};
pub use self::mix::Mix;
pub(crate) use self::model::Model;
pub(crate) use self::sweep::Rewards;
pub use self::values::Values;
pub(crate) use self::values::exponential;
