//! Reading lists such as `2,3,5` and ranges such as `0.1:0.9:0.1`.

use itertools::Itertools;

use super::{Rational, parse_rational};
use crate::error::{Error, Result, quoted};

/// Without a limit, a few characters could ask for a vast list.
const MAX_VALUES: usize = 200_000;

/// Reads a comma-separated list of numbers and ranges. A range steps exactly and includes both
/// ends. Its step may be left out if there is a `default_step`.
pub(crate) fn parse_list<T>(
    list: &str,
    default_step: Option<&str>,
    convert: impl Fn(Rational) -> Result<T>,
) -> Result<Vec<T>> {
    let mut values = Vec::new();
    for item in list.split(',') {
        let Range { first, last, step } = Range::parse(item, default_step)?;
        // A bad end is named as that, and not as a range with too many values.
        convert(first.clone())?;
        convert(last.clone())?;
        let steps = usize::try_from(((&last - &first) / &step).floor()).unwrap_or(usize::MAX);
        if steps >= MAX_VALUES - values.len() {
            let problem = format!("there are more than {MAX_VALUES} values; take a larger step");
            return Err(Error::limit("", problem));
        }
        for index in 0..=steps {
            values.push(convert(&first + &step * Rational::from(index))?);
        }
    }
    Ok(values)
}

struct Range {
    first: Rational,
    last: Rational,
    step: Rational,
}

impl Range {
    /// A single number is a range from itself to itself.
    fn parse(text: &str, default_step: Option<&str>) -> Result<Self> {
        let bad = |problem| Error::invalid("", format!("the range {} {problem}", quoted(text)));
        let parts = text.split(':').collect_vec();
        let [first, last, step] = match (&parts[..], default_step) {
            (&[only], _) => [only, only, "1"],
            (&[first, last], Some(step)) | (&[first, last, step], _) => [first, last, step],
            (_, Some(_)) => return Err(bad("needs the form first:last or first:last:step")),
            (_, None) => return Err(bad("needs the form first:last:step, as in 0.1:0.9:0.1")),
        };
        let range = Self {
            first: parse_rational(first)?,
            last: parse_rational(last)?,
            step: parse_rational(step)?,
        };
        if range.step <= Rational::ZERO {
            return Err(bad("needs a positive step"));
        }
        if range.last < range.first {
            return Err(bad("is empty; put the smaller end first"));
        }
        Ok(range)
    }
}
