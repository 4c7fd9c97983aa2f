//! Forests drawn along a time axis, with a row for each history.

use itertools::Itertools;
use plotters::style::RGBColor;
use plotters::style::text_anchor::HPos;

use super::Figure;
use super::font::{self, LINE};
use super::notation::{beta_equation, typeset};
use super::palette::{BLUE, INK, ORANGE, VERMILION, tint};
use super::sketch::{COLUMN, MARGIN, Mark, Point, Rect, Sketch};
use crate::certificate::ForestCertificate;
use crate::certificate::forest::{Node, Release};
use crate::number::{Rounding, decimal, to_float};
use crate::text::{Excerpt, excerpts};

/// The most nodes that are drawn, if they fit on a page: two columns wide, and 21 cm high.
const MAX_NODES: usize = 40;
const PAGE_WIDTH: f64 = 2.0 * COLUMN;
const PAGE_HEIGHT: f64 = 2.5 * COLUMN;
/// A narrower step would not hold a job's label, so the figure grows instead.
const MIN_STEP_WIDTH: f64 = 31.0;
const MAX_STEP_WIDTH: f64 = 64.0;
/// The jobs of one node that get a label.
const MAX_LABELS: usize = 2;
const VALUE_DIGITS: usize = 4;
/// A row has its jobs on its line, their values above, and its ends and restarts below.
const ROW_HEIGHT: f64 = 2.9 * LINE;
/// The side of the mark of the heaviest end or restart, and of the lightest. Areas go with weights.
const MAX_SIDE: f64 = 12.0;
const MIN_SIDE: f64 = 2.5;
const GAP: f64 = 5.0;

struct Scale {
    step_width: f64,
    heaviest: f64,
}

impl Scale {
    fn x(&self, time: u64) -> f64 {
        MARGIN + (time as f64 + 0.5) * self.step_width
    }

    fn side(&self, weight: f64) -> f64 {
        (MAX_SIDE * (weight / self.heaviest).sqrt()).max(MIN_SIDE)
    }
}

/// The weight of a node's ends, and that of its restarts.
fn weights(node: &Node) -> [f64; 2] {
    [
        node.ends.iter().map(|it| to_float(&it.weight)).sum(),
        node.restarts.iter().map(|it| to_float(&it.weight)).sum(),
    ]
}

pub(super) fn figure(certificate: &ForestCertificate, finding: &str) -> Figure {
    let fits = |sketch: &Sketch| sketch.width <= PAGE_WIDTH && sketch.height <= PAGE_HEIGHT;
    let mut nodes = MAX_NODES;
    loop {
        let sketch = heaviest(certificate, nodes, finding);
        if fits(&sketch) || nodes == 1 {
            return sketch.into();
        }
        nodes -= 1;
    }
}

/// Draws so many of the heaviest nodes.
fn heaviest(certificate: &ForestCertificate, nodes: usize, finding: &str) -> Sketch {
    let excerpts = excerpts(certificate, nodes);
    let times = excerpts
        .iter()
        .flat_map(|it| it.order.iter().map(|&node| it.times[node]));
    let steps = times.max().unwrap_or(0) + 1;
    let to_fill_a_column = (COLUMN - 2.0 * MARGIN) / steps as f64;
    let wanted = excerpts
        .iter()
        .map(width_for_labels)
        .fold(to_fill_a_column, f64::max);
    let step_width = wanted.clamp(MIN_STEP_WIDTH, MAX_STEP_WIDTH);
    let all_weights = certificate.nodes().flat_map(weights);
    let scale = Scale {
        step_width,
        heaviest: all_weights.fold(f64::MIN_POSITIVE, f64::max),
    };
    let mut sketch = Sketch::new(COLUMN.max(scale.x(steps - 1) + step_width / 2.0 + MARGIN));
    let spread = certificate
        .spread()
        .map(|it| decimal(&it, VALUE_DIGITS, Rounding::Up));
    let spread = spread.map_or(String::new(), |it| format!(", spread {}", typeset(&it)));
    let mut top = sketch.heading(&format!(
        "Lengths {}, {}, against {}{spread}\n{finding}",
        certificate.lengths(),
        beta_equation(certificate.beta()),
        certificate.benchmark()
    ));
    for (index, excerpt) in excerpts.iter().enumerate() {
        if !excerpt.order.is_empty() {
            let title = font::wrapped(&excerpt.title(index), sketch.width - 2.0 * MARGIN, 1);
            top = sketch.lines(&title, (MARGIN, top + GAP), HPos::Left);
            top = draw_forest(&mut sketch, excerpt, &scale, top);
        }
    }
    sketch.hairline(&[(MARGIN, top), (sketch.width - MARGIN, top)], INK);
    for time in 0..steps {
        sketch.text(
            &time.to_string(),
            (scale.x(time), top + LINE / 2.0 + 1.0),
            HPos::Center,
        );
    }
    let mut label = "time; a mark's area is its weight".to_string();
    if certificate.node_count() > nodes {
        label += &format!("; {nodes} of {} nodes", certificate.node_count());
    }
    top = sketch.lines(&[label], (sketch.width / 2.0, top + LINE), HPos::Center);
    draw_legend(&mut sketch, top + GAP);
    sketch
}

