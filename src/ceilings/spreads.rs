//! Both sides for bounded values, at a range of spreads.

use itertools::Itertools;
use rayon::prelude::*;

use super::forest::quick_ceiling;
use crate::bounds::Forms;
use crate::error::Result;
use crate::model::{Beta, Lengths, Spread};
use crate::number::Rational;

/// Closer where the bounds bend.
const SPREADS: [&str; 13] = [
    "1", "1.25", "1.5", "1.75", "2", "2.5", "3", "4", "5", "7", "10", "14", "20",
];

/// What is proved for values from 1 to `spread`.
pub(crate) struct AtSpread {
    pub spread: Spread,
    pub greedy: Rational,
    pub ceiling: Rational,
}

pub(crate) struct Spreads {
    /// c(k), which `eager` keeps at any spread.
    pub tight: Rational,
    /// The spread at which greedy's guarantee is c(k).
    pub crossing: Spread,
    /// By spread. The crossing is among them, unless it is past the last.
    pub points: Vec<AtSpread>,
}

impl AtSpread {
    pub fn new(spread: Spread, lengths: &Lengths, beta: &Beta) -> Result<Self> {
        let greedy = Forms::exact(beta).greedy_spread(lengths.longest(), &spread);
        Ok(Self {
            greedy: greedy.lower(),
            ceiling: quick_ceiling(lengths, beta, &spread)?,
            spread,
        })
    }
}

impl Spreads {
    /// For lengths that all divide the longest, which is above 1.
    pub fn new(lengths: &Lengths, beta: &Beta) -> Result<Self> {
        let k = lengths.longest();
        let spreads: Vec<Spread> = SPREADS.iter().map(|text| text.parse()).try_collect()?;
        let at = |spread| AtSpread::new(spread, lengths, beta);
        let mut points: Vec<AtSpread> = spreads.into_par_iter().map(at).collect::<Result<_>>()?;

        let tight = Forms::exact(beta).tight(k).lower();
        // Greedy's formula, solved for the spread.
        let excess = (Rational::ONE - &tight) / (&tight * beta.exact() - beta.pow(k));
        let crossing = Spread::new(excess + Rational::ONE).map_err(|it| it.within("`beta`"))?;
        if let Some(place) = points.iter().position(|point| crossing < point.spread) {
            points.insert(place, at(crossing.clone())?);
        }
        Ok(Self {
            tight,
            crossing,
            points,
        })
    }
}
