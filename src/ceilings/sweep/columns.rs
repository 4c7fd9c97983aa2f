//! The columns of a table for people, rounded so that every entry is still a true bound.

use super::{Row, Table};
use crate::bounds::Forms;
use crate::model::Beta;
use crate::number::{Brief, Number, Rational, Rounding, decimal, power_of_ten};

/// Fractions of up to this many bits cost next to nothing.
const CHEAP_EXACT_BITS: u64 = 4_096;
/// A bound with more zeros than this after its point is written with an exponent.
const MAX_LEADING_ZEROS: usize = 3;
/// A β that takes more characters is rounded, to as many digits as a float holds.
const MAX_BETA_CHARACTERS: usize = 24;
const BETA_DIGITS: usize = 15;

pub(crate) struct Column {
    /// Its key in the JSON.
    pub name: &'static str,
    /// Down for a guarantee, and up for a ceiling.
    pub rounding: Rounding,
    bound: fn(&Row) -> Option<Number>,
}

const COLUMNS: &[Column] = &[
    Column {
        name: "greedy",
        rounding: Rounding::Down,
        bound: |row| Some(forms(&row.exact_beta, row.k).greedy(row.k).into()),
    },
    Column {
        name: "a2",
        rounding: Rounding::Down,
        bound: |row| Some(Forms::a2(row.k).into()),
    },
    Column {
        name: "theorem4",
        rounding: Rounding::Up,
        bound: |row| Some(forms(&row.exact_beta, row.k * row.k).theorem4(row.k).into()),
    },
    Column {
        name: "theorem4_lp",
        rounding: Rounding::Up,
        bound: |row| row.theorem4_by_lp.clone(),
    },
    Column {
        name: "tight",
        rounding: Rounding::Down,
        bound: |row| Some(forms(&row.exact_beta, row.k).tight(row.k).into()),
    },
    Column {
        name: "tight_lp",
        rounding: Rounding::Up,
        bound: |row| row.tight_by_lp.clone(),
    },
];

const SPREAD_COLUMNS: &[Column] = &[
    Column {
        name: "greedy_spread",
        rounding: Rounding::Down,
        bound: |row| Some(row.within_spread.as_ref()?.greedy.clone()),
    },
    Column {
        name: "ceiling_spread",
        rounding: Rounding::Up,
        bound: |row| row.within_spread.as_ref()?.ceiling.clone(),
    },
];

impl Column {
    /// The row's bound to this many decimal places, if it has one.
    pub fn digits(&self, row: &Row, places: usize) -> Option<String> {
        let ratio = (self.bound)(row)?.end(self.rounding).min(Rational::ONE);
        if ratio < power_of_ten(-1 - MAX_LEADING_ZEROS as isize) {
            return Some(decimal(&ratio, places - MAX_LEADING_ZEROS, self.rounding));
        }
        let scaled = ratio * power_of_ten(places as isize);
        let units = match self.rounding {
            Rounding::Down => scaled.floor(),
            _ => scaled.ceil(),
        };
        let digits = format!("{:0>width$}", units.to_string(), width = places + 1);
        Some(format!("{}.{}", &digits[..1], &digits[1..]))
    }
}

/// For a formula of this degree in β. They are exact where that is cheap, since the enclosure of a
/// round number such as 0.75 reaches past it.
pub(super) fn forms(beta: &Beta, degree: u64) -> Forms {
    if degree.saturating_mul(beta.bits()) <= CHEAP_EXACT_BITS {
        Forms::exact(beta)
    } else {
        Forms::enclosed(beta)
    }
}

impl Table {
    /// The bounds that it has, in order.
    pub(crate) fn columns(&self) -> Vec<&'static Column> {
        let within_spread = self.spread.iter().flat_map(|_| SPREAD_COLUMNS);
        COLUMNS.iter().chain(within_spread).collect()
    }
}

impl Row {
    /// β as it was given, such as `0.9` or `1/3`; or its first digits after `≈`, if it is long.
    pub(crate) fn beta_text(&self) -> String {
        let beta = self.exact_beta.exact();
        Brief::new(beta, MAX_BETA_CHARACTERS, BETA_DIGITS, Rounding::Down).to_string()
    }
}
