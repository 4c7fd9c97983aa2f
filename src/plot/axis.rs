//! Axes with round ticks, whose labels differ and never touch, at any magnitude.

use std::ops::Range;

use itertools::Itertools;

use super::font;
use super::notation::typeset;

/// The length of a tick. Its label stands as far again from the axis.
pub(super) const TICK: f64 = 3.0;
/// How far a label may reach past either end of a horizontal axis: half of `1.0`, and a little.
pub(super) const OVERHANG: f64 = 11.0;
/// The least blank between two labels side by side, and the least distance between any two ticks.
const LABEL_GAP: f64 = 9.0;
const TICK_GAP: f64 = 21.0;
/// A float has about 16 digits, and ticks between two values need a few more than those do.
const RESOLUTION: f64 = 1e-12;
/// Below this a float begins to lose its digits.
const SMALLEST_SPAN: f64 = 1e-305;
/// A label of up to this many characters, such as `0.0005`, reads better without a power of ten.
const MAX_PLAIN_LENGTH: usize = 6;

pub(super) struct Tick {
    pub value: f64,
    pub label: String,
}

pub(super) struct Axis {
    pub range: Range<f64>,
    pub ticks: Vec<Tick>,
}

/// Whether an axis could show these two values apart.
pub(super) fn are_apart(low: f64, high: f64) -> bool {
    let magnitude = low.abs().max(high.abs());
    high - low > (RESOLUTION * magnitude).max(SMALLEST_SPAN)
}

/// A range that holds the values with a little room at each end, and is never of zero width.
pub(super) fn range_around(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) = values.minmax().into_option().unwrap_or((0.0, 1.0));
    let room = if are_apart(low, high) {
        0.03 * (high - low)
    } else if are_apart(0.0, high.abs()) {
        0.05 * high.abs()
    } else {
        0.05
    };
    low - room..high + room
}

// Powers of ten go through text, as `log10` and `powi` may round differently on another machine.

fn exponent_of(value: f64) -> i32 {
    let text = format!("{value:e}");
    let (_, exponent) = text.split_once('e').unwrap_or_default();
    exponent.parse().unwrap_or(0)
}

/// The float nearest to `digits · 10^exponent`.
fn scaled(digits: i64, exponent: i32) -> f64 {
    format!("{digits}e{exponent}").parse().unwrap_or(0.0)
}

/// `digits · 10^exponent`, with a place for every digit.
fn decimal(digits: i64, exponent: i32) -> String {
    let places = (-exponent).max(0) as usize;
    format!("{:.places$}", scaled(digits, exponent))
}

/// A tick at each multiple of `factor · 10^exponent` in the range.
fn multiples(range: &Range<f64>, factor: i64, exponent: i32) -> Vec<Tick> {
    let step = scaled(factor, exponent);
    let counts = (range.start / step).floor() as i64..=(range.end / step).ceil() as i64;
    let is_inside = |digits: &i64| (range.start..=range.end).contains(&scaled(*digits, exponent));
    let all_digits = counts.map(|n| n * factor).filter(is_inside).collect_vec();

    // The largest tick chooses the notation for all.
    let largest = all_digits.iter().map(|n| n.abs()).max().unwrap_or(0);
    let places = exponent_of(largest as f64);
    let scientific = |digits| format!("{}e{}", decimal(digits, -places), exponent + places);
    let plain_length = decimal(largest, exponent).len();
    let is_plain = plain_length <= MAX_PLAIN_LENGTH.max(scientific(largest).len() + 1);
    let tick = |digits: i64| {
        let label = match digits {
            _ if is_plain => decimal(digits, exponent),
            0 => "0".into(),
            _ => scientific(digits),
        };
        Tick {
            value: scaled(digits, exponent),
            label: typeset(&label),
        }
    };
    all_digits.into_iter().map(tick).collect()
}

