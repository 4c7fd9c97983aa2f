//! How a series is drawn. Looks differ in shape as well as colour, so they survive greyscale.

use plotters::style::RGBColor;

use super::palette::{BLUE, GREEN, INK, ORANGE, PURPLE, SKY, VERMILION, tint};
use super::sketch::{Axes, Mark, Point, Rect, Sketch};

/// The width of a look's sample in a legend: enough for one whole dash-dot and a dash.
pub(super) const SAMPLE_WIDTH: f64 = 26.0;
/// About one point in print.
const LINE_WIDTH: f64 = 1.75;
/// Markers are about as high as a small letter.
const MARKER_RADIUS: f64 = 3.25;
/// A bar's share of the distance to the next whole number, and the least width that still shows.
const BAR_SHARE: f64 = 0.8;
const MIN_BAR_WIDTH: f64 = 1.25;

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// The lengths of dashes and gaps, in turn; none for a solid line.
    Line(&'static [f64]),
    Markers(Marker),
    /// The area inside the points.
    Region,
    /// A bar from 0 up to each point.
    Bars,
}

#[derive(Clone, Copy, PartialEq)]
enum Marker {
    Ring,
    Square,
    Triangle,
}

const SOLID: Shape = Shape::Line(&[]);
const DOTS: Shape = Shape::Line(&[2.0, 2.5]);
const SHORT_DASHES: Shape = Shape::Line(&[4.5, 2.5]);
const LONG_DASHES: Shape = Shape::Line(&[8.0, 3.5]);
const DASH_DOTS: Shape = Shape::Line(&[9.0, 2.5, 2.0, 2.5]);

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Look {
    color: RGBColor,
    shape: Shape,
}

impl Look {
    pub const GREEDY: Self = Self::new(ORANGE, LONG_DASHES);
    pub const A2: Self = Self::new(PURPLE, DOTS);
    pub const THEOREM4: Self = Self::new(BLUE, DASH_DOTS);
    pub const TIGHT: Self = Self::new(GREEN, SOLID);
    pub const TIGHT_MARKERS: Self = Self::new(GREEN, Shape::Markers(Marker::Triangle));
    pub const GUARANTEE: Self = Self::new(VERMILION, SHORT_DASHES);
    pub const SPREAD_CEILING: Self = Self::new(INK, DOTS);
    pub const SPREAD_GREEDY: Self = Self::new(SKY, SHORT_DASHES);
    pub const EXACT: Self = Self::new(BLUE, SOLID);
    pub const GAP: Self = Self::new(INK, Shape::Region);
    pub const RINGS: Self = Self::new(INK, Shape::Markers(Marker::Ring));
    pub const SQUARES: Self = Self::new(BLUE, Shape::Markers(Marker::Square));
    pub const ALGORITHM_BARS: Self = Self::new(BLUE, Shape::Bars);
    pub const ADVERSARY_BARS: Self = Self::new(VERMILION, Shape::Bars);

    const fn new(color: RGBColor, shape: Shape) -> Self {
        Self { color, shape }
    }

    /// A solid line, markers and a dashed line for the algorithm at this position in a list.
    pub(super) fn of_algorithm(position: usize) -> [Self; 3] {
        let colors = [ORANGE, GREEN, BLUE, VERMILION, PURPLE, SKY, INK];
        let markers = [Marker::Triangle, Marker::Square, Marker::Ring];
        let dashes = [LONG_DASHES, SHORT_DASHES, DOTS, DASH_DOTS];
        let marker = Shape::Markers(markers[position % markers.len()]);
        let shapes = [SOLID, marker, dashes[position % dashes.len()]];
        shapes.map(|shape| Self::new(colors[position % colors.len()], shape))
    }

    /// The same colour, as markers: a line through one point would not show.
    pub(super) fn for_one_point(self) -> Self {
        let marker = match self.shape {
            DOTS => Marker::Ring,
            SHORT_DASHES | LONG_DASHES => Marker::Triangle,
            Shape::Line(_) => Marker::Square,
            _ => return self,
        };
        Self::new(self.color, Shape::Markers(marker))
    }

