//! Gantt charts: a table of the jobs, above a lane for their arrivals and one for each schedule.

mod bars;
mod names;
mod table;
mod time_axis;

use itertools::Itertools;
use plotters::style::text_anchor::HPos;

use self::names::{Names, Scripts};
use self::time_axis::TimeAxis;
use super::Figure;
use super::font::{self, LINE};
use super::palette;
use super::sketch::{COLUMN, MARGIN, Mark, Rect, Sketch};
use crate::error::{Error, Result};
use crate::model::{Instance, Schedule};
use crate::run::Outcome;
use crate::text::moments;

/// This many events already take about a page turned on its side.
const MAX_EVENTS: usize = 60;
/// A longer table would outgrow the chart below it.
const MAX_LISTED_JOBS: usize = 12;
/// A lane is higher if its bars have to share it by their probabilities.
const CERTAIN_LANE: f64 = 20.0;
const RANDOM_LANE: f64 = 52.0;
/// A lane's name wraps at this width, which `residue, one run` just fits in.
const MAX_NAME_WIDTH: f64 = 106.0;
const MAX_NAME_LINES: usize = 3;
/// The blank between lanes, and after a lane's name.
const GAP: f64 = 6.0;
/// The blank that a bar keeps around its label, on both sides together.
const PADDING: f64 = 3.0;
/// The width and height of the arrowhead that marks an arrival.
const ARROWHEAD: f64 = 8.0;
const ARRIVALS: &str = "arrivals";

/// What a Gantt chart shows, before it is laid out.
struct Gantt<'a> {
    instance: &'a Instance,
    lanes: Vec<(String, &'a Schedule)>,
    /// The times of the events that are drawn.
    times: Vec<u64>,
    has_later_events: bool,
    /// The positions of the jobs that arrive by then, earliest first.
    jobs: Vec<usize>,
}

impl Figure {
    /// The jobs, and the schedules of the optima and the algorithms, over the first 60 events.
    pub fn gantt(outcome: &Outcome) -> Result<Self> {
        let Some(instance) = &outcome.instance else {
            let problem = "the schedules were left out for their size; add `schedules`";
            return Err(Error::limit("`plot`", problem));
        };
        let gantt = Gantt::new(instance, outcome.lanes());
        let figure = Self::from(gantt.sketch(Scripts::All));
        Ok(match gantt.font_warning() {
            Some(warning) => figure.with_substitute(gantt.sketch(Scripts::BuiltIn), warning),
            None => figure,
        })
    }
}

