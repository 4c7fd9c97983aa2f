//! The games of the ladder: which are worth solving, and how each is solved.

use crate::ceilings::family::FamilyGame;
use crate::ceilings::known::Question;
use crate::ceilings::theorem4;
use crate::certificate::Certificate;
use crate::error::{Error, Result};
use crate::number::Rational;

use super::MAX_RELEASES;
use crate::ceilings::top_rung::escalating;

/// Sizes of a rung, as its number of instances times the larger of k and the gap. They take about
/// a second, and about a minute.
const QUICK_SIZE: u64 = 25_000;
const MAX_SIZE: u64 = 300_000;
/// Up to this `k² · bits of β`, Theorem 4's exact weights are quick to check.
const EXACT_SECOND_RUNG: u64 = 50_000;
/// The finest that Clarabel reaches on these LPs.
const TOLERANCE: f64 = 1e-11;

pub(super) struct Ladder<'a> {
    pub question: Question<'a>,
    pub k: u64,
    pub max_gap: u64,
}

/// A rung's ceiling, and the solver's float for its value.
pub(super) struct SolvedRung {
    pub certificate: Certificate,
    pub lp_estimate: f64,
}

impl Ladder<'_> {
    fn size(&self, releases: u64) -> u64 {
        let mut instances: u64 = 0;
        for _ in 0..releases {
            instances = instances.saturating_mul(self.max_gap).saturating_add(1);
        }
        instances.saturating_mul(self.k.max(self.max_gap))
    }

    fn has_every_gap(&self) -> bool {
        self.max_gap + 1 >= self.k
    }

    pub fn reaches_top(&self, releases: u64) -> bool {
        releases >= self.k && self.has_every_gap()
    }

    /// The numbers of releases to show: up to `last`, or else the quick ones and the top.
    pub fn rungs(&self, last: Option<u64>) -> Result<Vec<u64>> {
        let Some(last) = last else {
            let is_quick = |&n: &u64| self.size(n) <= QUICK_SIZE && !self.reaches_top(n);
            let quick = (2..=self.k.min(MAX_RELEASES)).take_while(is_quick);
            let top = self.has_every_gap().then_some(self.k);
            return Ok(quick.chain(top).collect());
        };
        if self.size(last) > MAX_SIZE && !self.reaches_top(last) {
            let problem = format!(
                "the rung's instances times k are past the limit of {MAX_SIZE}; \
                 lower it or `max_gap`"
            );
            return Err(Error::limit("`releases`", problem));
        }
        // The top needs no LP, so the way there is not worth a long one.
        let most = if self.reaches_top(last) {
            QUICK_SIZE
        } else {
            MAX_SIZE
        };
        Ok((2..=last)
            .filter(|&n| self.reaches_top(n) || self.size(n) <= most)
            .collect())
    }

    /// Solves the rung's LP, unless it can be done without: at the top it is only a second opinion,
    /// and a rung that nobody asked for is left out if it turns out to be past a limit.
    pub fn attempt(&self, releases: u64, is_asked_for: bool) -> Result<Option<SolvedRung>> {
        if self.reaches_top(releases) {
            let is_quick = self.size(releases) <= QUICK_SIZE;
            return Ok(if is_quick {
                self.solve(releases).ok()
            } else {
                None
            });
        }
        match self.solve(releases) {
            Err(Error::Limit { .. }) if !is_asked_for => Ok(None),
            solved => solved.map(Some),
        }
    }

    /// Every list of at most this many release times, the shorter lists first.
    fn release_times(&self, releases: u64) -> Vec<Vec<u64>> {
        let mut lists = vec![vec![0]];
        let mut extended = 0;
        while (lists[extended].len() as u64) < releases {
            let times = lists[extended].clone();
            for gap in 1..=self.max_gap {
                lists.push([&times[..], &[times[times.len() - 1] + gap]].concat());
            }
            extended += 1;
        }
        lists
    }

    fn solve(&self, releases: u64) -> Result<SolvedRung> {
        let k = self.k;
        let beta = self.question.beta;
        let family = self
            .release_times(releases)
            .iter()
            .map(|times| escalating(k, times))
            .collect();
        let game = FamilyGame::solve(self.question, family, TOLERANCE)?;
        let mut certificate = game.certify(game.rounded_duals())?;
        if releases == 2 && self.has_every_gap() && k * k * beta.bits() <= EXACT_SECOND_RUNG {
            // Theorem 4's exact weights, by gap and not by row, remove the duals' rounding.
            let (_, mut weights) = theorem4::exact_strategy(k, beta)?;
            weights[1..].reverse();
            weights.resize(game.instances.len(), Rational::ZERO);
            let exact = game.certify(weights)?;
            if exact.bound() <= certificate.bound() {
                certificate = exact;
            }
        }
        Ok(SolvedRung {
            certificate,
            lp_estimate: game.solved.value,
        })
    }
}