/// Gives where the forest ends.
fn draw_forest(sketch: &mut Sketch, excerpt: &Excerpt, scale: &Scale, top: f64) -> f64 {
    let mut points: Vec<Point> = vec![(0.0, 0.0); excerpt.forest.nodes.len()];
    let mut bottom = top;
    for &index in &excerpt.order {
        let parent = excerpt.forest.nodes[index].parent;
        if parent.is_none() || excerpt.siblings(index)[0] != index {
            bottom += ROW_HEIGHT;
        }
        let (x, y) = (scale.x(excerpt.times[index]), bottom - ROW_HEIGHT / 2.0);
        points[index] = (x, y);
        if let Some((parent_x, parent_y)) = parent.map(|parent| points[parent]) {
            // A fork leaves just after its parent, which keeps it clear of the labels.
            let fork = parent_x + 0.3 * scale.step_width;
            let path = [(parent_x, parent_y), (fork, parent_y), (fork, y), (x, y)];
            sketch.hairline(&path, INK);
        }
    }
    for row in excerpt.order.chunk_by(|&a, &b| points[a].1 == points[b].1) {
        let mut free = MARGIN;
        for &index in row {
            let node = &excerpt.forest.nodes[index];
            draw_node(sketch, node, points[index], scale);
            free = draw_values(sketch, node, points[index], free);
        }
    }
    bottom
}

fn draw_node(sketch: &mut Sketch, node: &Node, (x, y): Point, scale: &Scale) {
    let jobs = &node.jobs[..node.jobs.len().min(MAX_LABELS)];
    for (at, job) in jobs.iter().enumerate() {
        let offset = (at as f64 - (jobs.len() - 1) as f64 / 2.0) * (LINE + 1.0);
        draw_job(sketch, job, (x + offset, y));
    }
    if jobs.is_empty() {
        sketch.hairline(&[(x, y - 2.0), (x, y + 2.0)], INK);
    }
    let [ends, restarts] = weights(node);
    let shift = if ends > 0.0 && restarts > 0.0 {
        MAX_SIDE / 2.0
    } else {
        0.0
    };
    if ends > 0.0 {
        draw_end(sketch, (x - shift, y + LINE - 1.0), scale.side(ends));
    }
    if restarts > 0.0 {
        draw_restart(sketch, (x + shift, y + LINE - 1.0), scale.side(restarts));
    }
}

/// The values of a node's jobs.
fn label(node: &Node) -> String {
    let value = |job: &Release| typeset(&decimal(&job.value, VALUE_DIGITS, Rounding::Nearest));
    let more = (node.jobs.len() > MAX_LABELS).then(|| "…".to_string());
    node.jobs
        .iter()
        .take(MAX_LABELS)
        .map(value)
        .chain(more)
        .join(", ")
}

/// The width of a step that keeps each label clear of its parent's.
fn width_for_labels(excerpt: &Excerpt) -> f64 {
    let nodes = &excerpt.forest.nodes;
    let width = |node: usize| font::width(&label(&nodes[node]));
    let between = |&node: &usize| Some((width(node) + width(nodes[node].parent?)) / 2.0 + GAP);
    excerpt.order.iter().filter_map(between).fold(0.0, f64::max)
}

/// Writes the jobs' values above them, but not left of `free`. Gives where the next may begin.
fn draw_values(sketch: &mut Sketch, node: &Node, (x, y): Point, free: f64) -> f64 {
    if node.jobs.is_empty() {
        return free;
    }
    let label = label(node);
    let left = free.max(x - font::width(&label) / 2.0);
    sketch.text(&label, (left, y - LINE + 1.0), HPos::Left);
    left + font::width(&label) + GAP
}

fn color(endless: bool) -> RGBColor {
    if endless {
        tint(ORANGE, 0.8)
    } else {
        tint(BLUE, 0.15)
    }
}

fn draw_job(sketch: &mut Sketch, job: &Release, centre: Point) {
    let length = job.length.to_string();
    let width = (font::width(&length) + 2.0).max(LINE);
    sketch.bar(Rect::around(centre, width, LINE - 2.0), color(job.endless));
    sketch.text(&length, centre, HPos::Center);
}

fn draw_end(sketch: &mut Sketch, centre: Point, side: f64) {
    sketch.add(Mark::Rectangle(Rect::around(centre, side, side), INK));
}

fn draw_restart(sketch: &mut Sketch, centre: Point, side: f64) {
    sketch.add(Mark::Ring(centre, side / 2.0, VERMILION));
}

fn draw_legend(sketch: &mut Sketch, top: f64) {
    let [left, right] = [MARGIN + LINE / 2.0, COLUMN * 0.62];
    let [first, second] = [top + LINE / 2.0, top + 1.5 * LINE + 1.0];
    sketch.bar(Rect::around((left, first), LINE, LINE - 2.0), color(false));
    sketch.bar(Rect::around((left, second), LINE, LINE - 2.0), color(true));
    draw_end(sketch, (right, first), MAX_SIDE / 2.0);
    draw_restart(sketch, (right, second), MAX_SIDE * 0.75);
    for (text, x, y) in [
        ("a job's length, below its value", left, first),
        ("endless such jobs", left, second),
        ("ends and floods", right, first),
        ("restarts", right, second),
    ] {
        sketch.text(text, (x + LINE / 2.0 + GAP, y), HPos::Left);
    }
}
