//! Traffic that is fitted to a log of ads, by maximum likelihood.
//!
//! A viewer stays for a step with probability β, and a step brings ads with probability q. A log
//! shows only the steps that did. With S sessions, and m gaps of N steps in all between such steps,
//!
//! ```text
//! 1 − β = (m/N) · S/(m + S),    βq = (m/N) · m/(m + S).
//! ```
//!
//! The ads of such a step are a batch, and each of the log's batches is as likely as another.

use std::collections::BTreeSet;
use std::sync::Arc;

use dashu_base::Gcd;
use itertools::Itertools;

use super::groups::{Group, grouped};
use super::model::{Arrivals, Kind, Model};
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::number::{Rational, fraction, from_float, to_float};

/// In a second. Times and durations are whole numbers of them.
pub(crate) const MICROSECONDS: u64 = 1_000_000;
/// The sessions are dealt into this many folds, each of which a jackknife leaves out in turn.
const FOLDS: usize = 20;
const MAX_LENGTHS: usize = 200;
/// A sweep keeps a count for each total length up to that of the longest batch.
const MAX_BATCH_LENGTH: u64 = 1_000_000;
/// With fewer sessions or gaps than this, the standard error of 1 − β is about a tenth of it or more.
const ENOUGH: u64 = 100;
/// No player takes decisions more often than this, in microseconds.
const SHORTEST_USUAL_STEP: u64 = 100_000;

/// One row of a log. Sessions are numbered from 0, and times are in microseconds.
pub(crate) struct Offer {
    pub session: u32,
    pub time: i64,
    pub duration: u64,
    pub price: f64,
}

/// How a log's file was read.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// What stands between the cells, such as `commas`.
    pub separator: &'static str,
    /// The column of each role.
    pub columns: Vec<Column>,
    /// The headings of the others.
    pub ignored: Vec<String>,
    /// Doubts about the file and the fit, one sentence each.
    pub warnings: Vec<String>,
}

/// A column that was used.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Column {
    /// `session`, `time`, `duration` or `price`.
    pub role: &'static str,
    /// Its heading in the file.
    pub name: String,
    /// What its cells were read as.
    pub unit: String,
}

/// The traffic in a few floats.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The probability that the viewer stays for a step.
    pub beta: f64,
    /// The work that arrives in a step, on average.
    pub load: f64,
    /// The sessions of the log, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sessions: Option<u64>,
    /// Its rows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ads: Option<u64>,
    /// The seconds in one of its steps.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<f64>,
    /// The β that fits it, even if another was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fitted_beta: Option<f64>,
}

impl Summary {
    pub(crate) fn of_law(beta: &Beta, load: f64) -> Self {
        Self {
            beta: beta.approx(),
            load,
            sessions: None,
            ads: None,
            step: None,
            fitted_beta: None,
        }
    }
}

/// S, m and N.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Counts {
    sessions: u64,
    gaps: u64,
    steps: u128,
}

impl Counts {
    fn of(folds: &[Self], left_out: Option<usize>) -> Self {
        let mut total = Self::default();
        for (_, fold) in (0..).zip(folds).filter(|(at, _)| Some(*at) != left_out) {
            total.sessions += fold.sessions;
            total.gaps += fold.gaps;
            total.steps += fold.steps;
        }
        total
    }

    fn batches(self) -> u64 {
        self.sessions + self.gaps
    }

    /// β and q, unless there is no gap.
    fn fit(self) -> Option<(Beta, Rational)> {
        if self.gaps == 0 {
            return None;
        }
        let ending = Rational::from(self.gaps) / Rational::from(self.steps);
        let beta = Rational::ONE - &ending * fraction(self.sessions, self.batches());
        let busy = ending * fraction(self.gaps, self.batches()) / &beta;
        Some((Beta::new(beta).ok()?, busy))
    }
}

/// The traffic that fits a log of ads. [`parse_log`](crate::formats::parse_log) makes one, and
/// cloning it is cheap.
#[derive(Clone, PartialEq)]
pub struct Log(Arc<Fitted>);

