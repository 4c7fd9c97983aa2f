//! The ladder from Theorem 4 down to the conjectured ratio c(k).
//!
//! Rung `n` is the game in which the adversary releases at most `n` long jobs, each worth vastly
//! more than those before it. Rung 2 is Theorem 4 and rung k is c(k), which `phase` attains.
//!
//! ```
//! use storybound::ceilings::ladder::{self, Options};
//! let outcome = ladder::solve(3, &"1/2".parse()?, &Options::default())?;
//! assert!(outcome.settled);
//! assert_eq!(outcome.ceiling.exact().unwrap().to_string(), "7/12");
//! # Ok::<(), storybound::Error>(())
//! ```

pub(super) mod top_rung;

use rayon::prelude::*;

use super::ceiling::{Basis, Ceiling};
use super::family::Setting;
use super::theorem4;
use crate::bounds::Forms;
use crate::certificate::{Certificate, TieredInstance, TieredJob};
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths, MAX_LENGTH};
use crate::number::{Number, Rational, checked_count};
use crate::offline::Benchmark;

/// Sizes of a rung, as its number of instances times the larger of k and the gap.
const QUICK_SIZE: u64 = 25_000;
const MAX_SIZE: u64 = 300_000;
const MAX_RELEASES: u64 = 100;
/// Up to this `k² · bits of β`, rung 2 gets exact weights.
const EXACT_SECOND_RUNG: u64 = 50_000;

/// Which ladder to solve.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The last rung. By default the rungs are those that are quick, and the top.
    pub releases: Option<u64>,
    /// The longest gap between two releases; by default `k − 1`.
    pub max_gap: Option<u64>,
}

/// One rung.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Rung {
    /// The most long jobs that the adversary releases.
    pub releases: u64,
    /// No algorithm does better against this adversary.
    pub ceiling: Number,
    /// What the ceiling rests on.
    pub basis: Basis,
    /// The solver's float for the rung's value, where the LP was solved. It is no bound.
    pub lp_estimate: Option<f64>,
}

/// The ladder, and where it leaves the conjecture.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The long length.
    pub k: u64,
    /// The discount.
    pub beta: Beta,
    /// The longest gap between two releases.
    pub max_gap: u64,
    /// c(k), which `phase` attains.
    pub guarantee: Number,
    /// The last rung's ceiling if one was asked for, and otherwise the top's.
    pub ceiling: Number,
    /// What the ceiling rests on.
    pub basis: Basis,
    /// Whether guarantee and ceiling are exactly equal.
    pub settled: bool,
    /// The rungs, from 2 releases up.
    pub rungs: Vec<Rung>,
    /// The ceiling's certificate, checked.
    #[serde(skip)]
    pub certificate: Option<Certificate>,
}

/// Long jobs at these times, each a tier above the last.
fn escalating(k: u64, times: &[u64]) -> TieredInstance {
    TieredInstance::new(
        times
            .iter()
            .zip(0..)
            .map(|(&time, tier)| TieredJob::unit(time, k, tier))
            .collect(),
    )
}

struct Ladder<'a> {
    setting: Setting<'a>,
    k: u64,
    max_gap: u64,
}

