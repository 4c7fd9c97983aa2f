//! The choice among the figures of `ceiling`.

use super::Figure;
use crate::ceilings::forest::{Options, Outcome};
use crate::ceilings::spreads::Spreads;
use crate::certificate::Claim;
use crate::error::{Error, Result};
use crate::model::Lengths;

/// What the figure of a search for forests shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CeilingView {
    /// The forests themselves.
    Forests,
    /// The bounds that they and the known certificates prove for these lengths, against β.
    AcrossBeta,
    /// The guarantees and a checked ceiling for values from 1 to R, against R up to 20.
    AcrossSpread,
}

impl CeilingView {
    /// Fails now, before a long search, if this view does not apply to its problem.
    pub fn check(self, lengths: &Lengths, options: &Options) -> Result<()> {
        let all_divide = lengths.all_divide_longest();
        match self {
            Self::AcrossBeta if all_divide || options.spread.is_some() => {
                let problem = "it is for lengths that do not all divide the longest, \
                               with no `spread`; bounds draws the other cases";
                Err(Error::invalid("`across_beta`", problem))
            }
            Self::AcrossSpread if !all_divide || lengths.longest() == 1 => {
                let problem = "it is for lengths that all divide the longest, such as 1,5";
                Err(Error::invalid("`across_spread`", problem))
            }
            _ => Ok(()),
        }
    }
}

impl Figure {
    /// One view of what a search with these options found.
    pub fn ceiling(outcome: &Outcome, options: &Options, view: CeilingView) -> Result<Self> {
        let Outcome { lengths, beta, .. } = outcome;
        view.check(lengths, options)?;
        let found = outcome.ceiling_claim();
        match view {
            CeilingView::Forests => {
                let problem = "the forests would be past the checker's limit; \
                               use shorter lengths or a shorter β";
                let claim = found.ok_or_else(|| Error::limit("`plot`", problem))?;
                Ok(Self::claim(&claim))
            }
            CeilingView::AcrossBeta => {
                let all: Vec<Claim> = options.known.iter().cloned().chain(found).collect();
                Self::open_lengths(lengths, &all)
            }
            CeilingView::AcrossSpread => {
                Ok(Self::spreads(lengths, beta, &Spreads::new(lengths, beta)?))
            }
        }
    }
}