    /// The marks for pairs of values on these axes.
    pub(super) fn marks(self, axes: &Axes, values: &[Point]) -> Vec<Mark> {
        let points: Vec<Point> = values.iter().map(|pair| axes.place(*pair)).collect();
        match self.shape {
            Shape::Line(pattern) => self.line(&points, pattern),
            Shape::Markers(marker) => points.iter().map(|at| self.marker(marker, *at)).collect(),
            Shape::Region => vec![Mark::Polygon(points, self.shade())],
            Shape::Bars => points.iter().map(|top| self.bar(axes, *top)).collect(),
        }
    }

    /// Draws a sample for the legend, from this point to the right.
    pub(super) fn draw_sample(self, sketch: &mut Sketch, (x, y): Point) {
        let middle = (x + SAMPLE_WIDTH / 2.0, y);
        let swatch = Rect::around(middle, SAMPLE_WIDTH, 10.0);
        match self.shape {
            Shape::Line(pattern) => {
                let ends = [(x, y), (x + SAMPLE_WIDTH, y)];
                sketch.marks.extend(self.line(&ends, pattern));
            }
            Shape::Markers(marker) => sketch.add(self.marker(marker, middle)),
            Shape::Region => sketch.add(Mark::Rectangle(swatch, self.shade())),
            Shape::Bars => sketch.add(Mark::Rectangle(swatch, self.color)),
        }
    }

    fn shade(self) -> RGBColor {
        tint(self.color, 0.1)
    }

    fn line(self, points: &[Point], pattern: &[f64]) -> Vec<Mark> {
        let stroke = |dash| Mark::Line(dash, self.color, LINE_WIDTH);
        dashes(points, pattern).into_iter().map(stroke).collect()
    }

    fn marker(self, marker: Marker, (x, y): Point) -> Mark {
        let radius = MARKER_RADIUS;
        match marker {
            Marker::Ring => Mark::Ring((x, y), radius, self.color),
            Marker::Square => {
                // It just fits in a ring, so that both show where they coincide.
                let side = 1.4 * radius;
                Mark::Rectangle(Rect::around((x, y), side, side), self.color)
            }
            Marker::Triangle => {
                let base = y + 0.7 * radius;
                let corners = vec![(x, y - radius), (x + radius, base), (x - radius, base)];
                Mark::Polygon(corners, self.color)
            }
        }
    }

    fn bar(self, axes: &Axes, (x, top): Point) -> Mark {
        let range = &axes.across.range;
        let unit = axes.frame.width() / (range.end - range.start);
        let width = (BAR_SHARE * unit).max(MIN_BAR_WIDTH);
        let rect = Rect::sized((x - width / 2.0, top), width, axes.frame.bottom - top);
        Mark::Rectangle(rect, self.color)
    }
}

/// Cuts a path into dashes. plotters' own dashed lines have one length, so no dash-dot.
fn dashes(path: &[Point], pattern: &[f64]) -> Vec<Vec<Point>> {
    if path.is_empty() || pattern.is_empty() {
        return vec![path.to_vec()];
    }
    // The path is cut into pieces, which are dashes and gaps in turn.
    let mut pieces = Vec::new();
    let mut here = path[0];
    let mut piece = vec![here];
    let mut to_next_cut = pattern[0];
    for &target in &path[1..] {
        while distance(here, target) > to_next_cut {
            here = towards(here, target, to_next_cut);
            piece.push(here);
            pieces.push(piece);
            piece = vec![here];
            to_next_cut = pattern[pieces.len() % pattern.len()];
        }
        to_next_cut -= distance(here, target);
        here = target;
        piece.push(here);
    }
    pieces.push(piece);
    pieces.into_iter().step_by(2).collect()
}

/// Not by `hypot`, which may round differently on another machine.
fn distance(from: Point, to: Point) -> f64 {
    let across = to.0 - from.0;
    let down = to.1 - from.1;
    (across * across + down * down).sqrt()
}

/// The point at this length along the way.
fn towards(from: Point, to: Point, length: f64) -> Point {
    let share = length / distance(from, to);
    (
        from.0 + share * (to.0 - from.0),
        from.1 + share * (to.1 - from.1),
    )
}