impl Ladder<'_> {
    fn size(&self, releases: u64) -> u64 {
        let instances = (0..releases).fold(0u64, |count, _| {
            count.saturating_mul(self.max_gap).saturating_add(1)
        });
        instances.saturating_mul(self.k.max(self.max_gap))
    }

    fn reaches_top(&self, releases: u64) -> bool {
        releases >= self.k && self.max_gap + 1 >= self.k
    }

    fn family(&self, releases: u64) -> Vec<TieredInstance> {
        let extend = |level: &Vec<Vec<u64>>| {
            let longer = |times: &Vec<u64>| {
                (1..=self.max_gap)
                    .map(|gap| [&times[..], &[times[times.len() - 1] + gap]].concat())
                    .collect::<Vec<_>>()
            };
            (level[0].len() < releases as usize).then(|| level.iter().flat_map(longer).collect())
        };
        std::iter::successors(Some(vec![vec![0]]), extend)
            .flatten()
            .map(|times| escalating(self.k, &times))
            .collect()
    }

    /// The rung's certificate, and the LP's estimate.
    fn solve(&self, releases: u64) -> Result<(Certificate, f64)> {
        let (k, beta) = (self.k, self.setting.beta);
        let game = self.setting.solve(self.family(releases), 1e-11)?;
        let mut certificate = game.certify(game.rounded_duals())?;
        if releases == 2 && self.max_gap + 1 >= k && k * k * beta.bits() <= EXACT_SECOND_RUNG {
            // Theorem 4's exact weights, by gap and not by row, remove the duals' rounding.
            let mut weights = theorem4::exact_strategy(k, beta)?.1;
            weights[1..].reverse();
            weights.resize(game.instances.len(), Rational::ZERO);
            certificate = std::cmp::min_by(game.certify(weights)?, certificate, |a, b| {
                a.bound().cmp(b.bound())
            });
        }
        Ok((certificate, game.solved.value))
    }

    /// Solves the rung's LP, unless it can be done without: at the top it is only a second opinion,
    /// and a rung that nobody asked for is left out if it turns out to be past a limit.
    fn attempt(&self, releases: u64, is_asked_for: bool) -> Result<Option<(Certificate, f64)>> {
        if self.reaches_top(releases) {
            return Ok((self.size(releases) <= QUICK_SIZE)
                .then(|| self.solve(releases).ok())
                .flatten());
        }
        match self.solve(releases) {
            Err(Error::Limit { .. }) if !is_asked_for => Ok(None),
            solved => solved.map(Some),
        }
    }

    /// The numbers of releases to show.
    fn rungs(&self, last: Option<u64>) -> Result<Vec<u64>> {
        let Some(last) = last else {
            let quick = (2..=self.k.min(MAX_RELEASES))
                .take_while(|&n| self.size(n) <= QUICK_SIZE && !self.reaches_top(n));
            return Ok(quick
                .chain(self.reaches_top(self.k).then_some(self.k))
                .collect());
        };
        if self.size(last) > MAX_SIZE && !self.reaches_top(last) {
            let problem = format!(
                "the rung's instances times k are past the limit of {MAX_SIZE}; lower it or `max_gap`"
            );
            return Err(Error::limit("`releases`", problem));
        }
        let is_shown = |n| {
            self.reaches_top(n)
                || self.size(n)
                    <= if self.reaches_top(last) {
                        QUICK_SIZE
                    } else {
                        MAX_SIZE
                    }
        };
        Ok((2..=last).filter(|&n| is_shown(n)).collect())
    }
}

/// Solves the rungs, and has the checker confirm each ceiling.
pub fn solve(k: u64, beta: &Beta, options: &Options) -> Result<Outcome> {
    let lengths = Lengths::short_and_long(k)?;
    let last = checked_count("`releases`", options.releases, 2, MAX_RELEASES)?;
    let max_gap = checked_count("`max_gap`", options.max_gap, 1, MAX_LENGTH)?.unwrap_or(k - 1);
    let ladder = Ladder {
        setting: Setting::new(&lengths, beta, Benchmark::Opt),
        k,
        max_gap,
    };
    let shown = ladder.rungs(last)?;
    let needs_top = last.is_none_or(|last| ladder.reaches_top(last));
    let (top, solved) = rayon::join(
        || {
            needs_top
                .then(|| Ceiling::tight(&lengths, beta, Benchmark::Opt))
                .transpose()
        },
        || {
            shown
                .par_iter()
                .map(|&releases| ladder.attempt(releases, Some(releases) == last))
                .collect::<Result<Vec<_>>>()
        },
    );
    let (top, mut rungs, mut lowest) = (top?, Vec::new(), None);
    for (releases, solved) in shown.into_iter().zip(solved?) {
        let (certificate, lp_estimate) = solved.unzip();
        let Some(ceiling) = top
            .clone()
            .filter(|_| ladder.reaches_top(releases))
            .or(certificate.map(Ceiling::from))
        else {
            continue;
        };
        rungs.push(Rung {
            releases,
            ceiling: ceiling.value.clone(),
            basis: ceiling.basis(),
            lp_estimate,
        });
        lowest = Some(ceiling);
    }
    let ceiling = top
        .or(lowest)
        .ok_or_else(|| Error::limit("`releases`", "no rung could be solved; lower it"))?;
    let guarantee = Number::from(Forms::exact(beta).tight(k));
    let (basis, settled) = (ceiling.basis(), ceiling.meets(&guarantee, true)?);
    let Ceiling {
        value: ceiling,
        certificate,
    } = ceiling;
    Ok(Outcome {
        k,
        beta: beta.clone(),
        max_gap,
        guarantee,
        ceiling,
        basis,
        settled,
        rungs,
        certificate,
    })
}
