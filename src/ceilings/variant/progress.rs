//! Reporting on the work at one horizon, and hearing a stop.

use super::game::Game;
use super::outcome::Horizon;
use crate::error::{Error, Result};
use crate::monitor::Monitor;

/// A horizon takes about four LPs, so each is guessed to leave this share of what was left.
const LEFT_AFTER_A_ROUND: f64 = 0.6;

pub(super) struct Progress<'a> {
    monitor: &'a Monitor,
    may_stop: bool,
    /// The share of all work that is done before this horizon, and after it.
    before: f64,
    after: f64,
    status: String,
}

impl<'a> Progress<'a> {
    /// The work at a horizon is taken to grow with its sequences.
    pub fn new(game: &Game, horizon: usize, last: Option<&Horizon>, monitor: &'a Monitor) -> Self {
        let work = |horizons: usize| -> f64 {
            let levels = game.tree.levels[..horizons].iter();
            levels.map(|level| f64::from(level.end)).sum()
        };
        let mut status = format!("horizon {horizon} of {}", game.last_horizon);
        if let Some(last) = last {
            status += &format!(", bound so far ≈ {}", last.bound.rounded(9));
        }
        let all = work(game.last_horizon + 1);
        Self {
            monitor,
            may_stop: game.tree.may_stop_after(horizon.saturating_sub(1)),
            before: work(horizon) / all,
            after: work(horizon + 1) / all,
            status,
        }
    }

    pub fn begin_round(&self, round: i32) {
        let left = (self.after - self.before) * LEFT_AFTER_A_ROUND.powi(round);
        self.monitor.report(self.after - left, &self.status);
    }

    /// Fails if the work is to stop.
    pub fn go_on(&self) -> Result<()> {
        match self.may_stop && self.monitor.is_stopped() {
            true => Err(Error::Interrupted),
            false => Ok(()),
        }
    }
}
