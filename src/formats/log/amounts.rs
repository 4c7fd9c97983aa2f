//! A log's durations and prices.

use std::ops::RangeInclusive;

use super::header::{Unit, unit_in};
use crate::error::{Error, Result, quoted};
use crate::formats::table::Notation;
use crate::number::{Rational, to_float};
use crate::traffic::MICROSECONDS;

const SECONDS: Unit = ("seconds", MICROSECONDS);
/// About eleven days, in microseconds.
const MAX_DURATION: u64 = 1_000_000 * MICROSECONDS;
/// As for a list of values: their cubes must stay within the floats.
const PRICES: RangeInclusive<f64> = 1e-50..=1e50;
const CURRENCY_SIGNS: [char; 8] = ['$', '€', '£', '¥', '₹', '₩', '₽', '₺'];

/// The cell without a currency sign at either end.
pub(super) fn without_signs(cell: &str) -> &str {
    cell.trim_matches(CURRENCY_SIGNS).trim()
}

fn refusal(cell: &str, problem: &str) -> Error {
    Error::invalid("", format!("{} {problem}", quoted(cell)))
}

pub(super) struct Durations<'a> {
    notation: &'a Notation,
    /// That of a bare number.
    unit: Unit,
    /// The forms that were met.
    forms: Vec<&'static str>,
}

impl<'a> Durations<'a> {
    pub fn new(heading: &str, notation: &'a Notation) -> Self {
        Self {
            notation,
            unit: unit_in(heading).unwrap_or(SECONDS),
            forms: Vec::new(),
        }
    }

    /// In microseconds.
    pub fn read(&mut self, cell: &str) -> Result<u64> {
        let (number, (form, scale)) = match cell.strip_suffix('s') {
            _ if cell.contains(':') => on_a_clock(cell, self.notation),
            Some(seconds) => self.notation.number(seconds.trim()).map(|it| (it, SECONDS)),
            None => self.notation.number(cell).map(|it| (it, self.unit)),
        }?;
        if !self.forms.contains(&form) {
            self.forms.push(form);
        }
        let duration = (number * Rational::from(scale)).round();
        if duration <= 0.into() {
            return Err(refusal(
                cell,
                "is no duration; give one above 0, or delete the row",
            ));
        }
        let within_limit = u64::try_from(duration)
            .ok()
            .filter(|it| *it <= MAX_DURATION);
        within_limit.ok_or_else(|| {
            let problem = format!("{} is past the limit of a million seconds", quoted(cell));
            Error::limit("", problem)
        })
    }

    pub fn unit(&self) -> String {
        self.forms.join(" or ")
    }
}

/// `00:00:15` or `0:15`, in seconds. pandas writes `0 days` before it.
fn on_a_clock(cell: &str, notation: &Notation) -> Result<(Rational, Unit)> {
    let unreadable = || refusal(cell, "is no duration; write seconds, or 00:00:15");
    let whole = |text: &str| text.parse::<u32>().map(u64::from).map_err(|_| unreadable());
    let parts: Vec<&str> = cell.trim_start_matches("0 days ").split(':').collect();
    let (minutes, seconds, form) = match parts[..] {
        [hours, minutes, seconds] => (60 * whole(hours)? + whole(minutes)?, seconds, "h:m:s"),
        [minutes, seconds] => (whole(minutes)?, seconds, "minutes:seconds"),
        _ => return Err(unreadable()),
    };
    let seconds = notation.number(seconds)?;
    if seconds < Rational::ZERO {
        return Err(unreadable());
    }
    Ok((seconds + Rational::from(60 * minutes), (form, MICROSECONDS)))
}

pub(super) struct Prices<'a> {
    notation: &'a Notation,
    /// The first sign that was met.
    currency: Option<char>,
}

impl<'a> Prices<'a> {
    pub fn new(notation: &'a Notation) -> Self {
        Self {
            notation,
            currency: None,
        }
    }

    pub fn read(&mut self, cell: &str) -> Result<f64> {
        if let Some(sign) = cell.chars().find(|c| CURRENCY_SIGNS.contains(c))
            && let first = *self.currency.get_or_insert(sign)
            && first != sign
        {
            let problem = format!("is not in {first}, as an earlier price is; use one currency");
            return Err(refusal(cell, &problem));
        }
        let negative = || refusal(cell, "is negative; give a price of 0 or more");
        let number = without_signs(cell);
        // The currency may also stand between the minus and the digits.
        if number
            .strip_prefix('-')
            .is_some_and(|it| it.starts_with(CURRENCY_SIGNS))
        {
            return Err(negative());
        }
        let price = self.notation.number(number)?;
        if price < Rational::ZERO {
            return Err(negative());
        }
        let rough = to_float(&price);
        if !price.is_zero() && !PRICES.contains(&rough) {
            let problem = format!(
                "{} is past the limit; keep from 1e-50 to 1e50",
                quoted(cell)
            );
            return Err(Error::limit("", problem));
        }
        Ok(rough)
    }

    pub fn unit(&self) -> String {
        match self.currency {
            Some(sign) => format!("{sign} for the whole ad"),
            None => "for the whole ad".into(),
        }
    }
}
