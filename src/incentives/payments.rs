//! Myerson's payments. A job that bids `v`, and would get the time `x(z)` by bidding `z`, pays
//!
//! ```text
//! v · x(v) − ∫₀ᵛ x(z) dz  =  Σⱼ uⱼ · (xⱼ₋₁ − xⱼ),
//! ```
//!
//! where `u₁ ≥ u₂ ≥ …` are the worse bids and `xⱼ` is its time below `j` of them. That makes the
//! true value the best bid exactly if `x` never falls as the bid rises.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use itertools::Itertools;
use rayon::prelude::*;

use super::bidder::Bidder;
use super::clock::Tally;
use super::{Balance, Clock, Lie, Starts, Stopwatch};
use crate::algorithms::Player;
use crate::error::{Error, Result, printable};
use crate::model::{Beta, Instance, Job};
use crate::monitor::Monitor;
use crate::number::Number;

/// The work grows with the cube of the jobs, and this many are near its limit for any algorithm.
const MAX_JOBS: usize = 2_000;
/// For each algorithm, on two cores.
const MAX_MINUTES: f64 = 15.0;
/// In seconds of one core.
const MAX_WORK: f64 = MAX_MINUTES * 60.0 * 2.0;
/// The bits for the powers of β, shared by all jobs. It bounds the results' memory, too.
const EXACT_BITS_IN_ALL: u64 = 1 << 25;

/// What one job gets and pays, in expectation over the coins and the viewer.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Payment {
    /// The sum of `β^t` over the steps in which it runs: how many of its ads are seen.
    pub time: Number,
    /// Myerson's payment. It can be negative if the algorithm is not monotone.
    pub payment: Number,
    #[serde(skip)]
    pub(crate) label: String,
}

/// One algorithm's payments on one instance.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Pricing {
    /// One for each job, in the instance's order.
    pub payments: Vec<Payment>,
    /// The sum of the payments.
    pub revenue: Number,
    /// Whether no job here could get more time from a lower bid, or less from a higher one.
    /// `None` if the times are enclosures that cannot tell.
    pub monotone: Option<bool>,
    /// The lies that are proved to pay on no instance with these lengths.
    pub ruled_out: Vec<Lie>,
}

/// One job's part in a [`Pricing`].
pub(crate) struct Bill {
    pub starts: Starts,
    pub payment: Balance,
    monotone: Option<bool>,
}

/// Works out payments for one algorithm on one instance.
pub(crate) struct Cashier<'a> {
    player: &'a Player,
    instance: &'a Instance,
    beta: &'a Beta,
    monitor: &'a Monitor,
    clock: Clock<'a>,
}

impl<'a> Cashier<'a> {
    pub fn new(
        player: &'a Player,
        instance: &'a Instance,
        beta: &'a Beta,
        monitor: &'a Monitor,
    ) -> Result<Self> {
        let jobs = instance.jobs().len();
        if jobs > MAX_JOBS {
            let problem = format!("{jobs} jobs are past the limit of {MAX_JOBS}; use fewer");
            return Err(Error::limit("`payments`", problem));
        }
        let exact_steps = EXACT_BITS_IN_ALL / jobs as u64 / beta.bits();
        Ok(Self {
            player,
            instance,
            beta,
            monitor,
            clock: Clock::new(beta, exact_steps)?,
        })
    }

