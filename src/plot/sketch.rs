//! A figure as a list of marks, in units of its own. The origin is at the top left.

use plotters::style::RGBColor;
use plotters::style::text_anchor::HPos;

use super::axis::Axis;
use super::font::{self, LINE};
use super::palette::INK;

/// The width of one column of a paper, in a sketch's units and in centimetres.
pub(super) const COLUMN: f64 = 400.0;
pub(super) const COLUMN_CENTIMETRES: f64 = 8.5;
/// The blank around a figure. It is narrow, as a document adds its own.
pub(super) const MARGIN: f64 = 4.0;
/// The width of outlines and rules: 0.3 points, which any printer still shows.
pub(super) const HAIRLINE: f64 = 0.5;

pub(super) type Point = (f64, f64);

#[derive(Clone, Copy)]
pub(super) struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn sized((left, top): Point, width: f64, height: f64) -> Self {
        Self {
            left,
            top,
            right: left + width,
            bottom: top + height,
        }
    }

    pub fn around((x, y): Point, width: f64, height: f64) -> Self {
        Self::sized((x - width / 2.0, y - height / 2.0), width, height)
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(self) -> Point {
        (
            self.left + self.width() / 2.0,
            self.top + self.height() / 2.0,
        )
    }
}

/// Two axes, along the bottom and the left of a frame.
pub(super) struct Axes {
    pub frame: Rect,
    pub across: Axis,
    pub up: Axis,
}

impl Axes {
    /// Where a pair of values stands in the sketch.
    pub fn place(&self, (x, y): Point) -> Point {
        (
            self.frame.left + self.across.share(x) * self.frame.width(),
            self.frame.bottom - self.up.share(y) * self.frame.height(),
        )
    }
}

pub(super) enum Mark {
    /// One line, with its left end, middle or right end at the point.
    Text(String, Point, HPos),
    /// One line that reads upwards, with its middle at the point.
    UpwardText(String, Point),
    /// A path of this width.
    Line(Vec<Point>, RGBColor, f64),
    Polygon(Vec<Point>, RGBColor),
    Rectangle(Rect, RGBColor),
    /// A circle of this radius, not filled.
    Ring(Point, f64, RGBColor),
    Axes(Axes),
}

/// Marks, each drawn over those before it. A sketch grows to hold its text.
pub(super) struct Sketch {
    pub width: f64,
    pub height: f64,
    pub marks: Vec<Mark>,
}

impl Sketch {
    pub fn new(width: f64) -> Self {
        Self {
            width,
            height: 2.0 * MARGIN,
            marks: Vec::new(),
        }
    }

    pub fn add(&mut self, mark: Mark) {
        self.marks.push(mark);
    }

    /// Adds a line of text, with the middle of its height at `y`.
    pub fn text(&mut self, text: &str, (x, y): Point, anchor: HPos) {
        let right = match anchor {
            HPos::Left => x + font::width(text),
            HPos::Center => x + font::width(text) / 2.0,
            HPos::Right => x,
        };
        self.width = self.width.max(right + MARGIN);
        self.height = self.height.max(y + LINE / 2.0 + MARGIN);
        self.add(Mark::Text(text.into(), (x, y), anchor));
    }

    /// Adds lines of text downwards from `top`, and gives where they end.
    pub fn lines(&mut self, lines: &[String], (x, top): Point, anchor: HPos) -> f64 {
        let mut bottom = top;
        for line in lines {
            self.text(line, (x, bottom + LINE / 2.0), anchor);
            bottom += LINE;
        }
        bottom
    }

    /// Adds centred text across the top, and gives where it ends. Each of its lines wraps alone, so
    /// a long one cannot push out the next.
    pub fn heading(&mut self, text: &str) -> f64 {
        let wrapped = |line| font::wrapped(line, self.width - 2.0 * MARGIN, 3);
        let lines: Vec<String> = text.lines().flat_map(wrapped).collect();
        self.lines(&lines, (self.width / 2.0, MARGIN), HPos::Center)
    }

    pub fn hairline(&mut self, points: &[Point], color: RGBColor) {
        self.add(Mark::Line(points.to_vec(), color, HAIRLINE));
    }

    pub fn outline(&mut self, rect: Rect) {
        let corners = [
            (rect.left, rect.top),
            (rect.right, rect.top),
            (rect.right, rect.bottom),
            (rect.left, rect.bottom),
            (rect.left, rect.top),
        ];
        self.hairline(&corners, INK);
    }

    /// Adds a filled rectangle with an outline.
    pub fn bar(&mut self, rect: Rect, color: RGBColor) {
        self.add(Mark::Rectangle(rect, color));
        self.outline(rect);
    }
}
