//! Refusing a renewal ceiling that is too large to check. Nothing here can make a false claim pass.

use crate::error::{Error, Result};
use crate::model::Beta;
use crate::work::words;

/// In products of machine words: about ten seconds on two cores.
const MAX_WORK: f64 = 1.2e10;
/// What one term costs besides its product.
const WORK_PER_TERM: f64 = 100.0;

/// Refuses powers of β that are too long to compute at all.
pub(super) fn check_powers(longest_wait: u64, beta: &Beta) -> Result<()> {
    let most = beta.exact_steps();
    if longest_wait > most {
        let problem = format!("at this β the limit is {most} steps; use shorter ones");
        return Err(Error::limit("length and gaps", problem));
    }
    Ok(())
}

/// The checker multiplies a gap's probability by a potential about once for each pair of steps.
pub(crate) fn check_work(longest_wait: u64, gap_bits: u64, potential_bits: u64) -> Result<()> {
    let terms = (longest_wait as f64).powi(2);
    if terms * (WORK_PER_TERM + (words(gap_bits) * words(potential_bits)) as f64) > MAX_WORK {
        let problem = "checking them is past the work limit; use fewer, or shorter fractions";
        return Err(Error::limit("gaps and potential", problem));
    }
    Ok(())
}
