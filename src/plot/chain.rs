//! A chain as an arc diagram, with each node's numbers beside it.

use std::f64::consts::PI;

use plotters::style::RGBColor;
use plotters::style::text_anchor::HPos;

use super::Figure;
use super::font::{self, LINE};
use super::notation::{beta_equation, typeset};
use super::palette::{BLUE, INK, VERMILION};
use super::sketch::{COLUMN, HAIRLINE, MARGIN, Mark, Point, Sketch};
use crate::certificate::ChainCertificate;
use crate::certificate::chain::{Node, lengths_in_use};
use crate::number::{Rational, Rounding, decimal, to_float};

/// More nodes do not fit on half a page, nor more pays in a column.
const MAX_NODES: usize = 20;
const MAX_PAYS: usize = 4;
const DIGITS: usize = 3;
const ROW_HEIGHT: f64 = 2.0 * LINE;
const NODE_RADIUS: f64 = 10.0;
/// How far the shortest and the longest arc swing out from their nodes.
const MIN_SWING: f64 = 14.0;
const MAX_SWING: f64 = 44.0;
/// Arcs down the page have the room left of the nodes, and arcs back up that on the right.
const NODES_AT: f64 = MARGIN + MAX_SWING + NODE_RADIUS;
const TABLE_AT: f64 = NODES_AT + NODE_RADIUS + MAX_SWING;
const ARC_SEGMENTS: usize = 32;
/// The width of an arrow that is certain, and the length of any arrow's head.
const FULL_WIDTH: f64 = 2.5;
const HEAD: f64 = 6.5;
const GAP: f64 = 8.0;

pub(super) fn figure(certificate: &ChainCertificate, finding: &str) -> Figure {
    let all = &certificate.nodes;
    let nodes = &all[..all.len().min(MAX_NODES)];
    let lengths = lengths_in_use(all);
    let paid: Vec<u64> = lengths.iter().copied().take(MAX_PAYS).collect();

    let columns = columns(nodes, &paid);
    let needed: f64 = columns.iter().map(|cells| GAP + font::widest(cells)).sum();
    let mut sketch = Sketch::new(COLUMN.max(TABLE_AT + needed + MARGIN));
    let top = sketch.heading(&format!(
        "Lengths {}, {}, against {}\n{finding}",
        certificate.lengths(),
        beta_equation(certificate.beta()),
        certificate.benchmark()
    ));
    let rows = Rows {
        header: top + LINE,
        count: nodes.len(),
    };
    draw_arrows(&mut sketch, nodes, &rows);
    draw_nodes(&mut sketch, &rows);
    draw_table(&mut sketch, &columns, &rows);

    let mut notes = vec!["an arrow's width is its probability".to_string()];
    if nodes.len() < all.len() {
        notes.push(format!("{} of {} nodes", nodes.len(), all.len()));
    }
    if paid.len() < lengths.len() {
        notes.push(format!("{} of {} pays", paid.len(), lengths.len()));
    }
    let bottom = rows.y(nodes.len()) - LINE / 2.0;
    sketch.lines(&notes, (sketch.width / 2.0, bottom), HPos::Center);
    sketch.into()
}

/// The heights of the table's header and of the nodes below it.
struct Rows {
    header: f64,
    count: usize,
}

impl Rows {
    fn y(&self, node: usize) -> f64 {
        self.header + (node as f64 + 0.8) * ROW_HEIGHT
    }
}

fn draw_nodes(sketch: &mut Sketch, rows: &Rows) {
    sketch.text("node", (NODES_AT, rows.header), HPos::Center);
    for node in 0..rows.count {
        let centre = (NODES_AT, rows.y(node));
        sketch.add(Mark::Ring(centre, NODE_RADIUS, INK));
        sketch.text(&node.to_string(), centre, HPos::Center);
    }
}

