//! A seeded local search: independent climbs, of which the worst instance is kept.

mod changes;
mod climb;
mod judge;
mod push;
mod score;
mod sketch;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use self::changes::Changes;
use self::climb::Climber;
use self::judge::{Judge, Point};
use self::sketch::Scale;
use super::Options;
use super::objective::{Finding, Objective, Size};
use super::ordered::Ordered;
use super::shrink::{simplify, simplify_order};
use crate::effort::Effort;
use crate::error::{Error, Result};
use crate::model::{Instance, MAX_ARRIVAL};
use crate::monitor::Monitor;
use crate::number::{Real, checked_count};

/// About twice as many as an exhaustive search reaches.
const DEFAULT_JOBS: u64 = 12;
/// At this size, a single instance can take milliseconds.
const MAX_LOCAL_JOBS: u64 = 200;
/// As good as no limit, and far enough from overflow for every thread to count past it.
const MAX_CLIMBS: u64 = 1 << 60;
/// By default a search takes this long, and goes on until it has tried enough instances…
const DEFAULT_SECONDS: f64 = 1.0;
const ENOUGH_INSTANCES: u64 = 20_000;
/// …but no longer than this.
const PATIENT_SECONDS: f64 = 10.0;
/// Scores are compared to ten decimals, above the noise of their rounding.
const SCORE_SCALE: f64 = 1e10;

/// Where one climb ended.
struct Summit {
    climb: u64,
    point: Point,
}

impl Summit {
    /// Lowest, then earliest. With rounded scores, no thread's timing affects this order.
    fn standing(&self) -> (i64, u64) {
        let rounded = (self.point.score.log_ratio * SCORE_SCALE).round() as i64;
        (rounded, self.climb)
    }
}

/// The climbs still to make, which all threads share.
struct Climbs<'a> {
    objective: &'a Objective<'a>,
    options: &'a Options,
    size: Size,
    scale: Scale<'a>,
    effort: Effort<'a>,
    /// One with more time, which holds until enough instances were tried.
    patient_effort: Effort<'a>,
    count: u64,
    next: AtomicU64,
    played: AtomicU64,
}

impl Climbs<'_> {
    fn is_over(&self) -> bool {
        if self.played.load(Relaxed) < ENOUGH_INSTANCES {
            self.patient_effort.must_stop()
        } else {
            self.effort.must_stop()
        }
    }

    /// The first climb is made even if the time is up, so that there is a result.
    fn claim(&self) -> Option<u64> {
        let climb = self.next.fetch_add(1, Relaxed);
        let is_due = climb == 0 || (climb < self.count && !self.is_over());
        is_due.then_some(climb)
    }

    /// Makes climbs until none is left, and returns the best.
    fn work(&self) -> Result<Option<Summit>> {
        let mut best: Option<Summit> = None;
        while let Some(climb) = self.claim() {
            let stop_all_threads = |_: &Error| self.next.store(MAX_CLIMBS, Relaxed);
            let point = self.make(climb).inspect_err(stop_all_threads)?;
            self.effort.count(1);
            let summit = Summit { climb, point };
            if best
                .as_ref()
                .is_none_or(|best| summit.standing() < best.standing())
            {
                best = Some(summit);
            }
        }
        Ok(best)
    }

    fn make(&self, climb: u64) -> Result<Point> {
        let (objective, scale) = (self.objective, &self.scale);
        let mut climber = Climber {
            judge: Judge {
                objective,
                scale,
                played: 0,
                played_in_all: &self.played,
            },
            changes: Changes::new(
                objective.lengths,
                scale,
                self.size,
                self.options.seed,
                climb,
            ),
            most_jobs: self.size.jobs,
            is_over: &|| self.is_over(),
            after_round: &|| self.report(),
        };
        climber.climb()
    }

    fn report(&self) {
        let played = self.played.load(Relaxed);
        self.effort.report(&format!("{played} instances"));
    }
}

pub(super) fn search(
    objective: &Objective,
    options: &Options,
    monitor: &Monitor,
) -> Result<Finding> {
    let jobs = checked_count("`jobs`", options.jobs, 1, MAX_LOCAL_JOBS)?.unwrap_or(DEFAULT_JOBS);
    let horizon = checked_count("`horizon`", options.horizon, 1, MAX_ARRIVAL)?;
    let horizon = horizon.unwrap_or(jobs * objective.lengths.longest());
    let size = Size { jobs, horizon };
    let (seconds, patient_seconds) = match (options.seconds, options.climbs) {
        (None, None) => (Some(DEFAULT_SECONDS), Some(PATIENT_SECONDS)),
        (seconds, _) => (seconds, seconds),
    };
    let climbs = Climbs {
        objective,
        options,
        size,
        scale: Scale::of(objective),
        effort: Effort::new(seconds, options.climbs, monitor)?,
        patient_effort: Effort::new(patient_seconds, None, monitor)?,
        count: options.climbs.unwrap_or(MAX_CLIMBS).min(MAX_CLIMBS),
        next: AtomicU64::new(0),
        played: AtomicU64::new(0),
    };

    let mut summits = Vec::new();
    for summit in objective.on_every_thread(|| climbs.work()) {
        summits.extend(summit?);
    }
    let best = summits.into_iter().min_by_key(Summit::standing);
    let (ratio, witness) = settle(objective, best.ok_or(Error::Interrupted)?, monitor)?;
    Ok(Finding {
        ratio,
        by_jobs: Vec::new(),
        witness,
        size: Some(size),
        instances: climbs.played.into_inner(),
        complete: !monitor.is_stopped(),
    })
}

/// The exact ratio of what a climb found, and its shrunk witness.
fn settle(objective: &Objective, summit: Summit, monitor: &Monitor) -> Result<(Real, Instance)> {
    let Point { trial, score, .. } = summit.point;
    let Some(top) = score.top else {
        return simplify(objective, trial.instance, monitor);
    };
    let (ratio, ordered) = simplify_order(objective, Ordered::of(&trial.instance, top), monitor)?;
    let witness = ordered.witness(objective, &ratio)?;
    Ok((ratio, witness))
}
