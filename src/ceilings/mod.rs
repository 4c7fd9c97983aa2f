//! Ceilings: ratios that no online algorithm passes, each the value of a game against an adversary.

mod ceiling;
pub(crate) mod chains;
pub mod explore;
mod family;
mod flow;
pub mod forest;
mod gaps;
pub(crate) mod known;
pub mod ladder;
pub(crate) mod renewal;
pub(crate) mod spreads;
pub mod sweep;
pub mod theorem4;
mod top_rung;
pub mod variant;

pub use ceiling::Basis;
pub use family::{Decision, Family};
