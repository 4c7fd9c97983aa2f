//! `phase` without its needless idling.

use super::engine::ByLength;
use super::phase::{Phase, Trail};
use super::{Action, Algorithm, Profile, Relaxation, Turn, View};
use crate::error::Result;
use crate::model::{Beta, Lengths};

/// Works through the bookings of `phase` in order, without waiting for their times, and gives each
/// to the best pending job of its length. When none is left, it starts the best job that will have
/// ended before a new booking can be due.
///
/// So whatever the draw, it earns at least what `phase` does. `docs/proofs.md` proves this.
pub(super) struct Eager(Phase);

#[derive(Default)]
pub(super) struct Arrivals {
    relaxation: Relaxation,
    by_length: ByLength,
}

impl Eager {
    pub fn new(lengths: &Lengths, beta: &Beta) -> Result<Self> {
        Phase::new("eager", lengths.lcm(), lengths, beta).map(Self)
    }
}

impl Algorithm for Eager {
    type Plan = Arrivals;
    type Memory = Option<Trail>;

    fn profile(&self) -> Profile {
        self.0.profile()
    }

    #[inline]
    fn observe(&self, arrivals: &mut Arrivals, view: &View) {
        arrivals.relaxation.catch_up(view);
        arrivals.by_length.catch_up(view);
    }

    #[inline]
    fn decide(&self, arrivals: &Arrivals, trail: &mut Option<Trail>, turn: &mut Turn) -> Action {
        let Arrivals {
            relaxation,
            by_length,
        } = arrivals;
        let trail = trail.get_or_insert_with(|| self.0.draw(turn));
        while let Some(booking) = self.0.next_booking(trail, relaxation) {
            trail.pass(booking);
            // A booking lapses if nothing at all was pending at its time.
            if booking.start >= turn.time()
                && let Some(job) = by_length.best(turn, |length| length == booking.job.length())
            {
                return Action::Start(job);
            }
        }
        // The next unit of `opt*` is at least a step away, and its booking trails it by the lag.
        let room = 1 + trail.lag();
        match by_length.best(turn, |length| length <= room) {
            Some(job) => Action::Start(job),
            None => relaxation.wait(),
        }
    }
}
