//! Powers of β in floats, which are all that an estimate needs.

use crate::model::Beta;

/// The share of a reward that a simulation may ignore. It is far below any interval's width.
pub(super) const NEGLIGIBLE: f64 = 1e-6;

#[derive(Clone, Copy)]
pub(super) struct Discount {
    log_beta: f64,
}

impl Discount {
    pub fn new(beta: &Beta) -> Self {
        // A β may be too small for a float, and its logarithm has to be finite.
        let log_beta = libm::log(beta.approx().max(f64::MIN_POSITIVE));
        Self { log_beta }
    }

    /// `β^time`.
    pub fn at(self, time: u64) -> f64 {
        libm::exp(time as f64 * self.log_beta)
    }

    /// What a job of value 1 earns if it starts at time 0.
    pub fn span(self, length: u64) -> f64 {
        libm::expm1(length as f64 * self.log_beta) / libm::expm1(self.log_beta)
    }

    /// What a job of value 1 earns if it starts at `time`.
    pub fn reward(self, time: u64, length: u64) -> f64 {
        self.at(time) * self.span(length)
    }

    /// The first step whose discount is negligible. It saturates where β rounds to 1.
    pub fn horizon(self) -> u64 {
        (libm::log(NEGLIGIBLE) / self.log_beta).abs().ceil() as u64
    }
}
