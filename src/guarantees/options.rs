//! What a design is asked for, and the sizes that follow from it.

use super::draft::{Precision, Problem};
use super::starts::interruptions;
use crate::certificate::GuaranteeCertificate;
use crate::certificate::guarantee::MAX_STEPS;
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::number::checked_count;

/// One step with this many modes takes seconds even for lengths up to 4.
const MAX_MODES: u64 = 64;
/// Sizes of an LP, as `Problem::size` counts them. One of the first takes about a second, and a
/// design makes hundreds. One of the second takes about ten seconds and 200 MB.
const DEFAULT_SIZE: usize = 1_600;
const MAX_SIZE: usize = 6_000;
/// A counted design has at most this many modes besides one for each interruption. On lengths up
/// to 4, more gain about 1e-4 and take several times as long.
const EXTRA_MODES: usize = 8;
const SIZE_OPTIONS: &str = "`modes` and `max_lag`";
/// By default there are at most this many lags for each unit of the longest length. That leaves
/// room for the rule with digits on lengths 1 to 8.
const LAGS_PER_UNIT: u64 = 3;

/// How to design an algorithm.
#[derive(Clone, Debug, Default, derive_setters::Setters)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct Options {
    /// The most modes; by default as many as keep each LP quick.
    pub modes: Option<u64>,
    /// The greatest lag; by default a little more than the best single mode uses.
    pub max_lag: Option<u64>,
    /// A time budget. Without one the work is counted, and every run gives the same algorithm.
    pub seconds: Option<f64>,
    /// Seeds the random starts.
    pub seed: u64,
    /// An algorithm to go on from. It may be for another β, or for other lengths.
    pub start: Option<GuaranteeCertificate>,
}

impl Options {
    pub(super) fn check(&self, lengths: &Lengths) -> Result<()> {
        checked_count("`lengths`", Some(lengths.longest()), 1, MAX_STEPS)?;
        checked_count("`modes`", self.modes, 1, MAX_MODES)?;
        // A route that books the longest job passes through that many lags.
        checked_count(
            "`max_lag`",
            self.max_lag,
            lengths.longest() - 1,
            MAX_STEPS - 1,
        )?;
        Ok(())
    }

    /// The problem for the best single mode. `None` if that LP is too large, and was not asked for.
    pub(super) fn problem(&self, lengths: &Lengths, beta: &Beta) -> Result<Option<Problem>> {
        let for_digits = 1 + lengths
            .as_slice()
            .iter()
            .map(|length| length - 1)
            .sum::<u64>();
        let by_default = for_digits.min(LAGS_PER_UNIT * lengths.longest());
        let long = lengths.as_slice().iter().filter(|length| **length > 1);
        let problem = Problem {
            lengths: long.map(|&length| length as usize).collect(),
            beta: beta.approx(),
            lags: self.max_lag.map_or(by_default, |lag| lag + 1) as usize,
            precision: Precision::ROUGH,
        };
        if self.modes.is_none() && self.max_lag.is_none() && problem.size(1) > MAX_SIZE {
            return Ok(None);
        }
        check_size(&problem, 1, SIZE_OPTIONS)?;
        Ok(Some(problem))
    }

    /// The most modes that a climb works with. It may use more than it keeps.
    pub(super) fn room(&self, problem: &Problem) -> Result<usize> {
        let most = match self.seconds {
            Some(_) => MAX_MODES as usize,
            None => interruptions(problem) + EXTRA_MODES,
        };
        let quick = (DEFAULT_SIZE / problem.size(1)).clamp(1, most);
        let asked = self.modes.unwrap_or(0) as usize;
        let given = self
            .start
            .as_ref()
            .map_or(0, GuaranteeCertificate::mode_count);
        let room = if asked == 1 {
            1
        } else {
            quick.max(asked).max(given)
        };
        check_size(problem, given, "`start`")?;
        check_size(problem, room, SIZE_OPTIONS)?;
        Ok(room)
    }
}

/// Whether the LP for one mode takes under about a second.
pub(super) fn is_quick(problem: &Problem) -> bool {
    problem.size(1) <= DEFAULT_SIZE
}

fn check_size(problem: &Problem, modes: usize, at_fault: &str) -> Result<()> {
    let size = problem.size(modes);
    if size > MAX_SIZE {
        let lags = problem.lags;
        let problem = format!(
            "{modes} modes × {lags} lags × the sum of the lengths is {size}, and the limit is \
             {MAX_SIZE}; lower one of them"
        );
        return Err(Error::limit(at_fault, problem));
    }
    Ok(())
}
