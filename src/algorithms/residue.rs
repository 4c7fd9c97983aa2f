//! A randomized algorithm for any lengths up to k.

use super::relaxation::{Relaxation, check_draws, max_total_length};
use super::{Action, Algorithm, Guarantee, Profile, Turn, View};
use crate::error::Result;
use crate::number::fraction;

/// Draws `r` from `0..k`, and starts a job when `opt*` begins it, if that time is `r` modulo k.
///
/// Each job runs with probability `1/k`, no later than under `opt*`, so it keeps `1/k`.
pub(super) struct Residue {
    k: u64,
}

impl Residue {
    pub fn new(k: u64) -> Result<Self> {
        Ok(Self {
            k: check_draws("residue", Some(k))?,
        })
    }
}

impl Algorithm for Residue {
    type Plan = Relaxation;
    type Memory = Option<u64>;

    fn profile(&self) -> Profile {
        let guarantee = Guarantee::new(fraction(1, self.k), "1/k, docs/proofs.md");
        Profile {
            randomized: true,
            draws: self.k,
            max_length: self.k,
            max_total_length: max_total_length(self.k),
            ..Profile::built_in("residue", Some(guarantee))
        }
    }

    #[inline]
    fn observe(&self, relaxation: &mut Relaxation, view: &View) {
        relaxation.catch_up(view);
    }

    #[inline]
    fn decide(
        &self,
        relaxation: &Relaxation,
        residue: &mut Option<u64>,
        turn: &mut Turn,
    ) -> Action {
        let residue = *residue.get_or_insert_with(|| turn.uniform(self.k));
        if turn.time() % self.k == residue
            && let Some(unit) = relaxation.units.last()
            && unit.time == turn.time()
            && unit.is_first
        {
            return Action::Start(unit.job);
        }
        relaxation.wait()
    }
}
