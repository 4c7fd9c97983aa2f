//! Drawing in the figure's own units, whatever the backend and its scale.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub(super) type Point = (f64, f64);
pub(super) type Drawn<B> = Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub(super) const PALETTE: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(213, 94, 0),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(240, 228, 66),
];
pub(super) const INK: RGBColor = RGBColor(25, 25, 25);
pub(super) const RULE: RGBColor = RGBColor(222, 222, 222);

/// The colour, mixed with white.
pub(super) fn tint(RGBColor(red, green, blue): RGBColor, strength: f64) -> RGBColor {
    let mix = |channel: u8| (255.0 - strength * f64::from(255 - channel)) as u8;
    RGBColor(mix(red), mix(green), mix(blue))
}

/// A generous estimate of a text's width at a font size.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    0.5 * size * unicode_width::UnicodeWidthStr::width(text) as f64
}

pub(super) struct Canvas<B: DrawingBackend> {
    pub area: DrawingArea<B, Shift>,
    pub scale: u32,
}

impl<B: DrawingBackend> Canvas<B> {
    pub fn pixels(&self, length: f64) -> i32 {
        (length * f64::from(self.scale)).round() as i32
    }

    fn at(&self, (x, y): Point) -> (i32, i32) {
        (self.pixels(x), self.pixels(y))
    }

    pub fn font(&self, size: f64) -> TextStyle<'static> {
        ("sans-serif", self.pixels(size)).into_font().color(&INK)
    }

    pub fn stroke(&self, color: RGBColor, width: f64) -> ShapeStyle {
        color.stroke_width(self.pixels(width).max(1) as u32)
    }

    pub fn text(&self, text: &str, at: Point, size: f64, anchor: HPos) -> Drawn<B> {
        self.area.draw_text(
            text,
            &self.font(size).pos(Pos::new(anchor, VPos::Center)),
            self.at(at),
        )
    }

    pub fn line(&self, points: &[Point], color: RGBColor, width: f64) -> Drawn<B> {
        let mut pixels: Vec<(i32, i32)> = points.iter().map(|point| self.at(*point)).collect();
        // A thick line with a segment of no length has no direction, which plotters does not survive.
        pixels.dedup();
        if pixels.len() < 2 {
            Ok(())
        } else {
            self.area
                .draw(&PathElement::new(pixels, self.stroke(color, width)))
        }
    }

    pub fn polygon(&self, points: &[Point], color: RGBColor) -> Drawn<B> {
        self.area.draw(&Polygon::new(
            points
                .iter()
                .map(|point| self.at(*point))
                .collect::<Vec<_>>(),
            color.filled(),
        ))
    }

    pub fn rectangle(&self, corners: [Point; 2], style: ShapeStyle) -> Drawn<B> {
        self.area.draw(&Rectangle::new(
            corners.map(|corner| self.at(corner)),
            style,
        ))
    }

    pub fn ring(&self, centre: Point, radius: f64, color: RGBColor) -> Drawn<B> {
        self.area.draw(&Circle::new(
            self.at(centre),
            self.pixels(radius),
            self.stroke(color, 1.2),
        ))
    }
}
