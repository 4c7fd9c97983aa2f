//! Results as readable text: the `Display` of each outcome, shared by the command line and Python.

mod bounds;
mod ceiling;
mod ceilings;
mod chain;
mod claims;
mod columns;
mod design;
mod explore;
mod forest;
mod gantt;
mod lies;
mod log;
mod matrix_games;
mod modes;
mod payments;
mod policy;
mod runs;
mod simulation;
mod tree;
mod variant;

pub(crate) use forest::{Excerpt, excerpts};
pub(crate) use gantt::moments;
pub(crate) use tree::{Twig, twigs};
