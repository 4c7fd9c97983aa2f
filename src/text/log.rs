//! How a log was read and fitted.

use std::fmt;

use itertools::Itertools;

use super::columns::{counted, row, write_columns};
use crate::error::quoted;
use crate::model::Lengths;
use crate::number::{Rounding, decimal, from_float};
use crate::traffic::{Reading, Summary};

/// The digits of a fitted or estimated number.
const DIGITS: usize = 5;
/// How many ignored columns are named.
const SHOWN: usize = 8;

pub(super) fn estimated(number: f64) -> String {
    decimal(&from_float(number), DIGITS, Rounding::Nearest)
}

pub(super) fn write_log(
    f: &mut fmt::Formatter<'_>,
    reading: &Reading,
    fit: &Summary,
    lengths: &Lengths,
) -> fmt::Result {
    let ads = counted(fit.ads.unwrap_or_default(), "ad");
    let sessions = counted(fit.sessions.unwrap_or_default(), "session");
    writeln!(
        f,
        "A log of {ads} in {sessions}, with {} between its cells",
        reading.separator
    )?;
    let used = reading.columns.iter();
    write_columns(f, used.map(|it| row![it.role, quoted(&it.name), it.unit]))?;
    if !reading.ignored.is_empty() {
        let names = reading.ignored.iter().take(SHOWN).map(|it| quoted(it));
        let more = if reading.ignored.len() > SHOWN {
            " and more"
        } else {
            ""
        };
        writeln!(f, "Ignored: {}{more}", names.format(", "))?;
    }
    let beta = match fit.fitted_beta.filter(|fitted| *fitted != fit.beta) {
        Some(fitted) => format!("{} as given (the log has {})", fit.beta, near_one(fitted)),
        None => near_one(fit.beta),
    };
    let (step, load) = (fit.step.unwrap_or_default(), estimated(fit.load));
    writeln!(
        f,
        "Fitted in steps of {step} s: lengths {lengths}, β = {beta}, load {load}"
    )?;
    writeln!(
        f,
        "The log must hold every ad that was offered, and not only those that were shown."
    )
}

/// With enough places for three digits of `1 − β`.
fn near_one(beta: f64) -> String {
    let zeros = -(1.0 - beta).max(f64::EPSILON).log10().floor() as usize;
    format!("{beta:.*}", DIGITS.max(zeros + 2))
}
