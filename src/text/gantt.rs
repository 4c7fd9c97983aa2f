//! Schedules in the terminal. Each column runs from one event to the next, however long that is.

use std::fmt;

use itertools::Itertools;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::columns::{brief, padded, write_columns};
use crate::model::{Instance, Schedule};

const LINE_WIDTH: usize = 100;
const MAX_BANDS: usize = 3;
const NAME_WIDTH: usize = 10;
const LISTED_JOBS: usize = 30;
const LISTED_STARTS: usize = 8;

/// Every time at which a job arrives, starts or ends.
pub(crate) fn moments(instance: &Instance, lanes: &[(String, &Schedule)]) -> Vec<u64> {
    let slots = lanes
        .iter()
        .flat_map(|(_, schedule)| schedule.slots())
        .flat_map(|slot| [slot.start, slot.end()]);
    instance
        .jobs()
        .iter()
        .map(|job| job.arrival())
        .chain(slots)
        .sorted_unstable()
        .dedup()
        .collect()
}

fn clipped(label: &str) -> String {
    let mut room = NAME_WIDTH;
    label
        .chars()
        .take_while(|c| {
            room.checked_sub(c.width().unwrap_or(0))
                .inspect(|left| room = *left)
                .is_some()
        })
        .collect()
}

/// Draws the schedules that are certain, and lists each job's start probabilities for the others.
pub(super) fn write_gantt(
    f: &mut fmt::Formatter<'_>,
    instance: &Instance,
    lanes: Vec<(String, &Schedule)>,
) -> fmt::Result {
    let (certain, random): (Vec<_>, Vec<_>) = lanes
        .into_iter()
        .partition(|(_, schedule)| schedule.is_certain());
    let times = moments(instance, &certain);
    let labels = (0..instance.jobs().len())
        .map(|job| clipped(&instance.label(job)))
        .collect_vec();
    let width = labels
        .iter()
        .map(|label| label.width() + 2)
        .chain(times.last().map(|time| time.to_string().len() + 1))
        .max()
        .unwrap_or(4);
    let margin = certain
        .iter()
        .map(|(name, _)| name.width())
        .max()
        .unwrap_or(0)
        .max(4)
        + 2;
    let per_band = (LINE_WIDTH.saturating_sub(margin + 2) / width).max(4);
    for band in times.chunks(per_band).take(MAX_BANDS) {
        let axis: String = band
            .iter()
            .map(|time| padded(&time.to_string(), width))
            .collect();
        writeln!(f, "\n  {}{}", padded("time", margin), axis.trim_end())?;
        for (name, schedule) in &certain {
            let cell = |&time: &u64| {
                let slots = schedule.slots();
                let Some(slot) = slots
                    .get(slots.partition_point(|slot| slot.end() <= time))
                    .filter(|slot| slot.start <= time)
                else {
                    return padded(
                        if Some(&time) == times.last() {
                            ""
                        } else {
                            "·"
                        },
                        width,
                    );
                };
                let head = if slot.start == time {
                    format!("[{}", labels[slot.job])
                } else {
                    String::new()
                };
                let is_last = times[times.partition_point(|other| *other <= time)] == slot.end();
                format!(
                    "{head}{}{}",
                    "─".repeat(width - 1 - head.width()),
                    if is_last { ']' } else { '─' }
                )
            };
            writeln!(
                f,
                "  {}{}",
                padded(name, margin),
                band.iter().map(cell).join("").trim_end()
            )?;
        }
    }
    if let Some(time) = times.get(per_band * MAX_BANDS) {
        writeln!(
            f,
            "  The chart stops at time {time}; --json has the whole schedules."
        )?;
    }
    for (name, schedule) in random {
        writeln!(
            f,
            "\n{name} starts each job at these times, with these probabilities"
        )?;
        let starts = |job: usize| {
            let slots = schedule.slots().iter().filter(move |slot| slot.job == job);
            let listed = slots.clone().take(LISTED_STARTS).map(|slot| {
                format!(
                    "{}: {}",
                    slot.start,
                    brief(&slot.probability.clone().into())
                )
            });
            let rest = match slots.count() {
                0 => Some("never".into()),
                count => (count > LISTED_STARTS).then(|| "…".into()),
            };
            [instance.label(job)]
                .into_iter()
                .chain(listed)
                .chain(rest)
                .collect()
        };
        write_columns(f, (0..labels.len().min(LISTED_JOBS)).map(starts))?;
        if labels.len() > LISTED_JOBS {
            writeln!(
                f,
                "  and {} more jobs; --json lists them all",
                labels.len() - LISTED_JOBS
            )?;
        }
    }
    Ok(())
}
