//! Charts in a grid of panels, above a legend that can hide nothing.

use itertools::Itertools;
use plotters::style::text_anchor::HPos;

use super::axis::{Axis, OVERHANG, TICK};
use super::font::{self, LINE};
use super::look::SAMPLE_WIDTH;
use super::sketch::{Axes, COLUMN, MARGIN, Mark, Rect, Sketch};
use super::{Chart, Figure, Series};

/// More panels side by side than this are too small for a column, and take a page's width.
const MAX_PANELS_ACROSS_A_COLUMN: usize = 3;
/// Five rows of two panels, and their legend, fill the height of a page.
const MAX_PANELS_IN_PAIRS: usize = 10;
/// A frame's height over its panel's width, near the golden ratio.
const ASPECT: f64 = 0.6;
/// The blank between the parts of the grid and of the legend.
const GAP: f64 = 6.0;
const MAX_LABEL_LINES: usize = 3;

impl Figure {
    /// Charts above one legend, as large as their number allows.
    pub(crate) fn charts(charts: Vec<Chart>) -> Self {
        Self::headed_charts("", &charts)
    }

    /// The same, below a heading.
    pub(super) fn headed_charts(heading: &str, charts: &[Chart]) -> Self {
        let columns = match charts.len() {
            0 | 1 => 1,
            2..=MAX_PANELS_IN_PAIRS => 2,
            _ => 4,
        };
        Self::panels(heading, charts, columns)
    }

    /// Charts in rows of `columns`, between a heading, which may be empty, and one legend. Each
    /// row has one label for its vertical axes, which is that of its first chart.
    pub(crate) fn panels(heading: &str, charts: &[Chart], columns: usize) -> Self {
        let is_narrow = columns <= MAX_PANELS_ACROSS_A_COLUMN;
        let mut sketch = Sketch::new(if is_narrow { COLUMN } else { 2.0 * COLUMN });
        let layout = PanelLayout::new(charts, columns, sketch.width);
        let mut top = sketch.heading(heading);
        for row in charts.chunks(columns) {
            top = layout.draw_row(&mut sketch, row, top) + GAP;
        }
        draw_legend(&mut sketch, charts, top);
        sketch.into()
    }
}

/// The measures that all panels share, so that their frames line up.
struct PanelLayout {
    panel_width: f64,
    frame_width: f64,
    frame_height: f64,
}

impl PanelLayout {
    /// Where the first panel begins, after the label of the vertical axes.
    const LEFT: f64 = MARGIN + LINE;

    fn new(charts: &[Chart], columns: usize, width: f64) -> Self {
        let panel_width = (width - Self::LEFT) / columns as f64;
        let frame_height = (ASPECT * panel_width).round();
        let axes = charts
            .iter()
            .map(|chart| Axis::up(chart.range_up(), frame_height));
        let tick_labels = axes.map(|axis| axis.label_width()).fold(0.0, f64::max);
        Self {
            panel_width,
            frame_width: panel_width - tick_labels - 2.0 * TICK - OVERHANG - MARGIN,
            frame_height,
        }
    }

    fn wrapped(&self, label: &str) -> Vec<String> {
        font::wrapped(label, self.frame_width + 2.0 * OVERHANG, MAX_LABEL_LINES)
    }

    /// Draws panels side by side from `top` down, and gives where they end.
    fn draw_row(&self, sketch: &mut Sketch, charts: &[Chart], top: f64) -> f64 {
        let title_lines = charts.iter().map(|chart| self.wrapped(&chart.title).len());
        let frame_top = top + LINE * title_lines.max().unwrap_or(0) as f64 + GAP;
        let y_label_at = (
            MARGIN + font::SIZE / 2.0,
            frame_top + self.frame_height / 2.0,
        );
        sketch.add(Mark::UpwardText(charts[0].y_label.into(), y_label_at));
        let mut bottom = top;
        for (column, chart) in charts.iter().enumerate() {
            let panel_right = Self::LEFT + (column + 1) as f64 * self.panel_width;
            let left = panel_right - MARGIN - OVERHANG - self.frame_width;
            let frame = Rect::sized((left, frame_top), self.frame_width, self.frame_height);
            let (middle, _) = frame.centre();
            sketch.lines(&self.wrapped(&chart.title), (middle, top), HPos::Center);
            draw_chart(sketch, chart, frame);
            let x_label = self.wrapped(chart.x_label);
            let below_ticks = frame.bottom + TICK + LINE;
            bottom = bottom.max(sketch.lines(&x_label, (middle, below_ticks), HPos::Center));
        }
        bottom
    }
}

fn draw_chart(sketch: &mut Sketch, chart: &Chart, frame: Rect) {
    let axes = Axes {
        frame,
        across: Axis::across(chart.range_across(), frame.width(), chart.is_discrete),
        up: Axis::up(chart.range_up(), frame.height()),
    };
    let mut marks = Vec::new();
    for series in &chart.series {
        marks.extend(series.look.marks(&axes, &series.points));
    }
    sketch.add(Mark::Axes(axes));
    sketch.marks.extend(marks);
}

/// The width of one column of the legend, with the blank after it.
fn legend_width(entries: &[&Series]) -> f64 {
    let labels = font::widest(entries.iter().map(|series| &series.label));
    SAMPLE_WIDTH + GAP + labels + 2.0 * GAP
}

/// Lists each label once, in as few lines as the width allows.
fn draw_legend(sketch: &mut Sketch, charts: &[Chart], top: f64) {
    let entries = charts
        .iter()
        .flat_map(|chart| &chart.series)
        .filter(|series| !series.label.is_empty() && !series.points.is_empty())
        .unique_by(|series| &series.label)
        .collect_vec();
    let total_width =
        |lines: usize| entries.chunks(lines).map(legend_width).sum::<f64>() - 2.0 * GAP;
    let mut lines = 1;
    while lines < entries.len() && total_width(lines) > sketch.width - 2.0 * MARGIN {
        lines += 1;
    }
    let mut left = ((sketch.width - total_width(lines)) / 2.0).max(MARGIN);
    for column in entries.chunks(lines) {
        for (line, series) in column.iter().enumerate() {
            let y = top + (line as f64 + 0.5) * LINE;
            series.look.draw_sample(sketch, (left, y));
            sketch.text(&series.label, (left + SAMPLE_WIDTH + GAP, y), HPos::Left);
        }
        left += legend_width(column);
    }
}
