//! Building blocks: small distributions that an adversary can append to any history.
//!
//! A new tier makes everything before it worthless, so all that matters to a block is how long the
//! machine is still busy. That lets one row of an LP stand for a whole block.

use itertools::Itertools;

use crate::ceilings::family::Setting;
use crate::ceilings::flow::{Flow, Margins};
use crate::certificate::{TieredInstance, TieredJob};
use crate::error::Result;
use crate::monitor::Deadline;
use crate::number::Rational;

/// A weight below this is a solver's noise.
pub(super) const NEGLIGIBLE: f64 = 2e-6;

#[derive(Clone)]
pub(super) struct Block {
    /// The instances, which begin at time 0 and tier 0.
    pub instances: Vec<TieredInstance>,
    /// The best reply to their distribution when the machine begins busy for 0, 1, … steps.
    replies: Vec<f64>,
}

impl Block {
    /// The most that an algorithm gets if it is busy for `b` steps with probability `busy[b]`.
    pub fn value(&self, busy: &[f64]) -> f64 {
        self.replies
            .iter()
            .zip(busy)
            .map(|(reply, probability)| reply * probability)
            .sum()
    }

    /// The block's instances after `history`, from `time` on and above all its tiers.
    pub fn after<'a>(
        &'a self,
        history: &'a [TieredJob],
        time: u64,
    ) -> impl Iterator<Item = TieredInstance> + 'a {
        let tier = history.iter().map(|job| job.tier + 1).max().unwrap_or(0);
        self.instances.iter().map(move |instance| {
            let moved = instance.jobs().iter().map(|job| TieredJob {
                arrival: job.arrival + time,
                tier: job.tier + tier,
                ..job.clone()
            });
            TieredInstance::new(history.iter().cloned().chain(moved).collect())
        })
    }

    /// The hardest block for a machine that is busy as `busy` says, made of one tier's instances
    /// and of `exits`, which may cut in at any step up to `lookahead` after the last arrival.
    pub fn hardest(
        setting: Setting,
        (tier, optima): (&[TieredInstance], &[Rational]),
        exits: &[Self],
        lookahead: u64,
        busy: &[f64],
    ) -> Result<Self> {
        let margins = Margins {
            beginnings: busy.len(),
            lookahead,
        };
        let mut flow: Flow<f64> = Flow::new(tier, optima, setting, margins)?;
        let moments = flow.histories().flat_map(|history| {
            (flow.last_arrival(history) + 1..=flow.horizon(history)).map(move |t| (history, t))
        });
        let cuts = moments.cartesian_product(exits).collect_vec();
        for ((history, time), exit) in &cuts {
            // Measuring from the reply of a free machine leaves only the busy variables in the row.
            let certain = (0..busy.len()).map(|beginning| (beginning, exit.replies[0]));
            let delayed = flow.busy_at(*history, *time).filter(|busy| busy.steps > 0);
            let row = certain
                .chain(
                    delayed.map(|busy| (busy.variable, exit.replies[busy.steps] - exit.replies[0])),
                )
                .collect();
            flow.rows.push(row);
        }
        let weights = flow.solve(busy, 1e-9)?.weights;
        let replies = flow.best_reply(&weights).ratios;
        let (own, of_cuts) = weights.split_at(tier.len());
        let used = tier
            .iter()
            .zip(own)
            .filter(|(_, weight)| **weight > NEGLIGIBLE)
            .map(|(instance, _)| instance.clone());
        let taken = cuts
            .iter()
            .zip(of_cuts)
            .filter(|(_, weight)| **weight > NEGLIGIBLE);
        let appended = taken
            .flat_map(|(((history, time), exit), _)| exit.after(flow.jobs(*history, tier), *time));
        Ok(Self {
            instances: used.chain(appended).unique().collect(),
            replies,
        })
    }

    /// Ladders of long jobs. Together they punish a machine that is busier than `phase` would be.
    pub fn ladders(setting: Setting, deadline: Deadline) -> Vec<Self> {
        let k = setting.lengths.longest() as usize;
        let single = [TieredInstance::new(vec![TieredJob::unit(0, k as u64, 0)])];
        let optimum = [setting.beta.span(k as u64)];
        // A little too much probability on being busy for `steps`, taken from one step fewer.
        let tilted = |steps: usize| {
            let tilt = |b| 0.1 * (f64::from(b == steps) - f64::from(b + 1 == steps));
            (0..k).map(|b| (1.0 + tilt(b)) / k as f64).collect_vec()
        };
        let mut ladders: Vec<Self> = Vec::new();
        for _depth in 0..k {
            let shallower = ladders.clone();
            for busy in (1..k).map(tilted).take_while(|_| !deadline.is_over()) {
                let Ok(block) = Self::hardest(
                    setting,
                    (&single, &optimum),
                    &shallower,
                    k as u64 - 1,
                    &busy,
                ) else {
                    continue;
                };
                if ladders
                    .iter()
                    .all(|known| block.value(&busy) < known.value(&busy) - 1e-7)
                {
                    ladders.push(block);
                }
            }
        }
        ladders
    }
}
