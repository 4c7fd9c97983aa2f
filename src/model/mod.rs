//! The problem itself: jobs, instances, schedules and their reward. All valid by construction.

mod beta;
mod instance;
mod lengths;
mod reward;
mod schedule;
mod spread;

pub use beta::Beta;
pub use instance::{Instance, Job};
pub(crate) use instance::{MAX_ARRIVAL, MAX_JOBS};
pub use lengths::Lengths;
pub(crate) use lengths::{MAX_LENGTH, check_k};
pub use schedule::{Schedule, Slot};
pub use spread::Spread;
