//! The table of jobs above a Gantt chart, which is also the key to its colours and numbers.

use plotters::style::text_anchor::HPos;

use super::names::{self, Names};
use crate::model::Job;
use crate::number::Number;
use crate::plot::font::{self, LINE};
use crate::plot::notation::typeset;
use crate::plot::palette::{self, INK};
use crate::plot::sketch::{COLUMN, MARGIN, Rect, Sketch};

/// The side of the square that shows a job's colour.
const SWATCH: f64 = 10.0;
/// The blank between columns.
const GAP: f64 = 10.0;
/// Names get at least this much room, even if long numbers then widen the figure.
const MIN_NAME_WIDTH: f64 = 80.0;
const MAX_NAME_LINES: usize = 3;
const HEADINGS: [&str; 3] = ["arrival", "length", "value"];

/// A job's entries under [`HEADINGS`].
fn facts(job: &Job) -> [String; 3] {
    let value = Number::from(job.value().clone()).rounded(12);
    [
        job.arrival().to_string(),
        job.length().to_string(),
        typeset(&value),
    ]
}

/// Draws the table at the top of the sketch, and gives where it ends. It shows the jobs' numbers
/// too if a name is wider than `name_room`, since a bar may then go by its number.
pub(super) fn draw(sketch: &mut Sketch, names: &Names, jobs: &[usize], name_room: f64) -> f64 {
    let instance = names.instance;
    let rows: Vec<_> = jobs
        .iter()
        .map(|&job| facts(&instance.jobs()[job]))
        .collect();
    let widths = [0, 1, 2].map(|column| {
        let entries = font::widest(rows.iter().map(|row| &row[column]));
        GAP + entries.max(font::width(HEADINGS[column]))
    });
    let facts_width: f64 = widths.iter().sum();

    let is_numbered = |&job: &usize| names.fitted(job, name_room) != names.of_job(job);
    let has_numbers = jobs.iter().any(is_numbered);
    let number_left = MARGIN + SWATCH + GAP / 2.0;
    let mut name_left = number_left;
    if has_numbers {
        name_left += font::widest(jobs.iter().map(|&job| names::number(job))) + GAP;
    }
    let room = (COLUMN - MARGIN - facts_width - name_left).max(MIN_NAME_WIDTH);
    let wrap = |&job: &usize| font::wrapped(&names.of_job(job), room, MAX_NAME_LINES);
    let wrapped_names: Vec<_> = jobs.iter().map(wrap).collect();
    let name_width = font::widest(wrapped_names.iter().flatten()).max(font::width("job"));
    let facts_left = name_left + name_width;

    let draw_facts = |sketch: &mut Sketch, texts: &[String; 3], y: f64| {
        let mut right = facts_left;
        for (text, width) in texts.iter().zip(widths) {
            right += width;
            sketch.text(text, (right, y), HPos::Right);
        }
    };
    let mut top = MARGIN + LINE;
    sketch.text("job", (number_left, top - LINE / 2.0), HPos::Left);
    draw_facts(sketch, &HEADINGS.map(String::from), top - LINE / 2.0);
    sketch.hairline(&[(MARGIN, top), (facts_left + facts_width, top)], INK);
    for (row, &job) in jobs.iter().enumerate() {
        let y = top + LINE / 2.0;
        let swatch = Rect::around((MARGIN + SWATCH / 2.0, y), SWATCH, SWATCH);
        sketch.bar(swatch, palette::of_job(job));
        if has_numbers && names.of_job(job) != names::number(job) {
            sketch.text(&names::number(job), (number_left, y), HPos::Left);
        }
        draw_facts(sketch, &rows[row], y);
        let bottom = sketch.lines(&wrapped_names[row], (name_left, top), HPos::Left);
        top = bottom.max(top + LINE);
    }
    top
}