/// Each column's cells, with its heading first.
fn columns(nodes: &[Node], paid: &[u64]) -> Vec<Vec<String>> {
    let rounded = |number: &Rational| typeset(&decimal(number, DIGITS, Rounding::Nearest));
    let column = |heading: &str, cell: &dyn Fn(&Node) -> String| {
        let cells = nodes.iter().map(cell);
        std::iter::once(heading.into()).chain(cells).collect()
    };
    let mut columns = vec![
        column("length", &|node| node.length.to_string()),
        column("rent", &|node| rounded(&node.rent)),
    ];
    for length in paid {
        let pay = |node: &Node| node.pays.get(length).map(rounded).unwrap_or_default();
        columns.push(column(&format!("pay of {length}"), &pay));
    }
    columns
}

/// Spreads the columns over the room that the arcs leave.
fn draw_table(sketch: &mut Sketch, columns: &[Vec<String>], rows: &Rows) {
    let mut right = TABLE_AT;
    let needed: f64 = columns.iter().map(font::widest).sum();
    let gap = (sketch.width - MARGIN - right - needed) / columns.len() as f64;
    for cells in columns {
        right += gap + font::widest(cells);
        sketch.text(&cells[0], (right, rows.header), HPos::Right);
        for (node, cell) in cells[1..].iter().enumerate() {
            sketch.text(cell, (right, rows.y(node)), HPos::Right);
        }
    }
    let rule = rows.header + LINE / 2.0 + 1.0;
    sketch.hairline(&[(MARGIN, rule), (right, rule)], INK);
}

fn draw_arrows(sketch: &mut Sketch, nodes: &[Node], rows: &Rows) {
    for (from, node) in nodes.iter().enumerate() {
        for (probability, to) in node.successors().filter(|(_, to)| *to < rows.count) {
            let width = (FULL_WIDTH * to_float(probability)).clamp(HAIRLINE, FULL_WIDTH);
            let color = if *to > from { BLUE } else { VERMILION };
            draw_arrow(sketch, path(from, *to, rows), color, width);
        }
    }
}

/// A straight line to the node just below, and half an ellipse to any other.
fn path(from: usize, to: usize, rows: &Rows) -> Vec<Point> {
    let (start, end) = (rows.y(from), rows.y(to));
    if to == from + 1 {
        return vec![
            (NODES_AT, start + NODE_RADIUS),
            (NODES_AT, end - NODE_RADIUS),
        ];
    }
    let side = if to > from { -1.0 } else { 1.0 };
    let reach = from.abs_diff(to) as f64 / rows.count as f64;
    let swing = MIN_SWING + reach * (MAX_SWING - MIN_SWING);
    // Arcs leave a node a little apart from where they reach it, which also opens a loop.
    let shift = if to == from { 0.5 } else { -0.35 * side } * NODE_RADIUS;
    let (start, end) = (start + shift, end - shift);
    let point = |segment: usize| {
        let (sine, cosine) = libm::sincos(PI * segment as f64 / ARC_SEGMENTS as f64);
        let x = NODES_AT + side * (NODE_RADIUS + swing * sine);
        (x, start + (end - start) * (1.0 - cosine) / 2.0)
    };
    (0..=ARC_SEGMENTS).map(point).collect()
}

/// The head takes the place of the path's last stretch.
fn draw_arrow(sketch: &mut Sketch, mut path: Vec<Point>, color: RGBColor, width: f64) {
    let tip = path[path.len() - 1];
    let distance = |(x, y): Point| libm::hypot(x - tip.0, y - tip.1);
    let before_head = path.iter().rposition(|point| distance(*point) >= HEAD);
    path.truncate(before_head.unwrap_or(0) + 1);
    let last = path[path.len() - 1];
    let share = HEAD / distance(last);
    let (across, down) = (share * (last.0 - tip.0), share * (last.1 - tip.1));
    let base = (tip.0 + across, tip.1 + down);
    path.push(base);
    sketch.add(Mark::Line(path, color, width));
    let corner = |side: f64| (base.0 + side * down, base.1 - side * across);
    sketch.add(Mark::Polygon(vec![tip, corner(0.5), corner(-0.5)], color));
}
