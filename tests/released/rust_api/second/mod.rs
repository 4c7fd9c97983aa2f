//! What the second release, commit ed8cfd1, added.

mod algorithms;
mod ceilings;
mod certificate;
mod guarantees;
mod output;
