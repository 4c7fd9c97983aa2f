//! Games whose values are ceilings on every online algorithm, and matrix games in general.

mod ceiling;
pub mod explore;
mod family;
mod flow;
pub mod ladder;
pub mod matrix;
mod solution;
pub mod sweep;
pub mod theorem4;
mod weights;

pub use ceiling::Basis;
pub use family::{Decision, Family};
pub use solution::{Method, Solution};

pub use crate::lp::Solver;