#[derive(PartialEq)]
struct Fitted {
    /// Each ad's length and value, batch after batch.
    ads: Vec<(u64, f64)>,
    /// Where each batch begins among the ads, and its session's fold.
    batches: Vec<(usize, usize)>,
    folds: Vec<Counts>,
    groups: Vec<Group>,
    grouping: f64,
    lengths: Lengths,
    beta: Beta,
    is_beta_given: bool,
    /// q.
    busy: f64,
    summary: Summary,
    reading: Reading,
}

impl std::fmt::Debug for Log {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Log").field(self.summary()).finish()
    }
}

impl Log {
    /// The step is in microseconds, and by default the greatest that divides each duration.
    pub(crate) fn fit(
        mut offers: Vec<Offer>,
        given_step: Option<u64>,
        given_beta: Option<&Beta>,
        mut reading: Reading,
    ) -> Result<Self> {
        let durations = offers.iter().map(|offer| offer.duration);
        let step = given_step.or_else(|| durations.reduce(Gcd::gcd));
        let step = step.ok_or_else(|| Error::invalid("", "there is no ad under the header"))?;
        if offers.iter().all(|offer| offer.price == 0.0) {
            return Err(Error::invalid(
                "",
                "no price is positive, so nothing can be earned",
            ));
        }

        // The order is total, so that of the file's rows changes nothing.
        offers.sort_unstable_by(|a, b| {
            let key = |it: &Offer| (it.session, it.time, it.duration, it.price.to_bits());
            key(a).cmp(&key(b))
        });
        let (batches, folds) = batches_in(&offers, step);
        let ads = offers.into_iter().map(|offer| {
            let length = offer.duration.div_ceil(step);
            (length, offer.price / length as f64)
        });
        let ads = ads.collect_vec();
        let lengths = lengths_in(&ads, &batches, step)?;

        let counts = Counts::of(&folds, None);
        let (fitted_beta, busy) = counts.fit().ok_or_else(|| no_gap(step))?;
        let (beta, busy) = (given_beta.unwrap_or(&fitted_beta).clone(), to_float(&busy));
        let work: u64 = ads.iter().map(|ad| ad.0).sum();
        let summary = Summary {
            sessions: Some(counts.sessions),
            ads: Some(ads.len() as u64),
            step: Some(seconds(step)),
            fitted_beta: Some(fitted_beta.approx()),
            ..Summary::of_law(&beta, busy * work as f64 / counts.batches() as f64)
        };
        reading.warnings.extend(doubts(counts, step, given_step));

        let members = (0..batches.len()).flat_map(|batch| {
            let ads = batch_of(&ads, &batches, batch).iter();
            ads.map(move |&(length, value)| (length, value, batch as u32))
        });
        let (groups, grouping) = grouped(members.collect());
        Ok(Self(Arc::new(Fitted {
            ads,
            batches,
            folds,
            groups,
            grouping,
            lengths,
            beta,
            is_beta_given: given_beta.is_some(),
            busy,
            summary,
            reading,
        })))
    }

    /// The β that fits, or the one that was given.
    pub fn beta(&self) -> &Beta {
        &self.0.beta
    }

    /// The ads' lengths, in steps.
    pub fn lengths(&self) -> &Lengths {
        &self.0.lengths
    }

    /// The fit.
    pub fn summary(&self) -> &Summary {
        &self.0.summary
    }

    /// How the file was read.
    pub fn reading(&self) -> &Reading {
        &self.0.reading
    }

    /// The probability that a step brings a batch.
    pub(crate) fn busy(&self) -> f64 {
        self.0.busy
    }

    pub(crate) fn batches(&self) -> usize {
        self.0.batches.len()
    }

    /// The length and the value of each of its ads.
    pub(crate) fn batch(&self, number: usize) -> &[(u64, f64)] {
        batch_of(&self.0.ads, &self.0.batches, number)
    }

    pub(crate) fn ads(&self) -> &[(u64, f64)] {
        &self.0.ads
    }

    /// The most by which a model changes a value, as a share of it.
    pub(crate) fn grouping(&self) -> f64 {
        self.0.grouping
    }

    /// The folds that hold a session.
    pub(crate) fn folds(&self) -> usize {
        self.0.folds.iter().filter(|it| it.sessions > 0).count()
    }

