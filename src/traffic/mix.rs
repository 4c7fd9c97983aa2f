//! The law of a job's length.

use std::fmt;
use std::str::FromStr;

use itertools::Itertools;

use crate::error::{Error, Result};
use crate::model::{Lengths, MAX_LENGTH};
use crate::number::{parse_list, whole_number};

/// A list of equally likely lengths, so one that is repeated is drawn more often.
///
/// ```
/// use storybound::simulate::Mix;
/// let mostly_short: Mix = "2,5,2,2".parse()?;
/// assert_eq!(mostly_short.to_string(), "2,2,2,5");
/// assert_eq!(mostly_short.lengths().as_slice(), [2, 5]);
/// # Ok::<(), storybound::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(transparent)]
pub struct Mix {
    /// Shortest first.
    pub(crate) list: Vec<u64>,
    #[serde(skip)]
    lengths: Lengths,
}

impl Mix {
    /// Order does not matter.
    pub fn new(list: impl IntoIterator<Item = u64>) -> Result<Self> {
        let list = list.into_iter().sorted_unstable().collect_vec();
        let lengths = Lengths::new(list.iter().copied())?;
        Ok(Self { list, lengths })
    }

    /// Each length once.
    pub fn lengths(&self) -> &Lengths {
        &self.lengths
    }
}

impl From<Lengths> for Mix {
    fn from(lengths: Lengths) -> Self {
        let list = lengths.as_slice().to_vec();
        Self { list, lengths }
    }
}

impl FromStr for Mix {
    type Err = Error;
    /// As [`Lengths`] are written.
    fn from_str(text: &str) -> Result<Self> {
        // This names any fault in the text.
        let lengths: Lengths = text.parse()?;
        let mut list = parse_list(text, Some("1"), |it| whole_number(&it, 1, MAX_LENGTH))?;
        list.sort_unstable();
        Ok(Self { list, lengths })
    }
}

impl fmt::Display for Mix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.list.iter().format(","))
    }
}
