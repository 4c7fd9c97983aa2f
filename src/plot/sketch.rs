//! Free drawings without axes: a list of marks.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::canvas::{Canvas, Drawn, INK, Point};

pub(super) const FONT: f64 = 15.0;

pub(super) enum Mark {
    Text(String, Point, HPos),
    Line(Vec<Point>, RGBColor),
    /// Filled, with a thin outline.
    Bar([Point; 2], RGBColor),
}

pub(super) struct Sketch {
    pub size: (u32, u32),
    pub marks: Vec<Mark>,
}

impl Sketch {
    pub fn draw<B: DrawingBackend>(&self, canvas: &Canvas<B>) -> Drawn<B> {
        self.marks.iter().try_for_each(|mark| match mark {
            Mark::Text(text, at, anchor) => canvas.text(text, *at, FONT, *anchor),
            Mark::Line(points, color) => canvas.line(points, *color, 1.0),
            Mark::Bar(corners, color) => canvas
                .rectangle(*corners, color.filled())
                .and(canvas.rectangle(*corners, canvas.stroke(INK, 0.6))),
        })
    }
}
