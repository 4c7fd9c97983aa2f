//! The algorithm that reaches the conjectured ratio, and its variant `blocks`.

use super::relaxation::{Relaxation, check_draws, max_total_length};
use super::{Action, Algorithm, Guarantee, KnownJob, Profile, Turn, View};
use crate::bounds::{Forms, MAX_LAG_COUNT, best_lag_count};
use crate::error::Result;
use crate::model::{Beta, Lengths};

/// Trails `opt*` by a lag drawn uniformly from `0..lags`.
///
/// When `opt*` runs a unit of a job of length `l`, the lag rotates within its block of `l` lags,
/// and the job is booked if the lag was the first of its block. A lag beyond the last whole block
/// stays put.
///
/// So at each unit the lag is uniform. The unit books its job at the first lag of each whole block,
/// and those starts together fill each step that the blocks cover once, with probability `1/lags`.
/// With `lags` the lcm of the lengths they cover all, and the expected reward is exactly
/// `c(lags) · opt*`. `docs/proofs.md` proves this, and the guarantee with fewer lags.
pub(super) struct Phase {
    lags: u64,
    profile: Profile,
}

/// How far one draw has followed `opt*`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Trail {
    lag: u64,
    units_read: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Booking {
    pub job: KnownJob,
    pub start: u64,
}

impl Trail {
    #[inline]
    pub fn with_lag(lag: u64) -> Self {
        Self { lag, units_read: 0 }
    }

    #[inline]
    pub fn lag(&self) -> u64 {
        self.lag
    }

    /// Moves past the unit that makes this booking.
    ///
    /// Before each unit, nothing is booked from `unit.time + lag` on. A booking fills `length`
    /// steps from there and time moves on by one, so the lag grows by `length − 1`. That is the
    /// rotation from the first lag of a block to its last. Bookings thus come in the order of their
    /// starts, and none need be remembered.
    #[inline]
    pub fn pass(&mut self, booking: Booking) {
        self.lag += booking.job.length() - 1;
        self.units_read += 1;
    }
}

impl Phase {
    pub fn with_all_lags(lengths: &Lengths, beta: &Beta) -> Result<Self> {
        Self::new("phase", lengths.lcm(), lengths, beta)
    }

    pub fn with_best_lags(lengths: &Lengths, beta: &Beta) -> Result<Self> {
        let lags = best_lag_count(lengths, beta, MAX_LAG_COUNT);
        Self::new("blocks", Some(lags), lengths, beta)
    }

    pub fn new(name: &str, lags: Option<u64>, lengths: &Lengths, beta: &Beta) -> Result<Self> {
        let lags = check_draws(name, lags)?;
        let source = if Some(lags) == lengths.lcm() {
            format!("c({lags}), docs/proofs.md")
        } else {
            format!("with {lags} lags, docs/proofs.md")
        };
        let ratio = Forms::exact(beta).blocks(lags, lengths);
        let profile = Profile {
            randomized: true,
            draws: lags,
            max_length: lags,
            max_total_length: max_total_length(lags),
            ..Profile::built_in(name, Some(Guarantee::new(ratio, source)))
        };
        Ok(Self { lags, profile })
    }

    #[inline]
    pub fn draw(&self, turn: &mut Turn) -> Trail {
        Trail::with_lag(turn.uniform(self.lags))
    }

    /// Reads up to the next unit that books a job, and stops before it.
    #[inline]
    pub fn next_booking(&self, trail: &mut Trail, relaxation: &Relaxation) -> Option<Booking> {
        for unit in &relaxation.units[trail.units_read..] {
            let length = unit.job.length();
            let offset = trail.lag % length;
            let is_in_whole_block = trail.lag - offset + length <= self.lags;
            if is_in_whole_block && offset == 0 {
                return Some(Booking {
                    job: unit.job,
                    start: unit.time + trail.lag,
                });
            }
            trail.lag -= u64::from(is_in_whole_block);
            trail.units_read += 1;
        }
        None
    }
}

impl Algorithm for Phase {
    type Plan = Relaxation;
    type Memory = Option<Trail>;

    fn profile(&self) -> Profile {
        self.profile.clone()
    }

    #[inline]
    fn observe(&self, relaxation: &mut Relaxation, view: &View) {
        relaxation.catch_up(view);
    }

    #[inline]
    fn decide(
        &self,
        relaxation: &Relaxation,
        trail: &mut Option<Trail>,
        turn: &mut Turn,
    ) -> Action {
        let trail = trail.get_or_insert_with(|| self.draw(turn));
        match self.next_booking(trail, relaxation) {
            Some(booking) if booking.start > turn.time() => Action::WaitUntil(booking.start),
            Some(booking) => {
                trail.pass(booking);
                Action::Start(booking.job)
            }
            None => relaxation.wait(),
        }
    }
}