impl Axis {
    /// Takes the finest of the steps 1, 2, 5, 10, … that sets the ticks as far apart as their
    /// labels need, on an axis of this length.
    fn new(range: Range<f64>, length: f64, is_whole: bool, need: fn(&Self) -> f64) -> Self {
        let mut finest = exponent_of(range.end - range.start) - 1;
        if is_whole {
            finest = finest.max(0);
        }
        let mut axis = Self {
            ticks: multiples(&range, 1, finest),
            range,
        };
        for (exponent, factor) in (finest..).cartesian_product([1, 2, 5]).skip(1) {
            let [first, second, ..] = &axis.ticks[..] else {
                break;
            };
            let distance = length * (axis.share(second.value) - axis.share(first.value));
            if distance >= need(&axis) {
                break;
            }
            let coarser = multiples(&axis.range, factor, exponent);
            if coarser.len() > 1 {
                axis.ticks = coarser;
            } else {
                // There is room for only one label.
                let middle = axis.ticks.swap_remove(axis.ticks.len() / 2);
                axis.ticks = vec![middle];
            }
        }
        axis
    }

    /// A horizontal axis, which has ticks only at whole numbers if `is_whole`. Its range grows if
    /// long labels at its ends need that.
    pub fn across(range: Range<f64>, length: f64, is_whole: bool) -> Self {
        let need = |axis: &Self| (axis.label_width() + LABEL_GAP).max(TICK_GAP);
        let label_width = Self::new(range.clone(), length, is_whole, need).label_width();
        let inset = (label_width / 2.0 - OVERHANG).clamp(0.0, length / 4.0);
        let room = (range.end - range.start) * inset / (length - 2.0 * inset);
        let mut axis = Self::new(range.start - room..range.end + room, length, is_whole, need);
        for tick in std::mem::take(&mut axis.ticks) {
            let share = axis.share(tick.value);
            let to_nearer_end = length * share.min(1.0 - share);
            if font::width(&tick.label) / 2.0 <= to_nearer_end + OVERHANG {
                axis.ticks.push(tick);
            }
        }
        axis
    }

    /// A vertical axis.
    pub fn up(range: Range<f64>, length: f64) -> Self {
        Self::new(range, length, false, |_| TICK_GAP)
    }

    /// How far along the axis a value is, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        (value - self.range.start) / (self.range.end - self.range.start)
    }

    pub fn label(&self, value: f64) -> String {
        let tick = self.ticks.iter().find(|tick| tick.value == value);
        tick.map(|tick| tick.label.clone()).unwrap_or_default()
    }

    pub fn label_width(&self) -> f64 {
        font::widest(self.ticks.iter().map(|tick| &tick.label))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis) -> String {
        axis.ticks.iter().map(|tick| &tick.label).join(" ")
    }

    #[test]
    fn ticks_are_round() {
        let across = |range, is_whole| labels(&Axis::across(range, 150.0, is_whole));
        assert_eq!(across(0.0..1.0, false), "0.0 0.2 0.4 0.6 0.8 1.0");
        assert_eq!(across(-0.6..2.6, true), "0 1 2");
        assert_eq!(across(1.4..2.6, true), "2");
        assert_eq!(labels(&Axis::up(0.0..2e-10, 50.0)), "0 1×10⁻¹⁰ 2×10⁻¹⁰");
    }

    #[test]
    fn labels_differ_and_do_not_touch_at_any_magnitude() {
        let magnitudes = [0.0, 5e-324, 1e-300, 1e-10, 0.003, 0.5, 0.999, 1.7e9, 1e18];
        let spreads = [0.0, 1e-15, 1e-11, 1e-6, 0.07, 1.0, 1e3];
        for (low, spread) in magnitudes.into_iter().cartesian_product(spreads) {
            let range = range_around([low, low * (1.0 + spread)].into_iter());
            let axis = Axis::across(range, 340.0, false);
            assert!(!axis.ticks.is_empty(), "{low} {spread}");
            for (left, right) in axis.ticks.iter().tuple_windows() {
                let distance = 340.0 * (axis.share(right.value) - axis.share(left.value));
                let widths = font::width(&left.label) + font::width(&right.label);
                assert!(distance > widths / 2.0, "{}", labels(&axis));
                assert_ne!(left.label, right.label);
            }
        }
    }
}
