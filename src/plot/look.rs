//! How a series is drawn. Looks differ in dashes or markers as well as colour, so they survive greyscale.

use plotters::prelude::*;

use super::canvas::{Canvas, Drawn, INK, PALETTE, Point, tint};

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// The lengths of dashes and gaps, in turn; none for a solid line.
    Line(&'static [f64]),
    Rings,
    Squares,
    Triangles,
    /// The area inside the points.
    Region,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Look {
    color: RGBColor,
    shape: Shape,
}

impl Look {
    pub const GREEDY: Self = Self {
        color: PALETTE[1],
        shape: Shape::Line(&[9.0, 4.0]),
    };
    pub const A2: Self = Self {
        color: PALETTE[4],
        shape: Shape::Line(&[2.0, 3.0]),
    };
    pub const THEOREM4: Self = Self {
        color: PALETTE[0],
        shape: Shape::Line(&[11.0, 3.0, 2.0, 3.0]),
    };
    pub const TIGHT: Self = Self {
        color: PALETTE[2],
        shape: Shape::Line(&[]),
    };
    pub const GUARANTEE: Self = Self {
        color: PALETTE[3],
        shape: Shape::Line(&[5.0, 3.0]),
    };
    pub const GAP: Self = Self {
        color: INK,
        shape: Shape::Region,
    };
    pub const RINGS: Self = Self {
        color: INK,
        shape: Shape::Rings,
    };
    pub const SQUARES: Self = Self {
        color: PALETTE[0],
        shape: Shape::Squares,
    };
    pub const TRIANGLES: Self = Self {
        color: PALETTE[3],
        shape: Shape::Triangles,
    };

    /// The same colour, as markers: a line through one point would not show.
    pub(super) fn for_one_point(self) -> Self {
        let shape = match self.shape {
            Shape::Line(dashes) if dashes.len() == 2 && dashes[0] > 4.0 => Shape::Triangles,
            Shape::Line(dashes) if dashes.len() == 2 => Shape::Rings,
            Shape::Line(_) => Shape::Squares,
            other => other,
        };
        Self { shape, ..self }
    }

    pub(super) fn draw<B: DrawingBackend>(self, canvas: &Canvas<B>, points: &[Point]) -> Drawn<B> {
        let each =
            |mark: &dyn Fn(Point) -> Drawn<B>| points.iter().try_for_each(|point| mark(*point));
        match self.shape {
            Shape::Line(pattern) => dashes(points, pattern)
                .iter()
                .try_for_each(|dash| canvas.line(dash, self.color, 2.0)),
            Shape::Rings => each(&|point| canvas.ring(point, 4.2, self.color)),
            Shape::Squares => each(&|(x, y)| {
                canvas.rectangle(
                    [(x - 3.0, y - 3.0), (x + 3.0, y + 3.0)],
                    self.color.filled(),
                )
            }),
            Shape::Triangles => each(&|(x, y)| {
                canvas.polygon(
                    &[(x, y - 4.4), (x + 4.0, y + 3.0), (x - 4.0, y + 3.0)],
                    self.color,
                )
            }),
            Shape::Region => canvas.polygon(points, tint(self.color, 0.1)),
        }
    }

    /// A sample for the legend, 32 units wide.
    pub(super) fn draw_key<B: DrawingBackend>(self, canvas: &Canvas<B>, (x, y): Point) -> Drawn<B> {
        match self.shape {
            Shape::Line(_) => self.draw(canvas, &[(x, y), (x + 32.0, y)]),
            Shape::Region => self.draw(
                canvas,
                &[
                    (x, y - 6.0),
                    (x + 32.0, y - 6.0),
                    (x + 32.0, y + 6.0),
                    (x, y + 6.0),
                ],
            ),
            _ => self.draw(canvas, &[(x + 16.0, y)]),
        }
    }
}

/// Cuts a path into dashes. plotters' own dashed lines have one length, so no dash-dot.
fn dashes(path: &[Point], pattern: &[f64]) -> Vec<Vec<Point>> {
    let (Some(&start), Some(&first)) = (path.first(), pattern.first()) else {
        return vec![path.to_vec()];
    };
    let (mut pieces, mut piece, mut left) = (Vec::new(), vec![start], first);
    for &target in &path[1..] {
        loop {
            let here = piece[piece.len() - 1];
            let distance = (target.0 - here.0).hypot(target.1 - here.1);
            if distance <= left {
                left -= distance;
                piece.push(target);
                break;
            }
            let cut = (
                here.0 + (target.0 - here.0) * left / distance,
                here.1 + (target.1 - here.1) * left / distance,
            );
            piece.push(cut);
            pieces.push(std::mem::replace(&mut piece, vec![cut]));
            left = pattern[pieces.len() % pattern.len()];
        }
    }
    pieces.into_iter().chain([piece]).step_by(2).collect()
}
