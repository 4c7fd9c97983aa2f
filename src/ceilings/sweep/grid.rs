//! The values of k and β to sweep, from lists and ranges.

use itertools::Itertools;

use crate::ceilings::theorem4::MAX_LP_K;
use crate::error::{Error, Result, quoted};
use crate::model::{Beta, MAX_LENGTH};
use crate::number::{Rational, parse_rational, whole_number};

/// A table this long is tens of megabytes.
const MAX_POINTS: usize = 200_000;
/// The sum of k over the points that get an LP: a few minutes on two cores.
const MAX_LP_WORK: u64 = 10_000_000;

/// The values of k and β to sweep.
#[derive(Clone, Debug)]
pub struct Grid {
    pub(super) ks: Vec<u64>,
    pub(super) betas: Vec<Beta>,
}

impl Grid {
    /// Each text is a comma-separated list of numbers and ranges `first:last:step`. A range steps
    /// exactly and includes both ends; for k its step may be left out.
    pub fn parse(ks: &str, betas: &str) -> Result<Self> {
        let k = |value: Rational| whole_number(&value, 2, MAX_LENGTH);
        let ks = expand(ks, Some("1"), k).map_err(|error| error.within("`k`"))?;
        let betas = expand(betas, None, Beta::new).map_err(|error| error.within("`beta`"))?;
        let lp_work = ks.iter().filter(|k| **k <= MAX_LP_K).sum::<u64>() * betas.len() as u64;
        if ks.len() * betas.len() > MAX_POINTS || lp_work > MAX_LP_WORK {
            let problem = format!(
                "the limit is {MAX_POINTS} points, whose k sum to at most {MAX_LP_WORK}; use fewer"
            );
            return Err(Error::limit("`k` and `beta`", problem));
        }
        Ok(Self { ks, betas })
    }
}

fn expand<T>(
    list: &str,
    default_step: Option<&str>,
    convert: impl Fn(Rational) -> Result<T>,
) -> Result<Vec<T>> {
    let mut values = Vec::new();
    for item in list.split(',') {
        let Range { first, last, step } = Range::parse(item, default_step)?;
        // A bad end is named as that, and not as a range with too many points.
        convert(first.clone())?;
        convert(last.clone())?;
        let steps = usize::try_from(((&last - &first) / &step).floor()).unwrap_or(usize::MAX);
        if steps >= MAX_POINTS - values.len() {
            let problem = format!("there are more than {MAX_POINTS} points; take a larger step");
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
            _ => return Err(bad("needs the form first:last:step, as in 0.1:0.9:0.1")),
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
