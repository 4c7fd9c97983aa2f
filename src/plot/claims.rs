//! The evidence of a guarantee and of a renewal ceiling, as bars.

use super::notation::beta_equation;
use super::{Chart, Figure, Look};
use crate::certificate::guarantee::Mode;
use crate::certificate::{Claim, GuaranteeCertificate, RenewalCertificate};
use crate::number::{Rational, Rounding, decimal, to_float};

/// Three panels fit across a column, and eight rows of them on a page.
const MODES_ACROSS: usize = 3;
const MAX_MODES: usize = 24;
const BOUND_DIGITS: usize = 6;
/// The blank above the tallest bar.
const HEADROOM: f64 = 1.05;

fn floats(probabilities: &[Rational]) -> Vec<f64> {
    probabilities.iter().map(to_float).collect()
}

impl Figure {
    /// The evidence of any claim: its tree, its gaps or its modes.
    pub fn claim(claim: &Claim) -> Self {
        match claim {
            Claim::Instances(certificate) => Self::tree(certificate),
            Claim::Renewal(certificate) => Self::gaps(certificate),
            Claim::Guarantee(certificate) => Self::modes(certificate),
        }
    }

    /// The probability of each gap between two of the adversary's releases.
    pub fn gaps(certificate: &RenewalCertificate) -> Self {
        let title = format!(
            "Length {}, {}: ceiling\u{a0}{}",
            certificate.length,
            beta_equation(certificate.beta()),
            decimal(certificate.bound(), BOUND_DIGITS, Rounding::Up)
        );
        let gaps = floats(certificate.gaps());
        let x_label = "gap between two releases";
        Self::charts(vec![Chart::of_probabilities(
            title,
            x_label,
            Look::ADVERSARY_BARS,
            1,
            &gaps,
        )])
    }

    /// A lag algorithm's first 24 modes, on one scale.
    pub fn modes(certificate: &GuaranteeCertificate) -> Self {
        let modes = &certificate.modes;
        let shown = &modes[..modes.len().min(MAX_MODES)];
        let mut heading = format!(
            "Lengths {}, {}: guarantee\u{a0}{}",
            certificate.lengths(),
            beta_equation(certificate.beta()),
            decimal(certificate.bound(), BOUND_DIGITS, Rounding::Down)
        );
        if shown.len() < modes.len() {
            heading += &format!("; {} of {} modes", shown.len(), modes.len());
        }
        Self::panels(
            &heading,
            &mode_charts(shown),
            shown.len().clamp(1, MODES_ACROSS),
        )
    }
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
