//! Dropping the jobs that a witness does not need.

use super::objective::Objective;
use super::ordered::Ordered;
use crate::error::Result;
use crate::model::Instance;
use crate::monitor::Monitor;
use crate::number::{Real, fraction};

/// Takes smaller cases for as long as one of them has a ratio that is no higher.
fn shrunk<T>(
    mut best: (Real, T),
    smaller: impl Fn(&T) -> Vec<T>,
    ratio: impl Fn(&T) -> Result<Option<Real>>,
    monitor: &Monitor,
) -> Result<(Real, T)> {
    'smaller: loop {
        for candidate in smaller(&best.1)
            .into_iter()
            .take_while(|_| !monitor.is_stopped())
        {
            // The slack lets two enclosures of one number count as equal.
            let bar = best
                .0
                .exact()
                .cloned()
                .unwrap_or_else(|| best.0.upper() * fraction((1 << 45) + 1, 1 << 45));
            if let Some(ratio) = ratio(&candidate)?.filter(|ratio| ratio.upper() <= bar) {
                best = (ratio, candidate);
                continue 'smaller;
            }
        }
        return Ok(best);
    }
}

/// The list without each half, then each quarter, and so on down to each item.
fn without_chunks<T: Clone>(items: &[T]) -> impl Iterator<Item = (std::ops::Range<usize>, Vec<T>)> {
    let sizes = std::iter::successors(Some(items.len() / 2), |size| Some(size / 2))
        .take_while(|size| *size > 0);
    let chunks = sizes.flat_map(move |size| {
        (0..items.len())
            .step_by(size)
            .rev()
            .map(move |start| start..items.len().min(start + size))
    });
    chunks.map(|chunk| {
        (
            chunk.clone(),
            [&items[..chunk.start], &items[chunk.end..]].concat(),
        )
    })
}

pub(super) fn instance(
    objective: &Objective,
    ratio: Real,
    instance: Instance,
    monitor: &Monitor,
) -> Result<(Real, Instance)> {
    let smaller = |instance: &Instance| {
        without_chunks(instance.jobs())
            .filter_map(|(_, jobs)| Instance::new(jobs).ok())
            .collect()
    };
    shrunk(
        (ratio, instance),
        smaller,
        |instance| objective.ratio(instance),
        monitor,
    )
}

pub(super) fn ordered(
    objective: &Objective,
    ratio: Real,
    ordered: Ordered,
    monitor: &Monitor,
) -> Result<(Real, Ordered)> {
    let smaller = |Ordered { jobs, top }: &Ordered| {
        let fewer = without_chunks(jobs).map(|(gone, jobs)| Ordered {
            jobs,
            top: top - gone.filter(|rank| rank < top).count(),
        });
        let first = jobs
            .iter()
            .map(|job| job.0)
            .min()
            .filter(|first| *first > 0);
        let earlier = first.map(|first| Ordered {
            jobs: jobs.iter().map(|job| (job.0 - first, job.1)).collect(),
            top: *top,
        });
        fewer
            .filter(|ordered| ordered.top > 0)
            .chain(earlier)
            .collect()
    };
    shrunk(
        (ratio, ordered),
        smaller,
        |ordered| ordered.ratio(objective),
        monitor,
    )
}
