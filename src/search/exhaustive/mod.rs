//! Every ordered instance up to a size, and so every choice of real values.

mod gauge;
mod layouts;
mod loads;
mod partial_order;
mod plays;
mod positions;
mod screen;
mod size;
mod ties;
mod worker;

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use self::layouts::{Layout, Layouts};
use self::plays::Halt;
use self::worker::{Worker, Worst};
use super::Options;
use super::objective::{Finding, Objective};
use crate::error::{Error, Result};
use crate::monitor::Monitor;

/// The layouts still to cover, which all threads share.
struct Queue<'a> {
    layouts: Mutex<Layouts<'a>>,
    monitor: &'a Monitor,
    /// In ordered instances.
    total: f64,
    covered: AtomicU64,
    is_halted: AtomicBool,
}

impl Queue<'_> {
    fn next_chunk(&self) -> Vec<Layout> {
        if self.is_halted.load(Relaxed) {
            return Vec::new();
        }
        let mut layouts = self.layouts.lock().unwrap_or_else(PoisonError::into_inner);
        layouts.next_chunk()
    }

    /// Keeps one worker busy until the layouts run out or any worker halts.
    fn feed(&self, worker: &mut Worker) -> Result<(), Halt> {
        loop {
            let chunk = self.next_chunk();
            if chunk.is_empty() {
                return Ok(());
            }
            for layout in &chunk {
                if let Err(halt) = worker.cover(layout) {
                    self.is_halted.store(true, Relaxed);
                    return Err(halt);
                }
            }
            self.report(&chunk, worker.records.last());
        }
    }

    fn report(&self, chunk: &[Layout], worst: Option<&Worst>) {
        let orders = chunk.iter().map(Layout::orders).sum();
        let so_far = self.covered.fetch_add(orders, Relaxed);
        let estimate = worst.map(|worst| worst.ratio.enclosure().estimate());
        let status = estimate.map_or(String::new(), |ratio| {
            format!("worst ratio about {ratio:.6e}")
        });
        self.monitor.report(so_far as f64 / self.total, &status);
    }
}

/// `None` if an algorithm reads values, so that orders do not cover its behaviour.
pub(super) fn search(
    objective: &Objective,
    options: &Options,
    monitor: &Monitor,
) -> Result<Option<Finding>> {
    let size = match size::choose(objective, options, monitor) {
        Ok(size) => size,
        Err(Halt::Stopped) => return Err(Error::Interrupted),
        Err(Halt::ValuesRead) => return Ok(None),
        Err(Halt::Failed(error)) => return Err(*error),
    };
    let shards = options.shard.map_or(1, |shard| shard.count);
    let queue = Queue {
        layouts: Mutex::new(Layouts::new(objective, size, options.shard)),
        monitor,
        total: layouts::instances(objective, size) / shards as f64,
        covered: AtomicU64::new(0),
        is_halted: AtomicBool::new(false),
    };
    let endings = objective.on_every_thread(|| {
        let mut worker = Worker::new(objective, size, monitor);
        (queue.feed(&mut worker), worker.records)
    });

    let mut complete = true;
    let mut found = Vec::new();
    for (ending, records) in endings {
        found.extend(records);
        match ending {
            Ok(()) => {}
            Err(Halt::Stopped) => complete = false,
            Err(Halt::ValuesRead) => return Ok(None),
            Err(Halt::Failed(error)) => return Err(*error),
        }
    }
    let instances = queue.covered.into_inner();
    let Some(worst) = worst_within(&found, size.jobs) else {
        return Err(why_nothing_was_found(complete, instances));
    };
    let ratio_within = |jobs| Some(worst_within(&found, jobs)?.ratio.clone());
    Ok(Some(Finding {
        witness: worst.ordered.witness(objective, &worst.ratio)?,
        ratio: worst.ratio.clone(),
        by_jobs: (1..=size.jobs).map(ratio_within).collect(),
        size: Some(size),
        instances,
        complete,
    }))
}

/// The lowest of the records with at most this many jobs. Layouts come with the fewest jobs first,
/// so the earliest of equals is also the smallest.
fn worst_within(records: &[Worst], jobs: u64) -> Option<&Worst> {
    records
        .iter()
        .filter(|worst| worst.ordered.jobs.len() as u64 <= jobs)
        .min_by_key(|worst| (&worst.floor, worst.layout))
}

fn why_nothing_was_found(complete: bool, instances: u64) -> Error {
    if !complete {
        Error::Interrupted
    } else if instances == 0 {
        let problem = "this shard is empty, as the search has fewer parts; use fewer shards";
        Error::invalid("`shard`", problem)
    } else {
        Objective::no_ratio()
    }
}
