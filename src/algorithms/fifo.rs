//! First come, first served.

use super::{Action, Algorithm, Profile, Turn};

/// Starts jobs in order of arrival, the best first among those that arrive together.
///
/// It is a baseline with no guarantee: a queue of worthless jobs delays a good one without limit.
pub(super) struct Fifo;

impl Algorithm for Fifo {
    type Plan = ();
    /// The number of jobs started.
    type Memory = usize;

    fn profile(&self) -> Profile {
        Profile::built_in("fifo", None)
    }

    #[inline]
    fn decide(&self, _: &(), started: &mut usize, turn: &mut Turn) -> Action {
        *started += 1;
        Action::Start(turn.arrived()[*started - 1])
    }
}
