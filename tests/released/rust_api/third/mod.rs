//! What the third release, commit b0bacc3, added.

mod algorithms;
mod ceilings;
mod certificate;
mod output;
mod rules;
mod simulate;
