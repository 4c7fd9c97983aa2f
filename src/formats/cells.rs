//! Numbers in table cells, where a comma or a point may be the decimal mark or may group thousands.

use super::table::Separator;
use crate::error::{Error, Result, quoted};
use crate::number::{Rational, looks_numeric, parse_rational};

/// Whether the cell is a number, with either decimal mark.
pub(super) fn is_number(cell: &str) -> bool {
    let has_decimal_comma = || {
        cell.split_once(',').is_some_and(|(before, after)| {
            !before.is_empty()
                && after.starts_with(|c: char| c.is_ascii_digit())
                && looks_numeric(&format!("{before}.{after}"))
        })
    };
    looks_numeric(cell) || has_decimal_comma()
}

/// Whether the cell, like `1,234`, could be a whole number with `mark` between its thousands.
fn may_be_grouped(cell: &str, mark: char) -> bool {
    let Some((before, after)) = cell
        .trim_start_matches(|c: char| !c.is_ascii_digit() && c != mark)
        .split_once(mark)
    else {
        return false;
    };
    (1..=3).contains(&before.len())
        && !before.starts_with('0')
        && after.len() == 3
        && after.bytes().all(|b| b.is_ascii_digit())
}

/// What a table's own cells say about its decimal mark.
pub(super) struct Notation {
    /// The mark that goes with the separator.
    usual: char,
    /// Whether some cell surely uses a decimal point, or a decimal comma.
    has_point: bool,
    has_comma: bool,
}

impl Notation {
    pub fn of<'a>(separator: Separator, cells: impl Iterator<Item = &'a str>) -> Self {
        let usual = if separator == Separator::Semicolon {
            ','
        } else {
            '.'
        };
        let mut notation = Self {
            usual,
            has_point: false,
            has_comma: false,
        };
        for cell in cells {
            let proves =
                |mark| cell.contains(mark) && !may_be_grouped(cell, mark) && is_number(cell);
            notation.has_point = notation.has_point || proves('.');
            notation.has_comma = notation.has_comma || proves(',');
        }
        notation
    }

    pub fn number(&self, cell: &str) -> Result<Rational> {
        if cell.is_empty() {
            return Err(Error::invalid("", "the cell is empty; give a number"));
        }
        let Some(mark) = cell
            .chars()
            .find(|c| matches!(c, '.' | ','))
            .filter(|_| is_number(cell))
        else {
            return parse_rational(cell);
        };
        let (is_proved, other_is_proved) = if mark == '.' {
            (self.has_point, self.has_comma)
        } else {
            (self.has_comma, self.has_point)
        };
        if may_be_grouped(cell, mark) && (other_is_proved || !(is_proved || self.usual == mark)) {
            let (whole, fraction) = (cell.replace(mark, ""), format!("{cell}0"));
            return Err(Error::invalid(
                "",
                format!(
                    "{} is ambiguous; write {whole} for thousands, or {fraction} for decimals",
                    quoted(cell)
                ),
            ));
        }
        parse_rational(&cell.replace(',', "."))
    }
}
