//! The figure of a simulation: each algorithm's share against the load, above its guarantee.

use itertools::Itertools;

use super::notation::beta_equation;
use super::sketch::COLUMN;
use super::{Chart, Figure, Look, Series, font};
use crate::error::{Result, printable};
use crate::simulate::{Outcome, Row};

/// What the legend leaves for a label.
const LABEL_ROOM: f64 = 0.85 * COLUMN;
/// More markers than this would hide the curve that they lie on.
const MAX_MARKERS: usize = 20;
/// A guarantee's line reaches past the loads by this share of them, so that it shows at one load.
const OVERHANG: f64 = 0.02;

/// One algorithm's rows, from left to right.
struct Course<'a> {
    position: usize,
    name: String,
    rows: Vec<&'a Row>,
}

fn courses(outcome: &Outcome, name: impl Fn(usize, &str) -> String) -> Vec<Course<'_>> {
    let algorithms = outcome.rows.iter().map(|row| &row.algorithm).unique();
    let course = |(position, algorithm): (usize, &String)| {
        let rows = outcome
            .rows
            .iter()
            .filter(|row| row.algorithm == *algorithm);
        Course {
            position,
            name: name(position, &printable(algorithm)),
            rows: rows.sorted_by(|a, b| a.load.total_cmp(&b.load)).collect(),
        }
    };
    algorithms.enumerate().map(course).collect()
}

fn label(text: &str) -> String {
    font::wrapped(text, LABEL_ROOM, 1).concat()
}

/// A line that stays one even where it is upright or a single point.
fn line(look: Look, points: impl IntoIterator<Item = (f64, f64)>) -> Series {
    Series {
        label: String::new(),
        look,
        points: points.into_iter().collect(),
    }
}

/// A line through the shares, with markers on it and a stroke for each marker's interval.
fn shares(course: &Course) -> Vec<Series> {
    let [solid, markers, _] = Look::of_algorithm(course.position);
    let point = |row: &&Row| (row.load, row.share);
    let marked = course
        .rows
        .iter()
        .step_by(course.rows.len().div_ceil(MAX_MARKERS));
    let mut series = vec![line(solid, course.rows.iter().map(point))];
    for row in marked.clone() {
        series.push(line(solid, [(row.load, row.low), (row.load, row.high)]));
    }
    series.push(Series::new(label(&course.name), markers, marked.map(point)));
    series
}

/// A level for each guarantee. Algorithms with the same one share it.
fn guarantees(courses: &[Course]) -> Vec<Series> {
    let guarantee = |course: &Course| course.rows[0].guarantee;
    let mut series = Vec::new();
    for first in courses
        .iter()
        .unique_by(|course| guarantee(course).map(f64::to_bits))
    {
        let Some(ratio) = guarantee(first) else {
            continue;
        };
        let keepers = courses
            .iter()
            .filter(|course| guarantee(course) == Some(ratio));
        let names = keepers.map(|course| &course.name).join(", ");
        let (left, right) = (first.rows[0].load, first.rows[first.rows.len() - 1].load);
        let ends = [
            (left * (1.0 - OVERHANG), ratio),
            (right * (1.0 + OVERHANG), ratio),
        ];
        let [_, _, dashed] = Look::of_algorithm(first.position);
        series.push(Series::new(
            label(&format!("guarantee of {names}")),
            dashed,
            ends,
        ));
    }
    series
}

fn chart(outcome: &Outcome, name: impl Fn(usize, &str) -> String) -> Chart {
    let courses = courses(outcome, name);
    let mut series = courses.iter().flat_map(shares).collect_vec();
    series.extend(guarantees(&courses));
    let Outcome { mix, values, .. } = outcome;
    let beta = beta_equation(&outcome.beta);
    Chart {
        x_label: "load",
        y_label: "estimated share of opt",
        y_range: None,
        ..Chart::of_ratios(format!("Lengths {mix}, {beta}, values {values}"), series)
    }
}

impl Figure {
    /// Each algorithm's share against the load, with its 95% intervals and its guarantee.
    pub fn shares(outcome: &Outcome) -> Result<Self> {
        let figure = Self::charts(vec![chart(outcome, |_, name| name.into())]);
        if outcome
            .rows
            .iter()
            .all(|row| font::covers(&printable(&row.algorithm)))
        {
            return Ok(figure);
        }
        let drawable = |position: usize, name: &str| {
            if font::covers(name) {
                name.into()
            } else {
                format!("algorithm {}", position + 1)
            }
        };
        let warning = "the built-in font cannot draw an algorithm's name; \
                       PDF and PNG show its number instead";
        Ok(figure.with_substitute(Self::charts(vec![chart(outcome, drawable)]), warning.into()))
    }
}
