//! Every ordered instance up to a size, and so every choice of real values.

mod judge;
mod layouts;
mod orders;
mod screen;
mod size;
mod ties;

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use self::judge::{Halt, Judge};
use self::layouts::{Layout, Layouts};
use super::Options;
use super::objective::{Finding, Objective};
use crate::error::{Error, Result};
use crate::monitor::Monitor;

/// `None` if an algorithm reads values, so that orders do not cover its behaviour.
pub(super) fn search(
    objective: &Objective,
    options: &Options,
    monitor: &Monitor,
) -> Result<Option<Finding>> {
    let size = size::choose(objective, options)?;
    let total =
        size::instances(objective, size) / options.shard.map_or(1.0, |shard| shard.count as f64);
    let layouts = Mutex::new(Layouts::new(objective, size, options.shard));
    let (covered, halted) = (AtomicU64::new(0), AtomicBool::new(false));
    let cover = if size::plays_schedules(objective) {
        orders::play_each_schedule
    } else {
        orders::play_each
    };
    let work = || {
        let mut judge = Judge::new(objective, size, monitor);
        while !halted.load(Relaxed) {
            let batch = layouts
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .next_batch();
            if batch.is_empty() {
                break;
            }
            for layout in &batch {
                judge.take_up(layout);
                if let Err(halt) = cover(&mut judge, layout) {
                    halted.store(true, Relaxed);
                    return (judge.worst, Some(halt));
                }
            }
            let so_far = covered.fetch_add(batch.iter().map(Layout::orders).sum(), Relaxed);
            let status = judge.worst.as_ref().map(|worst| {
                format!(
                    "worst ratio about {:.6e}",
                    worst.ratio.enclosure().estimate()
                )
            });
            monitor.report(so_far as f64 / total, &status.unwrap_or_default());
        }
        (judge.worst, None)
    };
    let (found, halts): (Vec<_>, Vec<_>) = objective.on_every_thread(work).into_iter().unzip();
    let mut complete = true;
    for halt in halts.into_iter().flatten() {
        match halt {
            Halt::Stopped => complete = false,
            Halt::ValuesRead => return Ok(None),
            Halt::Failed(error) => return Err(*error),
        }
    }
    // Layouts come with the fewest jobs first, so the earliest of equals is also the smallest.
    let Some(worst) = found
        .into_iter()
        .flatten()
        .min_by(|a, b| (&a.floor, a.layout).cmp(&(&b.floor, b.layout)))
    else {
        return Err(match covered.into_inner() {
            _ if !complete => Error::Interrupted,
            0 => Error::invalid(
                "`shard`",
                "this shard is empty, as the search has fewer parts; use fewer shards",
            ),
            _ => Objective::no_ratio(),
        });
    };
    let witness = worst.ordered.witness(objective, &worst.ratio)?;
    Ok(Some(Finding {
        ratio: worst.ratio,
        witness,
        size: Some(size),
        instances: covered.into_inner(),
        complete,
    }))
}
