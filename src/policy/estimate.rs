//! The expected rewards, each with an interval: an enclosure, the error of cutting a law into cells,
//! or that of Tukey's jackknife over a log's sessions.
//!
//! The jackknife works a figure out again without each of n folds. If those results have the sum of
//! squared deviations Q, its 95% margin is `t(n − 1) · √(Q (n − 1) / n)`.

use rayon::prelude::*;

use super::Gain;
use crate::error::{Error, Result};
use crate::monitor::Monitor;
use crate::number::{Number, Rational, Real, from_float};
use crate::simulate::student;
use crate::traffic::{Log, Model, Rewards};

pub(super) struct Estimate {
    pub rewards: Rewards<Number>,
    pub gain: Gain,
    pub is_proved: bool,
}

/// The rewards of the best policy, greedy and `opt*`, and the gain.
type Figures = [f64; 4];

fn figures(model: &Model, monitor: &Monitor) -> Result<Figures> {
    let rewards = model.estimated_rewards(monitor)?;
    let gain = (rewards.best / rewards.greedy - 1.0).max(0.0);
    Ok([rewards.best, rewards.greedy, rewards.preemptive, gain])
}

impl Estimate {
    pub fn proved(model: &Model, monitor: &Monitor) -> Result<Self> {
        let Rewards {
            best,
            greedy,
            preemptive,
        } = model.enclosed_rewards(monitor)?;
        if greedy.may_be_zero() {
            let problem = "the rewards are too small to enclose; raise either";
            return Err(Error::limit("`load` and `beta`", problem));
        }
        let ratio = best / greedy;
        let excess = |end: Rational| (end - Rational::ONE).max(Rational::ZERO);
        let gain = Number::between(&excess(ratio.lower()), &excess(ratio.upper()));
        Ok(Self {
            rewards: Rewards {
                best: Real::Enclosed(best).into(),
                greedy: Real::Enclosed(greedy).into(),
                preemptive: Real::Enclosed(preemptive).into(),
            },
            gain: Gain {
                value: gain.approx(),
                low: gain.lower(),
                high: gain.upper(),
            },
            is_proved: true,
        })
    }

    pub fn from_cells(fine: &Model, coarse: &Model, monitor: &Monitor) -> Result<Self> {
        let (fine, coarse) = (figures(fine, monitor)?, figures(coarse, monitor)?);
        Ok(Self::around(fine, |at| (fine[at] - coarse[at]).abs()))
    }

    pub fn from_log(model: &Model, log: &Log, monitor: &Monitor) -> Result<Self> {
        let whole = figures(model, monitor)?;
        let without = |fold| figures(&log.model(Some(fold))?, monitor);
        let parts: Result<Vec<Figures>> = (0..log.folds()).into_par_iter().map(without).collect();
        match parts {
            Ok(parts) => Ok(Self::around(whole, |at| jackknife(&parts, at))),
            // All of the log's gaps are in one fold.
            Err(Error::Invalid { .. }) => Ok(Self::around(whole, |_| f64::INFINITY)),
            Err(error) => Err(error),
        }
    }

    fn around(figures: Figures, margin: impl Fn(usize) -> f64) -> Self {
        let reward = |at: usize| {
            let (middle, margin) = (figures[at], margin(at).min(figures[at]));
            Number::between(&from_float(middle - margin), &from_float(middle + margin))
        };
        let [.., gain] = figures;
        Self {
            rewards: Rewards {
                best: reward(0),
                greedy: reward(1),
                preemptive: reward(2),
            },
            gain: Gain {
                value: gain,
                low: (gain - margin(3)).max(0.0),
                high: gain + margin(3),
            },
            is_proved: false,
        }
    }
}

fn jackknife(parts: &[Figures], at: usize) -> f64 {
    let count = parts.len() as f64;
    let results = parts.iter().map(|figures| figures[at]);
    let mean = results.clone().sum::<f64>() / count;
    let squares: f64 = results.map(|it| (it - mean) * (it - mean)).sum();
    student(parts.len() as u64 - 1) * (squares * (count - 1.0) / count).sqrt()
}
