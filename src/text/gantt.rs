//! Schedules in the terminal. Each column runs from one event to the next, however long that is.

mod labels;

use std::fmt;

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use self::labels::labels;
use super::columns::{brief, padded, row, write_columns};
use crate::model::{Instance, Job, Schedule};

/// A chart wider than a terminal of this many cells goes on in another band below.
const LINE_WIDTH: usize = 100;
/// Three bands of all the built-in algorithms fill about one screen.
const MAX_BANDS: usize = 3;
/// Fewer columns than this would show nothing, so such a band may pass the line's width.
const MIN_COLUMNS_PER_BAND: usize = 4;
/// The list of a randomized algorithm's starts stays within about one screen, down and across.
const LISTED_JOBS: usize = 30;
const LISTED_STARTS: usize = 8;

/// A schedule, after the name of whoever made it.
type Lane<'a> = (String, &'a Schedule);

/// Every time at which a job arrives, starts or ends.
pub(crate) fn moments(instance: &Instance, lanes: &[Lane]) -> Vec<u64> {
    let mut times = instance.jobs().iter().map(Job::arrival).collect_vec();
    for (_, schedule) in lanes {
        for slot in schedule.slots() {
            times.extend([slot.start, slot.end()]);
        }
    }
    times.sort_unstable();
    times.dedup();
    times
}

/// The columns that all lanes share.
struct Columns {
    /// When each column begins.
    times: Vec<u64>,
    /// Each job's name, and what stands for it in the chart.
    names: Vec<String>,
    labels: Vec<String>,
    width: usize,
}

impl Columns {
    fn new(instance: &Instance, lanes: &[Lane]) -> Self {
        let times = moments(instance, lanes);
        let jobs = 0..instance.jobs().len();
        let names = jobs.map(|job| instance.label(job)).collect_vec();
        let labels = labels(&names);
        let widest_label = labels.iter().map(|label| label.width()).max().unwrap_or(0);
        let widest_time = times.last().map_or(0, |time| time.to_string().len());
        // A label stands between two brackets, and a time before a space.
        let width = (widest_label + 2).max(widest_time + 1);
        Self {
            times,
            names,
            labels,
            width,
        }
    }

    /// What the schedule does in one column: `[name──`, `──────]`, or a dot while it idles.
    fn cell(&self, schedule: &Schedule, column: usize) -> String {
        let time = self.times[column];
        let Some(&next_time) = self.times.get(column + 1) else {
            return String::new();
        };
        let ended = schedule.slots().partition_point(|slot| slot.end() <= time);
        let slot = match schedule.slots().get(ended) {
            Some(slot) if slot.start <= time => slot,
            _ => return padded("·", self.width),
        };
        let head = if slot.start == time {
            format!("[{}", self.labels[slot.job])
        } else {
            String::new()
        };
        let line = "─".repeat(self.width - 1 - head.width());
        let tail = if slot.end() == next_time { ']' } else { '─' };
        format!("{head}{line}{tail}")
    }

    /// Says what each label in the first `shown` columns stands for, unless it is the name itself.
    fn write_key(&self, f: &mut fmt::Formatter<'_>, lanes: &[Lane], shown: usize) -> fmt::Result {
        let slots = lanes.iter().flat_map(|(_, schedule)| schedule.slots());
        let drawn = slots.filter(|slot| self.times[..shown].contains(&slot.start));
        let mut rows = Vec::new();
        for job in drawn.map(|slot| slot.job).sorted().dedup() {
            if self.labels[job] != self.names[job] {
                rows.push(row![self.labels[job], format!("is {}", self.names[job])]);
            }
        }
        write_columns(f, rows.into_iter().unique())
    }
}

/// Draws schedules that are certain, one above the other.
fn write_chart(f: &mut fmt::Formatter<'_>, instance: &Instance, lanes: &[Lane]) -> fmt::Result {
    let columns = Columns::new(instance, lanes);
    let name_widths = lanes.iter().map(|(name, _)| name.width());
    let margin = name_widths.fold("time".len(), usize::max) + 2;
    let room = LINE_WIDTH.saturating_sub(margin + 2);
    let per_band = (room / columns.width).max(MIN_COLUMNS_PER_BAND);
    let shown = columns.times.len().min(per_band * MAX_BANDS);
    for first in (0..shown).step_by(per_band) {
        let band = first..shown.min(first + per_band);
        let times = columns.times[band.clone()].iter();
        let axis: String = times
            .map(|time| padded(&time.to_string(), columns.width))
            .collect();
        writeln!(f, "\n  {}{}", padded("time", margin), axis.trim_end())?;
        for (name, schedule) in lanes {
            let cells = band.clone().map(|column| columns.cell(schedule, column));
            let line: String = cells.collect();
            writeln!(f, "  {}{}", padded(name, margin), line.trim_end())?;
        }
    }
    columns.write_key(f, lanes, shown)?;
    if let Some(time) = columns.times.get(shown) {
        writeln!(
            f,
            "  The chart stops at time {time}; --json has the whole schedules."
        )?;
    }
    Ok(())
}

/// The job's label, and then its first starts, each with its probability.
fn starts_row(instance: &Instance, schedule: &Schedule, job: usize) -> Vec<String> {
    let slots = schedule.slots().iter();
    let starts = slots.filter(|slot| slot.job == job).collect_vec();
    let mut row = vec![instance.label(job)];
    for slot in starts.iter().take(LISTED_STARTS) {
        let probability = brief(&slot.probability.clone().into());
        row.push(format!("{}: {probability}", slot.start));
    }
    if starts.is_empty() {
        row.push("never".into());
    } else if starts.len() > LISTED_STARTS {
        row.push("…".into());
    }
    row
}

/// Lists when a randomized algorithm starts each job.
fn write_starts(f: &mut fmt::Formatter<'_>, instance: &Instance, lane: &Lane) -> fmt::Result {
    let (name, schedule) = lane;
    writeln!(
        f,
        "\n{name} starts each job at these times, with these probabilities"
    )?;
    let jobs = instance.jobs().len();
    let listed = 0..jobs.min(LISTED_JOBS);
    write_columns(f, listed.map(|job| starts_row(instance, schedule, job)))?;
    if jobs > LISTED_JOBS {
        let more = jobs - LISTED_JOBS;
        writeln!(f, "  and {more} more jobs; --json lists them all")?;
    }
    Ok(())
}

/// Draws the schedules that are certain, and lists each job's start probabilities for the others.
pub(super) fn write_gantt(
    f: &mut fmt::Formatter<'_>,
    instance: &Instance,
    lanes: Vec<Lane>,
) -> fmt::Result {
    let (certain, random): (Vec<_>, Vec<_>) = lanes
        .into_iter()
        .partition(|(_, schedule)| schedule.is_certain());
    write_chart(f, instance, &certain)?;
    for lane in &random {
        write_starts(f, instance, lane)?;
    }
    Ok(())
}
