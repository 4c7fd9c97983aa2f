//! Online algorithms: the trait, the built-in ones, and the engine that drives them all.
//!
//! ```
//! use storybound::algorithms::{Action, Algorithm, Player, Profile, Turn};
//!
//! /// Starts the shortest pending job.
//! struct Shortest;
//!
//! impl Algorithm for Shortest {
//!     type Plan = ();
//!     type Memory = ();
//!
//!     fn profile(&self) -> Profile {
//!         Profile::new("shortest")
//!     }
//!
//!     fn decide(&self, _: &(), _: &mut (), turn: &mut Turn) -> Action {
//!         turn.pending().min_by_key(|job| job.length()).map_or(Action::Wait, Action::Start)
//!     }
//! }
//!
//! assert_eq!(Player::new(Shortest).profile().name, "shortest");
//! ```

mod a2;
mod catalogue;
mod delayed;
pub(crate) mod engine;
mod fifo;
mod greedy;
mod phase;
mod player;
mod profile;
mod relaxation;
mod residue;

use std::hash::Hash;

pub use catalogue::{BuiltIn, Contender};
pub use engine::{Action, KnownJob, Turn, View};
pub(crate) use player::Play;
pub use player::Player;
pub use profile::{Guarantee, Profile};

/// An online algorithm, deterministic or randomized.
///
/// The engine gives it a turn whenever the machine is free and a job is pending, and shows it
/// nothing of the future. It follows every outcome of the algorithm's coins at once, so the
/// algorithm keeps its state in a `Plan` and a `Memory`, and tosses coins only through the [`Turn`].
pub trait Algorithm: Send + Sync + 'static {
    /// What it works out from the arrivals alone. All outcomes of the coins share one.
    type Plan: Default;
    /// What it remembers of its own turns. Outcomes with equal memories merge, so keep this small.
    type Memory: Default + Clone + Eq + Hash;

    /// Its name, and what searches may assume of it.
    fn profile(&self) -> Profile;

    /// Brings the plan up to date. It runs before each turn, and may have missed many steps.
    fn observe(&self, _plan: &mut Self::Plan, _view: &View) {}

    /// Chooses what the free machine does now.
    fn decide(&self, plan: &Self::Plan, memory: &mut Self::Memory, turn: &mut Turn) -> Action;
}
