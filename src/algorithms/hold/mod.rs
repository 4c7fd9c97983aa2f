//! An algorithm for lengths 1, 2 and 3 that reads values. `docs/hold.md` has its rule and proof.

mod shadow;

use self::shadow::{Margin, Shadow, Step};
use super::relaxation::max_total_length;
use super::{Action, Algorithm, Guarantee, KnownJob, Profile, Turn, View};
use crate::bounds::{self, HOLD_LONGEST};
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::offline::Benchmark;

const LAGS: u64 = HOLD_LONGEST;
/// The lag that no block of two covers. A job of length 2 can use it only on a spare step.
const ODD_LAG: u64 = 2;

/// Trails a preemptive schedule, the [`Shadow`], by a lag of 0, 1 or 2 as `blocks` trails `opt*`.
/// At the lag 2, where `blocks` would drop a job of length 2, it still runs the job unless the
/// shadow interrupts it.
pub(super) struct Hold {
    margin: Margin,
    profile: Profile,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Progress {
    /// `None` until it is drawn.
    lag: Option<u64>,
    steps_read: usize,
    /// What the latest step booked and has yet to start, each with its start; the earlier first.
    booked: [Option<(KnownJob, u64)>; 2],
}

impl Hold {
    pub fn new(beta: &Beta) -> Result<Self> {
        let lengths = Lengths::new(1..=HOLD_LONGEST)?;
        let guarantee = bounds::hold(&lengths, beta, Benchmark::Opt).map(|ratio| Guarantee {
            against: Some(Benchmark::Opt.to_string()),
            ..Guarantee::new(ratio, "against opt only, docs/hold.md")
        });
        let profile = Profile {
            randomized: true,
            lengths: Some(lengths),
            max_total_length: max_total_length(LAGS),
            ..Profile::built_in("hold", guarantee)
        };
        Ok(Self {
            margin: Margin::at(beta),
            profile,
        })
    }
}

/// The jobs that a step books when it meets this lag, each with its start.
fn bookings(step: &Step, lag: u64) -> [Option<(KnownJob, u64)>; 2] {
    let job_after = |delay| Some((step.job, step.time + delay));
    let filler_after = |delay| Some((step.filler?, step.time + delay));
    let has_a_free_step = step.is_spare && lag == ODD_LAG;
    match (step.job.length(), has_a_free_step) {
        (1, true) => [job_after(1), filler_after(2)],
        (2, true) => [job_after(1), None],
        (_, true) => [filler_after(1), None],
        (length, false) if length == 1 || lag == 0 => [job_after(lag), None],
        (_, false) => [None, None],
    }
}

/// The lag counts down within the block of the first `length` lags.
fn next_lag(lag: u64, length: u64) -> u64 {
    if lag < length {
        (lag + length - 1) % length
    } else {
        lag
    }
}

impl Algorithm for Hold {
    type Plan = Shadow;
    type Memory = Progress;

    fn profile(&self) -> Profile {
        self.profile.clone()
    }

    fn observe(&self, shadow: &mut Shadow, view: &View) {
        shadow.catch_up(view, &self.margin);
    }

    /// Reads the shadow's steps up to the next booking. Bookings come in the order of their
    /// starts, so the steps after it can wait until the machine is free again.
    fn decide(&self, shadow: &Shadow, progress: &mut Progress, turn: &mut Turn) -> Action {
        let lag = progress.lag.get_or_insert_with(|| turn.uniform(LAGS));
        loop {
            if let Some((job, start)) = progress.booked[0] {
                // A job that ran as a filler is booked again when the shadow comes to it.
                let is_pending = turn.is_pending(job);
                if is_pending && start > turn.time() {
                    return Action::WaitUntil(start);
                }
                progress.booked = [progress.booked[1], None];
                if is_pending {
                    return Action::Start(job);
                }
            } else if let Some(step) = shadow.steps().get(progress.steps_read) {
                progress.booked = bookings(step, *lag);
                progress.steps_read += 1;
                *lag = next_lag(*lag, step.job.length());
            } else {
                return shadow.wait();
            }
        }
    }
}
