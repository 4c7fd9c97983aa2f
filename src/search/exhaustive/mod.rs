//! Every ordered instance up to a size, and so every choice of real values.

mod judge;
mod layouts;
mod size;
mod ties;

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use self::judge::{Halt, Judge};
use self::layouts::Layouts;
use super::Options;
use super::contest::{Contest, Finding};
use crate::error::{Error, Result};
use crate::monitor::Monitor;

/// `None` if an algorithm reads values, so that orders do not cover its behaviour.
pub(super) fn search(contest: &Contest, options: &Options, monitor: &Monitor) -> Result<Option<Finding>> {
    let size = size::choose(contest, options)?;
    let total = size::instances(contest, size) / options.shard.map_or(1.0, |shard| shard.count as f64);
    let layouts = Mutex::new(Layouts::new(contest, size, options.shard));
    let (played, halted) = (AtomicU64::new(0), AtomicBool::new(false));
    let work = || {
        let mut judge = Judge::new(contest, size, monitor);
        while !halted.load(Relaxed) {
            let batch = layouts.lock().unwrap_or_else(PoisonError::into_inner).next_batch();
            if batch.is_empty() {
                break;
            }
            let result = batch.iter().try_for_each(|layout| judge.play_every_order(layout));
            let so_far = played.fetch_add(std::mem::take(&mut judge.played), Relaxed);
            if let Err(halt) = result {
                halted.store(true, Relaxed);
                return (judge.worst, Some(halt));
            }
            monitor.report(so_far as f64 / total, judge.status());
        }
        (judge.worst, None)
    };
    let (found, halts): (Vec<_>, Vec<_>) = contest.on_every_thread(work).into_iter().unzip();
    let mut complete = true;
    for halt in halts.into_iter().flatten() {
        match halt {
            Halt::Stopped => complete = false,
            Halt::ValuesRead => return Ok(None),
            Halt::Failed(error) => return Err(*error),
        }
    }
    // Layouts come with the fewest jobs first, so the earliest of equals is also the smallest.
    let Some(worst) = found.into_iter().flatten().min_by(|a, b| (&a.floor, a.layout).cmp(&(&b.floor, b.layout))) else {
        return Err(match played.into_inner() {
            _ if !complete => Error::Interrupted,
            0 => Error::invalid("--shard", "this shard is empty, as the search has fewer parts; use fewer shards"),
            _ => Contest::no_ratio(),
        });
    };
    let witness = worst.ordered.witness(contest, &worst.ratio)?;
    Ok(Some(Finding { ratio: worst.ratio, witness, size: Some(size), instances: played.into_inner(), complete }))
}