    /// The fit to all sessions, or to those outside one fold.
    pub(crate) fn model(&self, left_out: Option<usize>) -> Result<Model> {
        let log = &self.0;
        let counts = Counts::of(&log.folds, left_out);
        let too_few = || Error::invalid("", "too few sessions are left to fit");
        let (fitted_beta, busy) = counts.fit().ok_or_else(too_few)?;
        let chance = busy / Rational::from(counts.batches());
        let is_kept = |batch: &u32| Some(log.batches[*batch as usize].1) != left_out;
        let mut kinds = Vec::new();
        for group in &log.groups {
            let batches = group.batches.iter().copied().filter(is_kept).collect_vec();
            if !batches.is_empty() {
                kinds.push(Kind {
                    length: group.length,
                    value: from_float(group.value),
                    rate: &chance * Rational::from(batches.len()),
                    batches,
                });
            }
        }
        let beta = if log.is_beta_given {
            &log.beta
        } else {
            &fitted_beta
        };
        let numbers = log.batches.len();
        Model::new(
            beta,
            &log.lengths,
            kinds,
            Arrivals::Batches { numbers, chance },
        )
    }
}

fn batch_of<'a, T>(ads: &'a [T], batches: &[(usize, usize)], number: usize) -> &'a [T] {
    let end = batches.get(number + 1).map_or(ads.len(), |next| next.0);
    &ads[batches[number].0..end]
}

/// Where each batch of the sorted offers begins, with its fold; and the counts of each fold.
fn batches_in(offers: &[Offer], step: u64) -> (Vec<(usize, usize)>, Vec<Counts>) {
    let mut batches = Vec::new();
    let mut folds = vec![Counts::default(); FOLDS];
    let mut position = 0;
    for session in offers.chunk_by(|a, b| a.session == b.session) {
        let fold = session[0].session as usize % FOLDS;
        let step_of = |offer: &Offer| offer.time.abs_diff(session[0].time) / step;
        let batches_before = batches.len();
        for batch in session.chunk_by(|a, b| step_of(a) == step_of(b)) {
            batches.push((position, fold));
            position += batch.len();
        }
        folds[fold].sessions += 1;
        folds[fold].gaps += (batches.len() - batches_before - 1) as u64;
        folds[fold].steps += u128::from(step_of(&session[session.len() - 1]));
    }
    (batches, folds)
}

fn seconds(microseconds: u64) -> f64 {
    microseconds as f64 / MICROSECONDS as f64
}

fn lengths_in(ads: &[(u64, f64)], batches: &[(usize, usize)], step: u64) -> Result<Lengths> {
    let lengths: BTreeSet<u64> = ads.iter().map(|ad| ad.0).collect();
    let total = |batch| batch_of(ads, batches, batch).iter().map(|ad| ad.0).sum();
    let longest_batch: Option<u64> = (0..batches.len()).map(total).max();
    if lengths.len() > MAX_LENGTHS || longest_batch > Some(MAX_BATCH_LENGTH) {
        let problem = format!(
            "in steps of {} s, the ads are past the limit of {MAX_LENGTHS} different lengths, \
             or of a total length of {MAX_BATCH_LENGTH} in one step; give a longer `step`",
            seconds(step)
        );
        return Err(Error::limit("", problem));
    }
    Lengths::new(lengths)
}

fn no_gap(step: u64) -> Error {
    let problem = format!(
        "no session has ads in two different steps of {} s, so the traffic cannot be fitted; \
         check the columns of the session and the time, or give a shorter `step`",
        seconds(step)
    );
    Error::invalid("", problem)
}

fn doubts(counts: Counts, step: u64, given_step: Option<u64>) -> Vec<String> {
    let mut doubts = Vec::new();
    if counts.sessions.min(counts.gaps) < ENOUGH {
        doubts.push(format!(
            "the log is too small to trust: it should have at least {ENOUGH} sessions and \
             {ENOUGH} gaps between a session's ads, and has {} and {}",
            counts.sessions, counts.gaps
        ));
    }
    if given_step.is_none() && step < SHORTEST_USUAL_STEP {
        doubts.push(format!(
            "the durations have no common divisor above {} s, which became the step; give `step` \
             to round them up to a longer one",
            seconds(step)
        ));
    }
    doubts
}
