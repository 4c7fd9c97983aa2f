//! Exact bounds, adversaries and certificates for online non-preemptive story scheduling.
//!
//! Jobs of a few lengths arrive online and cannot be interrupted, and the viewer stays for each
//! further step with probability β. The problem is from Liu, Ma, Qin, Tang, Yang and Zheng,
//! *Online Non-Preemptive Story Scheduling in Web Advertising*. An algorithm has a *guarantee*, and
//! no algorithm passes a *ceiling*. Every result is a [`Number`]: exact, or a proved enclosure.
//!
//! | Command | Library |
//! |---|---|
//! | `game` | [`ceilings::theorem4::solve`], [`matrix_game::solve`] |
//! | `bounds` | [`ceilings::sweep::solve`], and the formulas in [`bounds`] |
//! | `run` | [`run::compare`], [`run::price`] |
//! | `search` | [`search::worst_case`], [`search::lies`] |
//! | `simulate` | [`simulate::compare`] |
//! | `policy` | [`policy::solve`], [`policy::solve_log`] |
//! | `conjecture` | [`ceilings::ladder::solve`] |
//! | `explore` | [`ceilings::explore::search`], [`ceilings::explore::solve`] |
//! | `design` | [`guarantees::design`] |
//! | `variant` | [`ceilings::variant::solve_stories`], and [`ceilings::variant::solve`] for any [`rules::Rules`] |
//! | `ceiling` | [`ceilings::forest::search`] |
//! | `verify` | [`certificate::Claim::verify`] |
//! | `report` | [`report::write`] |
//!
//! Each outcome serialises to its command's JSON and displays as its command's text. For a game in
//! a file, the command adds `reading`, which comes from the reader in [`formats`].
//!
//! ```
//! use storybound::ceilings::ladder;
//! let outcome = ladder::solve(5, &"9/10".parse()?, &ladder::Options::default())?;
//! assert_eq!(outcome.ceiling.exact().unwrap().to_string(), "40951/50000");
//! assert!(outcome.certificate.unwrap().verify()?.valid);
//! # Ok::<(), storybound::Error>(())
//! ```
//!
//! The features `plot`, `report` and `cli` are on by default, and each needs the one before it. With
//! `default-features = false`, every solver and checker is still there.

// Some helpers serve only the figures, the report or the program. The full build finds dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

pub mod algorithms;
pub mod bounds;
pub mod ceilings;
pub mod certificate;
// The program and the Python package both run it. It takes over the process's signals.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod effort;
mod error;
pub mod formats;
pub mod games;
pub mod guarantees;
pub mod incentives;
mod lp;
pub mod matrix_game;
mod model;
mod monitor;
mod number;
mod offline;
#[cfg(feature = "plot")]
pub mod plot;
pub mod policy;
#[cfg(feature = "report")]
pub mod report;
pub mod rules;
pub mod run;
pub mod search;
pub mod simulate;
mod text;
mod traffic;
mod work;

pub use error::{Error, Result};
pub use model::{Beta, Instance, Job, Lengths, Schedule, Slot, Spread};
pub use monitor::Monitor;
pub use number::{Number, Rational};
pub use offline::Benchmark;
