//! Giving values to a breach, so that the liar gains utility and not only time.

use itertools::Itertools;

use super::conditions::Breach;
use crate::error::{Error, Result};
use crate::incentives::{Balance, Cashier, Clock, Lie};
use crate::model::{Instance, Job};
use crate::monitor::Monitor;
use crate::number::{Number, Rational, power_of_ten};
use crate::run;
use crate::search::objective::Objective;
use crate::search::ordered::{MAX_EXPONENT, Shape};

/// Neighbours in the order differ by this much, which leaves a whole bid between them.
const VALUE_STEP: usize = 2;

/// What one report brings the liar, in expectation.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Payoff {
    /// The discounted time of his ads, without any padding.
    pub useful_time: Number,
    /// Myerson's payment for the report.
    pub payment: Number,
    /// His true value times the useful time, less the payment.
    pub utility: Number,
}

/// An instance on which one advertiser gains by a lie.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct LieWitness {
    /// The kind of lie.
    pub lie: Lie,
    /// The true jobs.
    pub instance: Instance,
    /// The liar's position in the instance, from 0.
    pub liar: usize,
    /// What he reports in place of his job.
    pub report: Job,
    /// What the truth brings him.
    pub honest: Payoff,
    /// What the lie brings him.
    pub lying: Payoff,
    /// The schedules on the true jobs.
    #[serde(skip)]
    pub replay: run::Outcome,
}

/// No payment is more than the worse jobs' values allow. So the values of the liar and of all
/// better jobs are raised until his gain in time outweighs it.
pub(super) fn with_values(
    breach: &Breach,
    objective: &Objective,
    monitor: &Monitor,
) -> Result<LieWitness> {
    let mut exponent = 0;
    while exponent <= MAX_EXPONENT {
        if let Some(witness) = scaled(breach, &power_of_ten(exponent), objective, monitor)? {
            return Ok(witness);
        }
        // Growing by a quarter takes few rounds, and wastes few digits.
        exponent += 1 + exponent / 4;
    }
    let problem = format!("a witness needs values of more than {MAX_EXPONENT} digits; shorten β");
    Err(Error::limit("`beta`", problem))
}

/// The witness in which the liar's value and all better ones are multiplied by `scale`, if the lie
/// then pays.
fn scaled(
    breach: &Breach,
    scale: &Rational,
    objective: &Objective,
    monitor: &Monitor,
) -> Result<Option<LieWitness>> {
    let count = breach.jobs.len();
    let value = |rank: usize| {
        let plain = Rational::from(VALUE_STEP * (count - rank));
        if rank <= breach.liar {
            plain * scale
        } else {
            plain
        }
    };
    let job = |shape: Shape, value: Rational| Job::new(shape.arrival, shape.length, value);
    let bid = match breach.lie {
        Lie::Value => value(breach.liar + 1) - Rational::ONE,
        _ => value(breach.liar),
    };
    let report = job(breach.report, bid)?;

    let by_arrival = (0..count).sorted_by_key(|&rank| breach.jobs[rank].arrival);
    let ranks = by_arrival.collect_vec();
    let liar = ranks.iter().take_while(|&&it| it != breach.liar).count();
    let jobs = ranks
        .iter()
        .map(|&rank| job(breach.jobs[rank], value(rank)));
    let mut jobs: Vec<Job> = jobs.try_collect()?;
    let instance = Instance::new(jobs.clone())?;
    let truth = std::mem::replace(&mut jobs[liar], report.clone());
    let reported = Instance::new(jobs)?;

    let (honest, honest_utility) = payoff(&truth, liar, &instance, objective, monitor)?;
    let (lying, lying_utility) = payoff(&truth, liar, &reported, objective, monitor)?;
    if !honest_utility.is_surely_below(&lying_utility) {
        return Ok(None);
    }
    Ok(Some(LieWitness {
        lie: breach.lie,
        replay: objective.replay(&instance)?,
        instance,
        liar,
        report,
        honest,
        lying,
    }))
}

/// What the owner of `truth` gets, if his report is at `position` of these reports.
fn payoff(
    truth: &Job,
    position: usize,
    reports: &Instance,
    objective: &Objective,
    monitor: &Monitor,
) -> Result<(Payoff, Balance)> {
    let beta = objective.beta;
    let bill = Cashier::new(&objective.player, reports, beta, monitor)?.bill(position, false)?;
    let useful_ads = truth.length().min(reports.jobs()[position].length());
    let useful_time = Clock::new(beta, beta.exact_steps())?.time(&bill.starts, useful_ads);
    let income = useful_time.clone() * &truth.value().clone().into();
    let utility = bill.payment.taken_from(income);
    let payoff = Payoff {
        useful_time: useful_time.into(),
        payment: bill.payment.number(),
        utility: utility.number(),
    };
    Ok((payoff, utility))
}
