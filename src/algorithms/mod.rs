//! Online algorithms: the trait, the built-in ones, and the engine that drives them all.
//!
//! An algorithm without a memory is a closure:
//!
//! ```
//! use storybound::algorithms::{Action, Player};
//! let best_first = Player::from_fn("best first", |turn| Action::Start(turn.best()));
//! assert_eq!(best_first.profile().name, "best first");
//! ```
//!
//! Any other implements [`Algorithm`]. This one has a plan, a memory and coins. It trails `opt*` by
//! a lag that is the sum of two random digits, one modulo 2 and one modulo 3. Each unit of `opt*`
//! counts down the digit of its job's length, and books the job if that digit was 0.
//!
//! ```
//! use storybound::algorithms::{Action, Algorithm, Player, Profile, Relaxation, Turn, View};
//! use storybound::{Monitor, search};
//!
//! struct Digits;
//!
//! #[derive(Clone, Default, PartialEq, Eq, Hash)]
//! struct Counter {
//!     digits: Option<[u64; 2]>,
//!     units_read: usize,
//! }
//!
//! impl Algorithm for Digits {
//!     // `opt*` is the same however the coins fall, so all outcomes share it.
//!     type Plan = Relaxation;
//!     // Each outcome has digits of its own.
//!     type Memory = Counter;
//!
//!     fn profile(&self) -> Profile {
//!         Profile::new("digits")
//!     }
//!
//!     fn observe(&self, relaxation: &mut Relaxation, view: &View) {
//!         relaxation.catch_up(view);
//!     }
//!
//!     fn decide(&self, relaxation: &Relaxation, state: &mut Counter, turn: &mut Turn) -> Action {
//!         // The first turn is replayed six times, each from the same memory, with other digits.
//!         let digits = state.digits.get_or_insert_with(|| [turn.uniform(2), turn.uniform(3)]);
//!         for unit in &relaxation.units()[state.units_read..] {
//!             let start = unit.time + digits[0] + digits[1];
//!             let length = unit.job.length();
//!             let digit = &mut digits[length as usize - 2];
//!             let books = *digit == 0;
//!             if books && start > turn.time() {
//!                 return Action::WaitUntil(start);
//!             }
//!             *digit = (*digit + length - 1) % length;
//!             state.units_read += 1;
//!             if books {
//!                 return Action::Start(unit.job);
//!             }
//!         }
//!         relaxation.wait()
//!     }
//! }
//!
//! let digits = Player::new(Digits).into();
//! let options = search::Options::default().with_jobs(4).with_horizon(5);
//! let lengths = "2,3".parse()?;
//! let beta = "0.9".parse()?;
//! let worst = search::worst_case(&digits, &lengths, &beta, &options, &Monitor::default())?;
//! // c(2) · c(3) = 19/20 · 271/300
//! assert_eq!(worst.ratio.exact().unwrap().to_string(), "5149/6000");
//! # Ok::<(), storybound::Error>(())
//! ```

mod a2;
mod catalogue;
mod delayed;
mod eager;
pub(crate) mod engine;
mod fifo;
mod greedy;
mod hold;
pub(crate) mod informed;
mod phase;
mod player;
mod profile;
mod relaxation;
mod residue;
mod spare;

use std::hash::Hash;

pub use catalogue::{BuiltIn, Contender};
pub(crate) use catalogue::{Ingredient, Mixture};
pub use engine::{Action, KnownJob, Turn, View};
pub(crate) use informed::Informed;
pub(crate) use player::Play;
pub use player::Player;
#[doc(hidden)]
pub use player::directed::Stage;
pub use profile::{Guarantee, Profile};
pub use relaxation::{Relaxation, Unit};

/// An online algorithm, deterministic or randomized.
///
/// The engine gives it a turn whenever the machine is free and a job is pending, and shows it
/// nothing of the future.
///
/// **`decide` is replayed.** The engine follows every outcome of the coins, so it calls `decide`
/// once for each way that they can fall, each time on a copy of the memory. A search also lets one
/// play stand for all instances that look the same to the algorithm. So `observe` and `decide` must
/// depend on their arguments alone: keep all state in the `Plan` and the `Memory`, and toss coins
/// only through the [`Turn`].
pub trait Algorithm: Send + Sync + 'static {
    /// What it works out from the arrivals alone. Each play begins with the default, and all
    /// outcomes of the coins share one.
    type Plan: Default;
    /// What it carries from one of its turns to the next, whether or not that depends on coins.
    /// Each play begins with the default, and each outcome of the coins has a copy of its own.
    ///
    /// Outcomes may be merged when they have the same jobs left, the same next turn and equal
    /// memories. So keep this small, and let `==` hold only between memories that act alike.
    type Memory: Default + Clone + Eq + Hash;

    /// Its name, and what searches may assume of it.
    fn profile(&self) -> Profile;

    /// Brings the plan up to date. It runs before each turn, and may have missed many steps. It may
    /// also run at other steps, as when another outcome of the coins has a turn, so the plan must
    /// not depend on when it ran.
    fn observe(&self, _plan: &mut Self::Plan, _view: &View) {}

    /// Chooses what the free machine does now.
    fn decide(&self, plan: &Self::Plan, memory: &mut Self::Memory, turn: &mut Turn) -> Action;
}
