//! Where each event stands across a Gantt chart. Every event has its time written below it.

use itertools::Itertools;
use plotters::style::text_anchor::HPos;

use crate::plot::axis::TICK;
use crate::plot::font::{self, LINE};
use crate::plot::palette::{INK, RULE};
use crate::plot::sketch::{COLUMN, HAIRLINE, MARGIN, Mark, Sketch};

/// A longer interval between two events is drawn as if it had only this many steps.
const MAX_STEPS: u64 = 6;
/// Times of four digits or more, such as Unix times, are counted from the first event.
const MIN_ORIGIN: u64 = 1_000;
/// The least blank between two labels: a little more than a space.
const LABEL_GAP: f64 = 5.0;
/// How finely the width of a step is chosen.
const PRECISION: f64 = 0.25;

/// From one event to the next.
struct Interval {
    steps: u64,
    /// The width that the labels at its ends, and a label inside it, need.
    least_width: f64,
}

impl Interval {
    fn width(&self, step_width: f64) -> f64 {
        (self.steps.min(MAX_STEPS) as f64 * step_width).max(self.least_width)
    }
}

/// The greatest width of a step at which the intervals fit in `room`. If they cannot, it is
/// next to nothing, and each interval gets its least width.
fn step_width(intervals: &[Interval], room: f64) -> f64 {
    let total = |step_width| {
        intervals
            .iter()
            .map(|each| each.width(step_width))
            .sum::<f64>()
    };
    let mut step_width = room.floor();
    while step_width > PRECISION && total(step_width) > room {
        step_width -= PRECISION;
    }
    step_width
}

pub(super) struct TimeAxis {
    times: Vec<u64>,
    labels: Vec<String>,
    places: Vec<f64>,
    /// The time that the labels count from.
    origin: u64,
    is_to_scale: bool,
}

impl TimeAxis {
    /// An axis from `left` to the column's edge, or as much further as its labels need. There is
    /// at least one time, and no interval is narrower than `narrowest`.
    pub fn new(times: &[u64], left: f64, narrowest: f64) -> Self {
        let origin = if times[0] >= MIN_ORIGIN { times[0] } else { 0 };
        let labels = times
            .iter()
            .map(|time| (time - origin).to_string())
            .collect_vec();
        let mut intervals = Vec::new();
        for end in 1..times.len() {
            let label_widths = font::width(&labels[end - 1]) + font::width(&labels[end]);
            intervals.push(Interval {
                steps: times[end] - times[end - 1],
                least_width: (label_widths / 2.0 + LABEL_GAP).max(narrowest),
            });
        }
        let overhang = font::widest(labels.last()) / 2.0;
        let step_width = step_width(&intervals, COLUMN - MARGIN - overhang - left);
        let mut places = vec![left];
        let mut x = left;
        for interval in &intervals {
            x += interval.width(step_width);
            places.push(x);
        }
        let scale = |interval: &Interval| interval.width(step_width) / interval.steps as f64;
        Self {
            times: times.to_vec(),
            labels,
            places,
            origin,
            is_to_scale: intervals.iter().map(scale).all_equal(),
        }
    }

    pub fn left(&self) -> f64 {
        self.places[0]
    }

    pub fn last_time(&self) -> u64 {
        self.times[self.times.len() - 1]
    }

    /// Times past the last stand at the right end.
    pub fn place(&self, time: u64) -> f64 {
        let time = time.min(self.last_time());
        self.places[self.times.partition_point(|other| *other < time)]
    }

    /// The width of the narrowest interval.
    pub fn narrowest(&self) -> f64 {
        let widths = self.places.iter().tuple_windows().map(|(a, b)| b - a);
        widths.fold(f64::INFINITY, f64::min)
    }

    pub fn title(&self) -> String {
        let mut title = match self.origin {
            0 => "time".into(),
            origin => format!("time since {origin}"),
        };
        if !self.is_to_scale {
            title += ", not to scale";
        }
        title
    }

    /// A faint line at each event, to go behind the lanes.
    pub fn rules(&self, top: f64, bottom: f64) -> impl Iterator<Item = Mark> {
        let rule = move |&x: &f64| Mark::Line(vec![(x, top), (x, bottom)], RULE, HAIRLINE);
        self.places.iter().map(rule)
    }

    /// Draws the axis at this height with its labels below, and gives where they end.
    pub fn draw(&self, sketch: &mut Sketch, y: f64) -> f64 {
        let right = self.place(self.last_time());
        sketch.hairline(&[(self.left(), y), (right, y)], INK);
        for (label, &x) in self.labels.iter().zip(&self.places) {
            sketch.hairline(&[(x, y), (x, y + TICK)], INK);
            sketch.text(label, (x, y + TICK + LINE / 2.0), HPos::Center);
        }
        y + TICK + LINE
    }
}
