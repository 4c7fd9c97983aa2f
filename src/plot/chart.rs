//! Charts with axes, in a grid above a legend that can hide nothing.

use std::ops::Range;

use itertools::Itertools;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::Look;
use super::canvas::{Canvas, Drawn, INK, Point, RULE};

const PANEL: (u32, u32) = (520, 370);
const LEGEND_LINE: u32 = 22;
const LEGEND_COLUMN: u32 = 260;

pub(crate) struct Series {
    label: String,
    look: Look,
    points: Vec<Point>,
}

impl Series {
    pub fn new(
        label: impl Into<String>,
        look: Look,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        let points = points
            .into_iter()
            .filter(|(x, y)| x.is_finite() && y.is_finite())
            .collect_vec();
        Self {
            label: label.into(),
            look: if points.len() == 1 {
                look.for_one_point()
            } else {
                look
            },
            points,
        }
    }
}

pub(crate) struct Chart {
    pub title: String,
    pub x_label: &'static str,
    pub y_label: &'static str,
    /// Whether only whole numbers make sense across.
    pub is_discrete: bool,
    /// The vertical range; by default it fits the points.
    pub y_range: Option<Range<f64>>,
    pub series: Vec<Series>,
}

impl Chart {
    /// Ratios from 0 to 1, against β.
    pub fn of_ratios(title: impl Into<String>, series: Vec<Series>) -> Self {
        Self {
            title: title.into(),
            x_label: "β",
            y_label: "competitive ratio",
            is_discrete: false,
            y_range: Some(0.0..1.0),
            series,
        }
    }

    /// Never of zero width, on which plotters hangs.
    fn extent(&self, coordinate: fn(&Point) -> f64, least_margin: f64) -> Range<f64> {
        let (low, high) = self
            .series
            .iter()
            .flat_map(|series| &series.points)
            .map(coordinate)
            .minmax()
            .into_option()
            .unwrap_or((0.0, 1.0));
        let margin = if high - low < 1e-9 {
            0.05
        } else {
            0.03 * (high - low)
        }
        .max(least_margin);
        low - margin..high + margin
    }

    fn draw<B: DrawingBackend>(&self, canvas: &Canvas<B>, corner: (u32, u32)) -> Drawn<B> {
        let scaled = |(x, y): (u32, u32)| (x * canvas.scale, y * canvas.scale);
        let area = canvas.area.clone().shrink(scaled(corner), scaled(PANEL));
        let across = match self.extent(|point| point.0, if self.is_discrete { 0.4 } else { 0.0 }) {
            wide if !self.is_discrete && wide.start < 0.1 && wide.end > 0.9 => 0.0..1.0,
            across => across,
        };
        let up = self
            .y_range
            .clone()
            .unwrap_or_else(|| self.extent(|point| point.1, 0.0));
        // Ticks are at least an eighth of the range apart, so this many places tell them apart.
        let decimals = |range: &Range<f64>| {
            (-((range.end - range.start) / 8.0).log10()).ceil().max(0.0) as usize
        };
        let (x_places, y_places) = (decimals(&across), decimals(&up));
        let mut chart = ChartBuilder::on(&area)
            .margin(canvas.pixels(8.0))
            .margin_top(canvas.pixels(36.0))
            .margin_right(canvas.pixels(24.0))
            .x_label_area_size(canvas.pixels(42.0))
            .y_label_area_size(canvas.pixels(46.0 + 7.0 * y_places as f64))
            .build_cartesian_2d(across, up)?;
        let x_tick = |x: &f64| match self.is_discrete {
            true if (x - x.round()).abs() > 1e-9 => String::new(),
            true => format!("{:.0}", x.abs()),
            false => format!("{x:.x_places$}"),
        };
        chart
            .configure_mesh()
            .x_labels(if x_places > 3 { 4 } else { 8 })
            .y_labels(8)
            .max_light_lines(0)
            .bold_line_style(canvas.stroke(RULE, 0.6))
            .axis_style(canvas.stroke(INK, 1.0))
            .set_all_tick_mark_size(canvas.pixels(4.0))
            .label_style(canvas.font(15.0))
            .axis_desc_style(canvas.font(17.0))
            .x_desc(self.x_label)
            .y_desc(self.y_label)
            .x_label_formatter(&x_tick)
            .y_label_formatter(&|y| format!("{:.y_places$}", y + 0.0))
            .draw()?;
        canvas.text(
            &self.title,
            (
                f64::from(corner.0 + PANEL.0 / 2 + 18),
                f64::from(corner.1 + 18),
            ),
            18.0,
            HPos::Center,
        )?;
        let placed = |point: &Point| {
            let (x, y) = chart.backend_coord(point);
            (
                f64::from(x) / f64::from(canvas.scale),
                f64::from(y) / f64::from(canvas.scale),
            )
        };
        self.series.iter().try_for_each(|series| {
            series
                .look
                .draw(canvas, &series.points.iter().map(placed).collect_vec())
        })
    }
}

fn legend(charts: &[Chart]) -> Vec<&Series> {
    charts
        .iter()
        .flat_map(|chart| &chart.series)
        .filter(|series| !series.points.is_empty())
        .unique_by(|series| &series.label)
        .collect()
}

/// The numbers of columns and rows of panels.
fn grid(charts: &[Chart]) -> (u32, u32) {
    let columns = match charts.len() {
        0 | 1 => 1,
        2..=6 => 2,
        _ => 4,
    };
    (columns, (charts.len() as u32).div_ceil(columns))
}

pub(super) fn size(charts: &[Chart]) -> (u32, u32) {
    let (columns, rows) = grid(charts);
    let lines = (legend(charts).len() as u32).div_ceil(columns * PANEL.0 / LEGEND_COLUMN);
    (columns * PANEL.0, rows * PANEL.1 + lines * LEGEND_LINE + 12)
}

pub(super) fn draw_all<B: DrawingBackend>(canvas: &Canvas<B>, charts: &[Chart]) -> Drawn<B> {
    let (columns, rows) = grid(charts);
    for (chart, at) in charts.iter().zip(0..) {
        chart.draw(canvas, (at % columns * PANEL.0, at / columns * PANEL.1))?;
    }
    let per_line = columns * PANEL.0 / LEGEND_COLUMN;
    for (series, at) in legend(charts).into_iter().zip(0..) {
        let (x, y) = (
            f64::from(16 + at % per_line * LEGEND_COLUMN),
            f64::from(rows * PANEL.1 + 12 + at / per_line * LEGEND_LINE),
        );
        series.look.draw_key(canvas, (x, y))?;
        canvas.text(&series.label, (x + 40.0, y), 15.0, HPos::Left)?;
    }
    Ok(())
}
