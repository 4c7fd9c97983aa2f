//! Drawing a sketch as SVG, with plotters.

use std::ops::Range;

use itertools::Itertools;
use plotters::coord::Shift;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::{Axis, TICK};
use super::font;
use super::palette::{INK, RULE};
use super::sketch::{Axes, HAIRLINE, Mark, Point, Sketch};

/// plotters works in whole steps, so each of a sketch's units is this many of them.
const STEPS_PER_UNIT: f64 = 4.0;
/// plotters divides a font's size by this when it writes SVG.
const PLOTTERS_FONT_RATIO: f64 = 1.24;
/// A viewer who lacks our font gets one that is no wider.
const FALLBACK_FAMILIES: &str = "Verdana, sans-serif";

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

fn steps(length: f64) -> i32 {
    (length * STEPS_PER_UNIT).round() as i32
}

fn place((x, y): Point) -> (i32, i32) {
    (steps(x), steps(y))
}

fn path(points: &[Point]) -> Vec<(i32, i32)> {
    points.iter().copied().map(place).dedup().collect()
}

fn stroke(color: RGBColor, width: f64) -> ShapeStyle {
    color.stroke_width(steps(width) as u32)
}

fn text_style(anchor: HPos) -> TextStyle<'static> {
    let size = font::SIZE * STEPS_PER_UNIT * PLOTTERS_FONT_RATIO;
    let style = ("sans-serif", size).into_font().color(&INK);
    style.pos(Pos::new(anchor, VPos::Center))
}

/// SVG takes a line to run from left to right, which would put the digits and punctuation of a
/// Hebrew or Arabic name at its wrong end. In an isolate, the first letter sets the direction.
fn isolated(text: &str) -> String {
    let is_right_to_left =
        |c| matches!(c, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}');
    if text.chars().any(is_right_to_left) {
        format!("\u{2068}{text}\u{2069}")
    } else {
        text.into()
    }
}

/// An axis as plotters takes it. Its ticks are ours, which were chosen so that their labels fit.
struct Ticked<'a>(&'a Axis);

impl Ranged for Ticked<'_> {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        start + (self.0.share(*value) * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            return Vec::new();
        }
        self.0.ticks.iter().map(|tick| tick.value).collect()
    }

    fn range(&self) -> Range<f64> {
        self.0.range.clone()
    }
}

fn draw_axes(area: &Area, axes: &Axes) -> Drawn {
    // All that is left of the frame or below it is room for the ticks' labels.
    let frame = axes.frame;
    let below = steps(font::LINE);
    let size = (steps(frame.right), steps(frame.height()) + below);
    let area = area.clone().shrink(place((0.0, frame.top)), size);
    let mut chart = ChartBuilder::on(&area)
        .y_label_area_size(steps(frame.left))
        .x_label_area_size(below)
        .build_cartesian_2d(Ticked(&axes.across), Ticked(&axes.up))?;
    chart
        .configure_mesh()
        .bold_line_style(stroke(RULE, HAIRLINE))
        .axis_style(stroke(INK, 2.0 * HAIRLINE))
        .set_all_tick_mark_size(steps(TICK))
        .label_style(text_style(HPos::Center))
        .x_label_formatter(&|x| axes.across.label(*x))
        .y_label_formatter(&|y| axes.up.label(*y))
        .draw()
}

fn draw_mark(area: &Area, mark: &Mark) -> Drawn {
    match mark {
        Mark::Text(text, at, anchor) => {
            area.draw_text(&isolated(text), &text_style(*anchor), place(*at))
        }
        Mark::UpwardText(text, at) => {
            let style = text_style(HPos::Center).transform(FontTransform::Rotate270);
            area.draw_text(text, &style, place(*at))
        }
        Mark::Line(points, color, width) => {
            area.draw(&PathElement::new(path(points), stroke(*color, *width)))
        }
        Mark::Polygon(points, color) => area.draw(&Polygon::new(path(points), color.filled())),
        Mark::Rectangle(rect, color) => {
            let corners = [(rect.left, rect.top), (rect.right, rect.bottom)];
            area.draw(&Rectangle::new(corners.map(place), color.filled()))
        }
        Mark::Ring(centre, radius, color) => {
            let style = stroke(*color, 2.0 * HAIRLINE);
            area.draw(&Circle::new(place(*centre), steps(*radius), style))
        }
        Mark::Axes(axes) => draw_axes(area, axes),
    }
}

/// The sketch as an SVG document that is shown with `zoom` pixels to the unit.
pub(super) fn svg(sketch: &Sketch, zoom: f64) -> Drawn<String> {
    let width = steps(sketch.width) as u32;
    let height = steps(sketch.height) as u32;
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (width, height)).into_drawing_area();
    area.fill(&WHITE)?;
    for mark in &sketch.marks {
        draw_mark(&area, mark)?;
    }
    area.present()?;
    drop(area);

    // The root gets the size to show, and the font that plotters repeats on each element.
    // Text is centred in ems, since viewers disagree on the height of an ex.
    // No user's text can match these patterns, as its quotation marks are escaped.
    let font_size = format!(r#"font-size="{}""#, font::SIZE * STEPS_PER_UNIT);
    let pixels = |steps: u32| f64::from(steps) * zoom / STEPS_PER_UNIT;
    let root = format!(
        r#"width="{}" height="{}" font-family="{}, {FALLBACK_FAMILIES}" {font_size}"#,
        pixels(width),
        pixels(height),
        font::FAMILY,
    );
    Ok(svg
        .replace(&format!(r#" font-family="sans-serif" {font_size}"#), "")
        .replace(r#" opacity="1""#, "")
        .replace(r#"dy="0.5ex""#, r#"dy="0.32em""#)
        .replacen(&format!(r#"width="{width}" height="{height}""#), &root, 1))
}
