//! Numbers in table cells, where a comma or a point may be the decimal mark or may group thousands.

use crate::error::{Error, Result, quoted};
use crate::number::{Rational, looks_numeric, parse_rational};

/// Whether the cell is a number, with either decimal mark.
pub fn is_number(cell: &str) -> bool {
    looks_numeric(cell) || has_decimal_comma(cell)
}

fn has_decimal_comma(cell: &str) -> bool {
    let Some((before, after)) = cell.split_once(',') else {
        return false;
    };
    !before.is_empty()
        && after.starts_with(|c: char| c.is_ascii_digit())
        && looks_numeric(&format!("{before}.{after}"))
}

/// The two numbers in a cell such as `7,3` or `(7, -3)`.
pub fn split_pair(cell: &str) -> Option<[&str; 2]> {
    let enclosed = cell
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    let (first, second) = enclosed.unwrap_or(cell).split_once(',')?;
    (looks_numeric(first) && looks_numeric(second)).then_some([first, second])
}

/// Whether the cell is a number or a pair of numbers.
pub fn is_entry(cell: &str) -> bool {
    is_number(cell) || split_pair(cell).is_some()
}

/// Whether the cell, like `1,234`, could be a whole number with `mark` between its thousands.
fn may_be_grouped(cell: &str, mark: char) -> bool {
    let unsigned = cell.trim_start_matches(|c: char| !c.is_ascii_digit() && c != mark);
    let Some((before, after)) = unsigned.split_once(mark) else {
        return false;
    };
    (1..=3).contains(&before.len())
        && !before.starts_with('0')
        && after.len() == 3
        && after.bytes().all(|byte| byte.is_ascii_digit())
}

fn surely_has_decimal_mark(cell: &str, mark: char) -> bool {
    cell.contains(mark) && !may_be_grouped(cell, mark) && is_number(cell)
}

/// What a table's own cells say about its decimal mark.
pub struct Notation {
    /// The mark that goes with the table's separator.
    usual_mark: char,
    /// Whether some cell surely uses a decimal point.
    has_point: bool,
    /// Whether some cell surely uses a decimal comma.
    has_comma: bool,
}

impl Notation {
    pub fn of<'a>(usual_mark: char, cells: impl Iterator<Item = &'a str>) -> Self {
        let mut has_point = false;
        let mut has_comma = false;
        for cell in cells {
            has_point = has_point || surely_has_decimal_mark(cell, '.');
            has_comma = has_comma || surely_has_decimal_mark(cell, ',');
        }
        Self {
            usual_mark,
            has_point,
            has_comma,
        }
    }

    /// The one decimal mark of the table, unless it uses both.
    fn decimal_mark(&self) -> Option<char> {
        match (self.has_point, self.has_comma) {
            (true, true) => None,
            (true, false) => Some('.'),
            (false, true) => Some(','),
            (false, false) => Some(self.usual_mark),
        }
    }

    pub fn number(&self, cell: &str) -> Result<Rational> {
        if cell.is_empty() {
            return Err(Error::invalid("", "the cell is empty; give a number"));
        }
        let mark = match cell.chars().find(|c| matches!(c, '.' | ',')) {
            Some(mark) if is_number(cell) => mark,
            _ => return parse_rational(cell),
        };
        if may_be_grouped(cell, mark) && self.decimal_mark() != Some(mark) {
            let problem = format!(
                "{} is ambiguous; write {} for thousands, or {cell}0 for decimals",
                quoted(cell),
                cell.replace(mark, "")
            );
            return Err(Error::invalid("", problem));
        }
        parse_rational(&cell.replace(',', "."))
    }
}
