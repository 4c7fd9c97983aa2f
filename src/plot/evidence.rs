//! The evidence of a guarantee and of a renewal ceiling, as bars.

use super::notation::beta_equation;
use super::{Chart, Figure, Look};
use crate::certificate::guarantee::Mode;
use crate::certificate::{GuaranteeCertificate, RenewalCertificate};
use crate::number::{Rational, to_float};

/// Three panels fit across a column, and eight rows of them on a page.
const MODES_ACROSS: usize = 3;
const MAX_MODES: usize = 24;
/// The blank above the tallest bar.
const HEADROOM: f64 = 1.05;

fn floats(probabilities: &[Rational]) -> Vec<f64> {
    probabilities.iter().map(to_float).collect()
}

pub(super) fn gaps(certificate: &RenewalCertificate, finding: &str) -> Figure {
    let beta = beta_equation(certificate.beta());
    let heading = format!("Length {}, {beta}\n{finding}", certificate.length);
    let gaps = floats(certificate.gaps());
    let x_label = "gap between two releases";
    let chart = Chart::of_probabilities("", x_label, Look::ADVERSARY_BARS, 1, &gaps);
    Figure::panels(&heading, &[chart], 1)
}

pub(super) fn modes(certificate: &GuaranteeCertificate, finding: &str) -> Figure {
    let modes = &certificate.modes;
    let shown = &modes[..modes.len().min(MAX_MODES)];
    let beta = beta_equation(certificate.beta());
    let mut setting = format!("Lengths {}, {beta}", certificate.lengths());
    if shown.len() < modes.len() {
        setting += &format!("; {} of {} modes", shown.len(), modes.len());
    }
    let columns = shown.len().clamp(1, MODES_ACROSS);
    Figure::panels(
        &format!("{setting}\n{finding}"),
        &mode_charts(shown),
        columns,
    )
}

fn mode_charts(modes: &[Mode]) -> Vec<Chart> {
    let lags = modes.iter().map(|mode| mode.lags.len()).max().unwrap_or(0);
    let tallest = modes
        .iter()
        .flat_map(|mode| &mode.lags)
        .max()
        .map_or(1.0, to_float);
    let chart = |(index, mode): (usize, &Mode)| {
        let mut probabilities = floats(&mode.lags);
        probabilities.resize(lags, 0.0);
        let title = format!("mode {index}");
        let chart = Chart::of_probabilities(title, "lag", Look::ALGORITHM_BARS, 0, &probabilities);
        Chart {
            y_range: Some(0.0..HEADROOM * tallest),
            ..chart
        }
    };
    modes.iter().enumerate().map(chart).collect()
}
