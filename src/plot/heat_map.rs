//! A matrix as shaded cells, beside the scale of its shades.

use nalgebra::DMatrix;
use plotters::style::RGBColor;
use plotters::style::text_anchor::HPos;

use super::Figure;
use super::axis::{Axis, TICK, range_around};
use super::font::{self, LINE};
use super::palette::{BLUE, INK, tint};
use super::sketch::{COLUMN, MARGIN, Mark, Rect, Sketch};

/// The darkest shade, on which black text is still easy to read.
const DARKEST: f64 = 0.7;
/// The scale's width, and its number of shades: enough to look smooth.
const SCALE_WIDTH: f64 = 10.0;
const SCALE_SHADES: usize = 32;
/// The room to the right of the cells: a blank, the scale, and labels of up to five digits.
const SCALE_ROOM: f64 = 66.0;
/// The blank between the parts.
const GAP: f64 = 6.0;

/// The rows or the columns of a heat map.
pub(crate) struct Side {
    pub title: &'static str,
    pub labels: Vec<String>,
}

/// A matrix of finite values, with its first row at the top.
pub(crate) struct HeatMap {
    pub title: String,
    pub rows: Side,
    pub columns: Side,
    pub values: DMatrix<f64>,
    /// What to write in each cell. It is left out unless all of it fits.
    pub texts: DMatrix<String>,
}

impl Side {
    /// The labels that have room, each with the distance to the middle of its cell.
    fn placed(&self, cell: f64, need: f64) -> impl Iterator<Item = (f64, &String)> {
        let step = (need / cell).ceil() as usize;
        let shown = self.labels.iter().enumerate().step_by(step.max(1));
        shown.map(move |(at, label)| ((at as f64 + 0.5) * cell, label))
    }
}

fn shade(share: f64) -> RGBColor {
    tint(BLUE, DARKEST * share)
}

impl HeatMap {
    fn draw_cells(&self, sketch: &mut Sketch, frame: Rect, side: f64, scale: &Axis) {
        let has_room = side >= LINE && font::widest(&self.texts) < side;
        for row in 0..self.values.nrows() {
            for column in 0..self.values.ncols() {
                let corner = (
                    frame.left + column as f64 * side,
                    frame.top + row as f64 * side,
                );
                let cell = Rect::sized(corner, side, side);
                let share = scale.share(self.values[(row, column)]);
                sketch.add(Mark::Rectangle(cell, shade(share)));
                if has_room {
                    sketch.text(&self.texts[(row, column)], cell.centre(), HPos::Center);
                }
            }
        }
        sketch.outline(frame);
    }

    fn draw_labels(&self, sketch: &mut Sketch, frame: Rect, side: f64) {
        let (middle_x, middle_y) = frame.centre();
        for (down, label) in self.rows.placed(side, LINE) {
            sketch.text(label, (frame.left - GAP, frame.top + down), HPos::Right);
        }
        let title_at = (MARGIN + font::SIZE / 2.0, middle_y);
        sketch.add(Mark::UpwardText(self.rows.title.into(), title_at));

        let y = frame.bottom + TICK + LINE / 2.0;
        let need = font::widest(&self.columns.labels) + GAP;
        for (across, label) in self.columns.placed(side, need) {
            sketch.text(label, (frame.left + across, y), HPos::Center);
        }
        sketch.text(self.columns.title, (middle_x, y + LINE), HPos::Center);
    }
}

fn draw_scale(sketch: &mut Sketch, strip: Rect, scale: &Axis) {
    // Each shade reaches to the top and is then partly covered, which leaves no seams.
    for level in 0..SCALE_SHADES {
        let share = level as f64 / SCALE_SHADES as f64;
        let bottom = strip.bottom - share * strip.height();
        sketch.add(Mark::Rectangle(Rect { bottom, ..strip }, shade(share)));
    }
    sketch.outline(strip);
    for tick in &scale.ticks {
        let y = strip.bottom - scale.share(tick.value) * strip.height();
        sketch.hairline(&[(strip.right, y), (strip.right + TICK, y)], INK);
        sketch.text(&tick.label, (strip.right + 2.0 * TICK, y), HPos::Left);
    }
}

impl From<HeatMap> for Figure {
    fn from(map: HeatMap) -> Self {
        let mut sketch = Sketch::new(COLUMN);
        let top = sketch.heading(&map.title) + GAP;
        let left = MARGIN + LINE + font::widest(&map.rows.labels) + GAP;
        let (rows, columns) = map.values.shape();
        let side = (COLUMN - SCALE_ROOM - left) / rows.max(columns) as f64;
        let frame = Rect::sized((left, top), side * columns as f64, side * rows as f64);
        let scale = Axis::up(range_around(map.values.iter().copied()), frame.height());
        map.draw_cells(&mut sketch, frame, side, &scale);
        map.draw_labels(&mut sketch, frame, side);
        let strip = Rect::sized((frame.right + GAP, top), SCALE_WIDTH, frame.height());
        draw_scale(&mut sketch, strip, &scale);
        sketch.into()
    }
}