impl<'a> Gantt<'a> {
    fn new(instance: &'a Instance, lanes: Vec<(String, &'a Schedule)>) -> Self {
        let mut times = moments(instance, &lanes);
        let has_later_events = times.len() > MAX_EVENTS;
        times.truncate(MAX_EVENTS);
        let arrival = |job: &usize| instance.jobs()[*job].arrival();
        let jobs = (0..instance.jobs().len())
            .filter(|job| times.contains(&arrival(job)))
            .sorted_by_key(arrival)
            .collect();
        Self {
            instance,
            lanes,
            times,
            has_later_events,
            jobs,
        }
    }

    fn listed_jobs(&self) -> &[usize] {
        &self.jobs[..self.jobs.len().min(MAX_LISTED_JOBS)]
    }

    fn font_warning(&self) -> Option<String> {
        let jobs = self.jobs.iter().map(|&job| self.instance.label(job));
        let lanes = self.lanes.iter().map(|(name, _)| name.clone());
        names::font_warning(jobs.chain(lanes))
    }

    fn sketch(&self, scripts: Scripts) -> Sketch {
        let names = Names::new(self.instance, scripts);
        let mut lane_names = Vec::new();
        for (position, (name, _)) in self.lanes.iter().enumerate() {
            let name = names.of_lane(position, name);
            lane_names.push(font::wrapped(&name, MAX_NAME_WIDTH, MAX_NAME_LINES));
        }
        let name_width = font::widest(lane_names.iter().flatten()).max(font::width(ARRIVALS));
        let left = MARGIN + name_width + GAP;
        // Every bar has room for its job's number, if not for its name.
        let numbers = self.jobs.iter().map(|&job| names::number(job));
        let narrowest = font::widest(numbers) + PADDING;
        let axis = TimeAxis::new(&self.times, left, narrowest);

        let mut sketch = Sketch::new(COLUMN);
        let jobs = self.listed_jobs();
        let name_room = axis.narrowest() - PADDING;
        let top = table::draw(&mut sketch, &names, jobs, name_room) + GAP;
        let behind_lanes = sketch.marks.len();
        let mut y = self.draw_arrivals(&mut sketch, &axis, top) + GAP;
        for ((_, schedule), name) in self.lanes.iter().zip(&lane_names) {
            y = draw_lane(&mut sketch, &axis, &names, name, schedule, y) + GAP;
        }
        sketch
            .marks
            .splice(behind_lanes..behind_lanes, axis.rules(top, y));
        y = axis.draw(&mut sketch, y);
        let room = sketch.width - MARGIN - left;
        let caption = font::wrapped(&self.caption(&axis), room, usize::MAX);
        sketch.lines(&caption, (left, y), HPos::Left);
        sketch
    }

    /// Marks each listed job's arrival in its colour, from `top` down, and gives where that ends.
    fn draw_arrivals(&self, sketch: &mut Sketch, axis: &TimeAxis, top: f64) -> f64 {
        sketch.text(ARRIVALS, (axis.left() - GAP, top + LINE / 2.0), HPos::Right);
        let arrival = |job: &usize| self.instance.jobs()[*job].arrival();
        let mut bottom = top + LINE;
        for together in self.listed_jobs().chunk_by(|a, b| arrival(a) == arrival(b)) {
            let mut y = top + (LINE - ARROWHEAD) / 2.0;
            for job in together {
                let x = axis.place(arrival(job));
                let half = ARROWHEAD / 2.0;
                let path = [
                    (x - half, y),
                    (x + half, y),
                    (x, y + ARROWHEAD),
                    (x - half, y),
                ];
                sketch.add(Mark::Polygon(path.to_vec(), palette::of_job(*job)));
                sketch.hairline(&path, palette::INK);
                y += ARROWHEAD;
            }
            bottom = bottom.max(y);
        }
        bottom
    }

    /// What the axis measures, and whatever else a reader has to know.
    fn caption(&self, axis: &TimeAxis) -> String {
        let mut notes = vec![axis.title()];
        if self.lanes.iter().any(|(_, lane)| !lane.is_certain()) {
            notes.push("height is probability".into());
        }
        if self.jobs.len() > MAX_LISTED_JOBS {
            notes.push(format!("the first {MAX_LISTED_JOBS} arrivals are shown"));
        }
        if self.has_later_events {
            notes.push("later events are left out".into());
        }
        notes.join("; ")
    }
}

/// Draws a schedule after its name, from `top` down, and gives where it ends.
fn draw_lane(
    sketch: &mut Sketch,
    axis: &TimeAxis,
    names: &Names,
    name: &[String],
    schedule: &Schedule,
    top: f64,
) -> f64 {
    let name_height = LINE * name.len() as f64;
    let least_height = if schedule.is_certain() {
        CERTAIN_LANE
    } else {
        RANDOM_LANE
    };
    let height = least_height.max(name_height);
    let name_top = top + (height - name_height) / 2.0;
    sketch.lines(name, (axis.left() - GAP, name_top), HPos::Right);
    for bar in bars::stacked(schedule, axis.last_time()) {
        let rect = Rect {
            left: axis.place(bar.time.start),
            top: top + bar.level.start * height,
            right: axis.place(bar.time.end),
            bottom: top + bar.level.end * height,
        };
        sketch.bar(rect, palette::of_job(bar.job));
        if rect.height() >= font::SIZE {
            let label = names.fitted(bar.job, rect.width() - PADDING);
            sketch.text(&label, rect.centre(), HPos::Center);
        }
    }
    top + height
}
