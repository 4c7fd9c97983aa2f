//! The set of lengths that jobs may have.

use std::fmt;
use std::str::FromStr;

use dashu_base::Gcd;
use itertools::Itertools;

use crate::error::{Error, Result};
use crate::number::{parse_list, whole_number};

/// The longest job. Work that is linear in k still takes only seconds here, and k² fits in 64 bits.
pub(crate) const MAX_LENGTH: u64 = 10_000_000;

/// Refuses a long length that is below 2 or past the limit.
pub(crate) fn check_k(k: u64) -> Result<u64> {
    whole_number(&k.into(), 2, MAX_LENGTH).map_err(|error| error.within("`k`"))
}

/// The allowed lengths: at least one, each from 1 to 10^7. As text they are a list, which may
/// hold ranges `first:last` and `first:last:step`.
///
/// ```
/// use storybound::Lengths;
/// assert_eq!("3,1".parse::<Lengths>()?, Lengths::short_and_long(3)?);
/// assert_eq!("1:3,6".parse::<Lengths>()?.as_slice(), [1, 2, 3, 6]);
/// # Ok::<(), storybound::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Lengths(Vec<u64>);

impl Lengths {
    /// Order and repeats do not matter.
    pub fn new(lengths: impl IntoIterator<Item = u64>) -> Result<Self> {
        let sorted: Vec<u64> = lengths.into_iter().sorted_unstable().dedup().collect();
        if sorted.is_empty() {
            let problem = "there is no length; give at least one, as in 2,3";
            return Err(Error::invalid("", problem));
        }
        let lengths = Self(sorted);
        for length in [lengths.shortest(), lengths.longest()] {
            whole_number(&length.into(), 1, MAX_LENGTH)?;
        }
        Ok(lengths)
    }

    /// The paper's setting: lengths 1 and `k`, where `k` is at least 2.
    pub fn short_and_long(k: u64) -> Result<Self> {
        Ok(Self(vec![1, check_k(k)?]))
    }

    /// The lengths, shortest first.
    pub fn as_slice(&self) -> &[u64] {
        &self.0
    }

    /// The longest length, called `k` throughout.
    pub fn longest(&self) -> u64 {
        self.0[self.0.len() - 1]
    }

    pub(crate) fn shortest(&self) -> u64 {
        self.0[0]
    }

    pub(crate) fn contains(&self, length: u64) -> bool {
        self.0.binary_search(&length).is_ok()
    }

    pub(crate) fn is_within(&self, all: &Self) -> bool {
        self.0.iter().all(|&length| all.contains(length))
    }

    /// The least common multiple, unless it overflows.
    pub(crate) fn lcm(&self) -> Option<u64> {
        self.0.iter().try_fold(1u64, |lcm, &length| {
            lcm.checked_mul(length / lcm.gcd(length))
        })
    }

    pub(crate) fn all_divide_longest(&self) -> bool {
        self.lcm() == Some(self.longest())
    }
}

impl FromStr for Lengths {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        parse_lengths(text)
            .and_then(Self::new)
            .map_err(|error| error.within("`lengths`"))
    }
}

/// Blank text is the empty list, and not a list of one blank.
fn parse_lengths(text: &str) -> Result<Vec<u64>> {
    if text.trim().is_empty() {
        return Ok(Vec::new());
    }
    parse_list(text, Some("1"), |length| {
        whole_number(&length, 1, MAX_LENGTH)
    })
}

impl fmt::Display for Lengths {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0.iter().format(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_include_both_ends_and_bad_ones_are_refused() {
        let lengths: Lengths = "9, 1:3, 2:8:3".parse().unwrap();
        assert_eq!(lengths.as_slice(), [1, 2, 3, 5, 8, 9]);
        for (text, code) in [
            ("3:1", 2),
            ("0:2", 2),
            ("1:2:0.5", 2),
            ("1:", 2),
            ("1:1e7", 3),
        ] {
            let error = text.parse::<Lengths>().unwrap_err();
            assert_eq!(error.exit_code(), code, "{error}");
            assert!(error.to_string().starts_with("`lengths`"), "{error}");
        }
    }
}
