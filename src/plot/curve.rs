//! The bounds that a figure can show, each with its name and its look.

use std::str::FromStr;

use itertools::Itertools;

use super::Look;
use crate::ceilings::sweep::Row;
use crate::error::{Error, Result, quoted};

/// A curve in the figure of bounds. It is read from its name, which is that of its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Curve {
    /// `theorem4`: the paper's ceiling.
    Theorem4,
    /// `tight`: c(k), the best ratio.
    Tight,
    /// `greedy`: the guarantee of A1.
    Greedy,
    /// `a2`: the guarantee of A2.
    A2,
    /// `paper`: the better of those two guarantees.
    Paper,
    /// `greedy_spread`: the guarantee of A1 for values from 1 to R.
    GreedySpread,
    /// `ceiling_spread`: a checked ceiling for those values.
    CeilingSpread,
}

/// One series of a chart. A row may have no value for it.
#[derive(Clone, Copy)]
pub(super) struct Trace {
    pub label: &'static str,
    pub look: Look,
    pub value: fn(&Row) -> Option<f64>,
}

impl Curve {
    const NAMES: &[(&str, Self)] = &[
        ("theorem4", Self::Theorem4),
        ("tight", Self::Tight),
        ("greedy", Self::Greedy),
        ("a2", Self::A2),
        ("paper", Self::Paper),
        ("greedy_spread", Self::GreedySpread),
        ("ceiling_spread", Self::CeilingSpread),
    ];
    pub(super) const BY_DEFAULT: &[Self] = &[Self::Theorem4, Self::Tight, Self::Greedy, Self::A2];
    pub(super) const WITHIN_A_SPREAD: &[Self] = &[
        Self::CeilingSpread,
        Self::Tight,
        Self::GreedySpread,
        Self::Greedy,
    ];

    pub(super) fn needs_a_spread(self) -> bool {
        matches!(self, Self::GreedySpread | Self::CeilingSpread)
    }

    /// The bound itself.
    pub(super) fn line(self) -> Trace {
        match self {
            Self::Theorem4 => Trace {
                label: "Theorem 4's ceiling",
                look: Look::THEOREM4,
                value: |row| Some(row.theorem4),
            },
            Self::Tight => Trace {
                label: "c(k), the best ratio",
                look: Look::TIGHT,
                value: |row| Some(row.tight),
            },
            Self::Greedy => Trace {
                label: "greedy (A1): βᵏ⁻¹",
                look: Look::GREEDY,
                value: |row| Some(row.greedy),
            },
            Self::A2 => Trace {
                label: "A2: 1/(k+1)",
                look: Look::A2,
                value: |row| Some(row.a2),
            },
            Self::Paper => Trace {
                label: "the better of A1 and A2",
                look: Look::GUARANTEE,
                value: |row| Some(paper_guarantee(row)),
            },
            Self::GreedySpread => Trace {
                label: "greedy, 1 to R",
                look: Look::SPREAD_GREEDY,
                value: |row| Some(row.within_spread.as_ref()?.greedy_spread),
            },
            Self::CeilingSpread => Trace {
                label: "checked ceiling, 1 to R",
                look: Look::SPREAD_CEILING,
                value: |row| row.within_spread.as_ref()?.ceiling_spread,
            },
        }
    }

    /// What an LP found, if one looks for this bound.
    pub(super) fn markers(self) -> Option<Trace> {
        match self {
            Self::Theorem4 => Some(Trace {
                label: "Theorem 4, by LP",
                look: Look::RINGS,
                value: |row| row.theorem4_lp,
            }),
            Self::Tight => Some(Trace {
                label: "c(k), by LP",
                look: Look::TIGHT_MARKERS,
                value: |row| row.tight_lp,
            }),
            _ => None,
        }
    }

    /// Reads names between commas, such as `theorem4,tight`.
    pub fn parse_list(text: &str) -> Result<Vec<Self>> {
        text.split(',').map(str::parse).collect()
    }
}

pub(super) fn paper_guarantee(row: &Row) -> f64 {
    row.greedy.max(row.a2)
}

impl FromStr for Curve {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let is_named = |(name, _): &&(&str, Self)| name.eq_ignore_ascii_case(text.trim());
        let Some(&(_, curve)) = Self::NAMES.iter().find(is_named) else {
            let names = Self::NAMES.iter().map(|(name, _)| name).join(", ");
            let problem = format!("{} is unknown; choose from {names}", quoted(text));
            return Err(Error::invalid("`curves`", problem));
        };
        Ok(curve)
    }
}
