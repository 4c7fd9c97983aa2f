//! Advertisers who bid: what they pay, and the lies that they can tell.
//!
//! [`run::price`](crate::run::price) gives the payments on one instance, and
//! [`search::lies`](crate::search::lies) looks for a lie that pays. Both take any *ordinal*
//! algorithm, which compares jobs and never reads a value. `docs/incentives.md` has the proofs.
//!
//! ```
//! use storybound::{Instance, Job, Monitor, algorithms::BuiltIn, run};
//! let instance = Instance::new(vec![Job::new(0, 1, 5)?, Job::new(0, 1, 3)?])?;
//! let options = run::Options::default().with_algorithms([BuiltIn::Greedy]);
//! let outcome = run::price(&instance, &"1/2".parse()?, &options, &Monitor::default())?;
//! let pricing = outcome.algorithms[0].pricing.as_ref().unwrap();
//! // The winner costs the other job half of its value.
//! assert_eq!(pricing.payments[0].payment.exact().unwrap().to_string(), "3/2");
//! # Ok::<(), storybound::Error>(())
//! ```

mod balance;
mod bidder;
mod clock;
mod lie;
mod payments;
mod stopwatch;

pub(crate) use balance::Balance;
pub(crate) use clock::Clock;
pub use lie::Lie;
pub(crate) use payments::Cashier;
pub use payments::{Payment, Pricing};
pub(crate) use stopwatch::{Starts, Stopwatch};