    /// Every job's payment. `ruled_out` are the lies that a theorem covers.
    pub fn price(&self, ruled_out: Vec<Lie>) -> Result<Pricing> {
        self.check_work()?;
        let jobs = self.instance.jobs();
        let name = printable(&self.player.profile().name);
        let is_proved_monotone = ruled_out.contains(&Lie::Value);
        // Higher bids are tried only until a proof or a case settles whether it is monotone.
        let is_in_doubt = AtomicBool::new(!is_proved_monotone);
        let done = AtomicUsize::new(0);
        let settle = |position: usize| -> Result<(Payment, Bill)> {
            let bill = self.bill(position, is_in_doubt.load(Relaxed))?;
            if bill.monotone == Some(false) {
                is_in_doubt.store(false, Relaxed);
            }
            let time = self.clock.time(&bill.starts, jobs[position].length());
            let payment = Payment {
                time: time.into(),
                payment: bill.payment.number(),
                label: self.instance.label(position),
            };
            let share = (done.fetch_add(1, Relaxed) + 1) as f64 / jobs.len() as f64;
            self.monitor.report(share, &name);
            Ok((payment, bill))
        };
        let positions = 0..jobs.len();
        let settled: Vec<_> = if self.player.profile().parallel {
            positions
                .into_par_iter()
                .map(settle)
                .collect::<Result<_>>()?
        } else {
            positions.map(settle).collect::<Result<_>>()?
        };

        let mut payments = Vec::new();
        let mut revenue = Balance::zero();
        let mut monotone = Some(true);
        for (payment, bill) in settled {
            self.go_on()?;
            payments.push(payment);
            revenue = revenue + &bill.payment;
            monotone = both(monotone, bill.monotone);
        }
        if is_proved_monotone && monotone == Some(false) {
            return Err(Error::Refuted(format!("{name} is not monotone in value")));
        }
        Ok(Pricing {
            payments,
            revenue: revenue.number(),
            monotone: monotone.or(is_proved_monotone.then_some(true)),
            ruled_out,
        })
    }

    /// Lowers one job's bid past each other job in turn. The payment needs only the bids below
    /// its own.
    pub fn bill(&self, position: usize, tries_higher_bids: bool) -> Result<Bill> {
        let jobs = self.instance.jobs();
        let length = jobs[position].length();
        let stopwatch = Stopwatch::new(self.player, self.beta);
        let mut bidder = Bidder::new(self.instance, position, stopwatch);
        let own_rank = bidder.own_rank;
        let first_rank = if tries_higher_bids { 0 } else { own_rank };
        let (mut credit, mut debit) = (Tally::default(), Tally::default());
        let mut monotone = Some(true);
        self.go_on()?;
        let mut higher = bidder.starts_at(first_rank)?;
        for (from, to) in bidder.ranks_from(first_rank).into_iter().tuple_windows() {
            self.go_on()?;
            let lower = bidder.starts_after_falling(from, to, &higher)?;
            if lower.is_same_as(&higher) {
                continue;
            }
            if monotone != Some(false) {
                let gains = self.clock.gains((&higher, length), (&lower, length));
                monotone = both(monotone, gains.map(|gains| !gains));
            }
            let passed = bidder.next_worse(from);
            if from >= own_rank && !jobs[passed].value().is_zero() {
                credit.add(&higher, length, passed);
                debit.add(&lower, length, passed);
            }
            higher = lower;
        }
        Ok(Bill {
            starts: bidder.starts_at(own_rank)?,
            payment: Balance {
                credit: self.clock.total(credit, self.instance),
                debit: self.clock.total(debit, self.instance),
            },
            monotone,
        })
    }

    /// Estimates all the plays from one, and refuses too many.
    fn check_work(&self) -> Result<()> {
        let jobs = self.instance.jobs();
        let ranking = self.instance.ranking().iter();
        let mut stopwatch = Stopwatch::new(self.player, self.beta);
        stopwatch.play(ranking.map(|&at| (jobs[at].arrival(), jobs[at].length())))?;
        // A bid is at one of the values, or in a gap beside one.
        let values = jobs.iter().map(Job::value).unique().count();
        let plays = jobs.len() * jobs.len().min(2 * values + 1);
        if plays as f64 * stopwatch.work() <= MAX_WORK {
            return Ok(());
        }
        let name = printable(&self.player.profile().name);
        let problem = format!(
            "{name} would take more than the limit of {MAX_MINUTES} minutes on two cores; \
             use fewer or shorter jobs"
        );
        Err(Error::limit("`payments`", problem))
    }

    fn go_on(&self) -> Result<()> {
        if self.monitor.is_stopped() {
            return Err(Error::Interrupted);
        }
        Ok(())
    }
}

/// "And", where `None` is unknown.
fn both(one: Option<bool>, other: Option<bool>) -> Option<bool> {
    match (one, other) {
        (Some(false), _) | (_, Some(false)) => Some(false),
        _ => one.and(other),
    }
}
