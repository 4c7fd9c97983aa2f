//! Gantt charts. In a randomized algorithm's lane, a bar's height is its probability.

use itertools::Itertools;
use plotters::style::text_anchor::HPos;

use super::Figure;
use super::canvas::{INK, PALETTE, RULE, text_width, tint};
use super::sketch::{FONT, Mark, Sketch};
use crate::error::{Error, Result};
use crate::model::{Instance, Job, Schedule};
use crate::number::{Number, to_float};
use crate::run::Outcome;
use crate::text::moments;

const MAX_MOMENTS: usize = 60;
const MAX_LISTED_JOBS: usize = 12;
/// A longer stretch between two events is drawn only this many steps wide.
const MAX_STEPS: u64 = 6;
const LINE: f64 = 20.0;

/// Where each event's time stands across the figure.
struct Axis {
    times: Vec<u64>,
    places: Vec<f64>,
}

impl Axis {
    fn new(times: Vec<u64>, left: f64, instance: &Instance) -> Self {
        let steps = times
            .iter()
            .tuple_windows()
            .map(|(a, b)| (b - a).min(MAX_STEPS) as f64)
            .collect_vec();
        let widest_tick = times
            .last()
            .map_or(0.0, |time| text_width(&time.to_string(), FONT))
            + 10.0;
        let per_step = |(position, job): (usize, &Job)| {
            (text_width(&instance.label(position), FONT) + 6.0) / job.length().min(MAX_STEPS) as f64
        };
        let room_for_names = instance
            .jobs()
            .iter()
            .enumerate()
            .map(per_step)
            .fold(12.0, f64::max);
        let unit = (420.0 / steps.iter().sum::<f64>().max(1.0)).max(room_for_names.min(72.0));
        let widths = steps
            .iter()
            .map(|steps| (steps * unit).max(widest_tick).max(28.0));
        let places = [0.0]
            .into_iter()
            .chain(widths)
            .scan(left, |x, width| Some(*x + width).inspect(|next| *x = *next))
            .collect();
        Self { times, places }
    }

    /// Times past the last stand at the right edge.
    fn place(&self, time: u64) -> f64 {
        self.places[self
            .times
            .partition_point(|other| *other < time)
            .min(self.places.len() - 1)]
    }
}

/// The text, cut to a width.
fn fitted(text: &str, width: f64) -> String {
    let fits =
        |count: &usize| text_width(&text.chars().take(*count).collect::<String>(), FONT) <= width;
    let count = (0..=text.chars().count().min(60))
        .take_while(fits)
        .last()
        .unwrap_or(0);
    if count == text.chars().count() {
        text.into()
    } else {
        text.chars()
            .take(count.saturating_sub(1))
            .chain(['…'])
            .collect()
    }
}

/// Stacks the slots that may run at one time. A slot keeps its level from start to end if it can.
fn lane(
    marks: &mut Vec<Mark>,
    instance: &Instance,
    schedule: &Schedule,
    axis: &Axis,
    (top, height): (f64, f64),
) {
    let mut bars: Vec<(usize, [u64; 2], [f64; 2])> = Vec::new();
    for (&from, &to) in axis.times.iter().tuple_windows() {
        let mut free = vec![[0.0, 1.0]];
        let mut take = |[low, high]: [f64; 2]| {
            free = free
                .iter()
                .flat_map(|&[a, b]: &[f64; 2]| [[a, b.min(low)], [a.max(high), b]])
                .filter(|[a, b]| b - a > 1e-9)
                .collect();
        };
        bars.iter()
            .filter(|(_, span, _)| span[0] < to && from < span[1])
            .for_each(|(.., levels)| take(*levels));
        for slot in schedule.slots().iter().filter(|slot| slot.start == from) {
            // A slot's probability may have to be split among the levels that are free.
            let mut left = to_float(&slot.probability);
            for level in &mut free {
                let used = left.min(level[1] - level[0]);
                if used > 1e-9 {
                    bars.push((
                        slot.job,
                        [slot.start, slot.end()],
                        [level[0], level[0] + used],
                    ));
                    (level[0], left) = (level[0] + used, left - used);
                }
            }
        }
    }
    for (job, span, levels) in bars {
        let ([left, right], [upper, lower]) = (
            span.map(|time| axis.place(time)),
            levels.map(|level| top + level * height),
        );
        marks.push(Mark::Bar(
            [(left, upper), (right, lower)],
            tint(PALETTE[job % PALETTE.len()], 0.5),
        ));
        if lower - upper >= 13.0 {
            marks.push(Mark::Text(
                fitted(&instance.label(job), right - left - 4.0),
                ((left + right) / 2.0, (upper + lower) / 2.0),
                HPos::Center,
            ));
        }
    }
}

