//! What a chart shows: series of points, against two axes.

use std::ops::Range;

use itertools::Itertools;

use super::Look;
use super::axis::{are_apart, range_around};
use super::sketch::Point;

/// About as many bars as fit side by side in a column.
const MAX_BARS: usize = 300;
/// The room beside the first and last whole number on an axis: enough for half a bar.
const WHOLE_MARGIN: f64 = 0.6;

pub(crate) struct Series {
    /// Its entry in the legend; it has none if this is empty.
    pub(super) label: String,
    pub(super) look: Look,
    pub(super) points: Vec<Point>,
}

impl Series {
    pub fn new(
        label: impl Into<String>,
        mut look: Look,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        let is_finite = |(x, y): &Point| x.is_finite() && y.is_finite();
        let points = points.into_iter().filter(is_finite).collect_vec();
        let ends = points.iter().map(|point| point.0).minmax().into_option();
        if ends.is_some_and(|(left, right)| !are_apart(left, right)) {
            look = look.for_one_point();
        }
        Self {
            label: label.into(),
            look,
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

    /// A bar for each probability, at the whole numbers from `first` on. Where there are too many
    /// to draw, each bar is the tallest among its neighbours, which is all that would show.
    pub fn of_probabilities(
        title: impl Into<String>,
        x_label: &'static str,
        look: Look,
        first: usize,
        probabilities: &[f64],
    ) -> Self {
        let places = (first..).map(|place| place as f64);
        let all = places.zip(probabilities.iter().copied()).collect_vec();
        let mut bars = Vec::new();
        for neighbours in all.chunks(all.len().div_ceil(MAX_BARS).max(1)) {
            bars.extend(
                neighbours
                    .iter()
                    .max_by(|a, b| a.1.total_cmp(&b.1))
                    .copied(),
            );
        }
        let tallest = probabilities.iter().copied().fold(0.0, f64::max);
        let top = range_around([0.0, tallest].into_iter()).end;
        Self {
            title: title.into(),
            x_label,
            y_label: "probability",
            is_discrete: true,
            y_range: Some(0.0..top),
            series: vec![Series::new("", look, bars)],
        }
    }

    fn points(&self) -> impl Iterator<Item = &Point> {
        self.series.iter().flat_map(|series| &series.points)
    }

    pub(super) fn range_across(&self) -> Range<f64> {
        let places = || self.points().map(|point| point.0);
        let range = range_around(places());
        if self.is_discrete {
            let (first, last) = places().minmax().into_option().unwrap_or_default();
            range.start.min(first - WHOLE_MARGIN)..range.end.max(last + WHOLE_MARGIN)
        } else if (-0.1..0.1).contains(&range.start) && (0.9..1.1).contains(&range.end) {
            // Most of the range of β is there, so all of it is shown.
            0.0..1.0
        } else {
            range
        }
    }

    pub(super) fn range_up(&self) -> Range<f64> {
        match &self.y_range {
            Some(range) => range.clone(),
            None => range_around(self.points().map(|point| point.1)),
        }
    }
}
