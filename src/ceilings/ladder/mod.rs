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

mod rungs;

use rayon::prelude::*;

use self::rungs::{Ladder, SolvedRung};
use super::ceiling::{Basis, Ceiling, unless_too_large};
use super::known::Question;
use crate::bounds::Forms;
use crate::certificate::{Certificate, Claim, GuaranteeCertificate, RenewalCertificate};
use crate::error::{Error, Result};
use crate::guarantees::certify_uniform;
use crate::model::{Beta, Lengths, MAX_LENGTH};
use crate::number::{Number, checked_count};
use crate::offline::Benchmark;

/// Only a ladder with a single gap gets this far within the limit on a rung's size.
const MAX_RELEASES: u64 = 100;

/// Which ladder to solve.
#[derive(Clone, Debug, Default, derive_setters::Setters)]
#[setters(prefix = "with_", strip_option)]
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
    /// What the guarantee rests on.
    pub guarantee_basis: Basis,
    /// The last rung's ceiling if one was asked for, and otherwise the top's.
    pub ceiling: Number,
    /// What the ceiling rests on.
    pub basis: Basis,
    /// Whether guarantee and ceiling are exactly equal.
    pub settled: bool,
    /// The rungs, from 2 releases up.
    pub rungs: Vec<Rung>,
    /// The ceiling's list of instances, checked. For c(k) there is one up to k = 8.
    #[serde(skip)]
    pub certificate: Option<Certificate>,
    /// The renewal adversary that forces c(k), checked.
    #[serde(skip)]
    pub renewal: Option<RenewalCertificate>,
    /// `phase` as a lag algorithm, checked.
    #[serde(skip)]
    pub guarantee_certificate: Option<GuaranteeCertificate>,
}

impl Outcome {
    /// The ceiling's file: the list of instances where there is one, and otherwise the renewal.
    pub fn ceiling_claim(&self) -> Option<Claim> {
        Claim::of_ceiling(self.certificate.as_ref(), self.renewal.as_ref())
    }
}

/// Solves the rungs, and has the checkers confirm each ceiling and the guarantee.
pub fn solve(k: u64, beta: &Beta, options: &Options) -> Result<Outcome> {
    let lengths = Lengths::short_and_long(k)?;
    let last = checked_count("`releases`", options.releases, 2, MAX_RELEASES)?;
    let max_gap = checked_count("`max_gap`", options.max_gap, 1, MAX_LENGTH)?.unwrap_or(k - 1);
    let question = Question::new(&lengths, beta, Benchmark::Opt);
    let (rungs, ceiling) = climb(
        &Ladder {
            question,
            k,
            max_gap,
        },
        last,
    )?;
    let phase = unless_too_large(certify_uniform(k, &lengths, beta))?;
    let guarantee = match &phase {
        Some(checked) => Number::from(checked.bound().clone()),
        None => Number::from(Forms::exact(beta).tight(k)),
    };
    Ok(Outcome {
        k,
        beta: beta.clone(),
        max_gap,
        settled: ceiling.meets(&guarantee, true)?,
        guarantee,
        guarantee_basis: Basis::of(phase.is_some()),
        basis: ceiling.basis(),
        ceiling: ceiling.value,
        rungs,
        certificate: ceiling.certificate,
        renewal: ceiling.renewal,
        guarantee_certificate: phase,
    })
}

/// The rungs, and the ceiling that they end at.
fn climb(ladder: &Ladder, last: Option<u64>) -> Result<(Vec<Rung>, Ceiling)> {
    let Question {
        lengths,
        beta,
        benchmark,
        ..
    } = ladder.question;
    let shown = ladder.rungs(last)?;
    let needs_top = last.is_none_or(|last| ladder.reaches_top(last));
    let find_top = || {
        needs_top
            .then(|| Ceiling::tight(lengths, beta, benchmark))
            .transpose()
    };
    let attempt = |&releases: &u64| ladder.attempt(releases, Some(releases) == last);
    let solve_rungs = || shown.par_iter().map(attempt).collect::<Result<Vec<_>>>();
    let (top, solved) = rayon::join(find_top, solve_rungs);
    let top = top?;

    let mut rungs = Vec::new();
    let mut lowest = None;
    for (releases, solved) in shown.into_iter().zip(solved?) {
        let lp_estimate = solved.as_ref().map(|rung| rung.lp_estimate);
        let ceiling = match (&top, solved) {
            (Some(top), _) if ladder.reaches_top(releases) => top.clone(),
            (_, Some(SolvedRung { certificate, .. })) => Ceiling::from(certificate),
            (_, None) => continue,
        };
        rungs.push(Rung {
            releases,
            ceiling: ceiling.value.clone(),
            basis: ceiling.basis(),
            lp_estimate,
        });
        lowest = Some(ceiling);
    }
    let none_solved = || Error::limit("`releases`", "no rung could be solved; lower it");
    Ok((rungs, top.or(lowest).ok_or_else(none_solved)?))
}