impl Figure {
    /// The jobs, and the schedules of the optima and the algorithms, over the first 60 events.
    pub fn gantt(outcome: &Outcome) -> Result<Self> {
        let instance = outcome.instance.as_ref().ok_or_else(|| {
            Error::limit(
                "`plot`",
                "the schedules were left out for their size; add `schedules`",
            )
        })?;
        let lanes = outcome.lanes();
        let all_times = moments(instance, &lanes);
        let left = 20.0
            + lanes
                .iter()
                .map(|(name, _)| text_width(name, FONT))
                .fold(60.0, f64::max)
                .min(200.0);
        let axis = Axis::new(
            all_times.iter().copied().take(MAX_MOMENTS).collect(),
            left,
            instance,
        );
        let (mut marks, mut y) = (Vec::new(), 8.0);
        let mut right = axis.place(u64::MAX) + 30.0;
        let by_arrival = instance
            .jobs()
            .iter()
            .enumerate()
            .sorted_by_key(|(_, job)| job.arrival());
        for (position, job) in by_arrival
            .take(MAX_LISTED_JOBS)
            .filter(|(_, job)| axis.times.contains(&job.arrival()))
        {
            let (x, value) = (
                axis.place(job.arrival()),
                Number::from(job.value().clone()).rounded(12),
            );
            let label = format!(
                "{}: length {}, value {value}",
                fitted(&instance.label(position), 160.0),
                job.length()
            );
            right = right.max(x + 24.0 + text_width(&label, FONT));
            marks.push(Mark::Bar(
                [(x, y + 4.0), (x + 10.0, y + LINE - 4.0)],
                tint(PALETTE[position % PALETTE.len()], 0.5),
            ));
            marks.push(Mark::Text(label, (x + 15.0, y + LINE / 2.0), HPos::Left));
            y += LINE;
        }
        marks.push(Mark::Text(
            "arrivals".into(),
            (left - 10.0, 8.0 + LINE / 2.0),
            HPos::Right,
        ));
        y += 10.0;
        let grid_top = y;
        for (name, schedule) in &lanes {
            let height = if schedule.is_certain() { 26.0 } else { 60.0 };
            marks.push(Mark::Text(
                fitted(name, 200.0),
                (left - 10.0, y + height / 2.0),
                HPos::Right,
            ));
            lane(&mut marks, instance, schedule, &axis, (y, height));
            y += height + 10.0;
        }
        for (time, &x) in axis.times.iter().zip(&axis.places) {
            marks.insert(0, Mark::Line(vec![(x, grid_top - 4.0), (x, y + 4.0)], RULE));
            marks.push(Mark::Text(time.to_string(), (x, y + 14.0), HPos::Center));
        }
        marks.push(Mark::Line(vec![(left, y), (axis.place(u64::MAX), y)], INK));
        let notes = [
            (
                lanes.iter().any(|(_, schedule)| !schedule.is_certain()),
                "height is probability",
            ),
            (
                axis.times
                    .iter()
                    .tuple_windows()
                    .any(|(a, b)| b - a > MAX_STEPS),
                "long stretches are shortened",
            ),
            (all_times.len() > MAX_MOMENTS, "later events are left out"),
        ];
        let caption = ["time"]
            .into_iter()
            .chain(notes.into_iter().filter(|note| note.0).map(|note| note.1))
            .join("; ");
        right = right.max(left + text_width(&caption, FONT) + 10.0);
        marks.push(Mark::Text(caption, (left, y + 36.0), HPos::Left));
        Ok(Sketch {
            size: (right as u32, y as u32 + 52),
            marks,
        }
        .into())
    }
}
