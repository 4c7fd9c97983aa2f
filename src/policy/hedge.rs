//! The mixture that earns the most on the traffic, among those with a guarantee.

use itertools::{Itertools, izip};

use super::menu::{GREEDY, INFORMED, Menu};
use super::outcome::{Mixture, Part, Point};
use crate::algorithms::{self, BuiltIn, Guarantee, Informed, Player};
use crate::error::{Error, Result, quoted};
use crate::model::Beta;
use crate::monitor::Monitor;
use crate::number::{Rational, Rounding, decimal, fraction, plain, to_float};
use crate::offline::Benchmark;
use crate::simulate::{self, Loads, Traffic, runs_within};

/// By default the parts are compared for about this long on one core, within these numbers of runs.
const SECONDS: f64 = 5.0;
const MIN_RUNS: u64 = 50;
const MAX_RUNS: u64 = 2_000;
/// The frontier has this many steps.
const STEPS: u64 = 100;
/// The digits of the greatest guarantee in an error.
const DIGITS: usize = 6;

pub(super) struct Problem<'a> {
    pub informed: &'a Informed,
    pub traffic: &'a Traffic<'a>,
    pub beta: &'a Beta,
    pub load: f64,
    /// That of `informed` over greedy.
    pub gain: f64,
}

impl Problem<'_> {
    pub fn solve(
        &self,
        robustness: &Rational,
        runs: Option<u64>,
        monitor: &Monitor,
    ) -> Result<(Mixture, Player)> {
        let menu = Menu::new(self.informed.lengths(), self.beta);
        let greatest = menu.greatest_guarantee();
        check(robustness, &greatest)?;
        let sample = self.sample(&menu, runs, monitor)?;
        let [shares, lows, highs] = [0, 1, 2].map(|end| self.shares(&sample, end));

        let weights = menu.best(&shares, robustness);
        let guarantee = menu.guarantee(&weights);
        let drawn = izip!(&menu.items, &weights, &shares).filter(|it| !it.1.is_zero());
        let parts = drawn.clone().map(|(item, weight, &share)| Part {
            algorithm: item.ingredient.algorithm.to_string(),
            lag: item.ingredient.lag,
            probability: weight.clone().into(),
            share,
        });
        let point = |step| {
            let wanted = &greatest * fraction(step, STEPS);
            Point {
                guarantee: to_float(&wanted),
                share: mean(&menu.best(&shares, &wanted), &shares),
            }
        };
        let mixture = Mixture {
            robustness: robustness.clone().into(),
            guarantee: guarantee.clone().into(),
            share: mean(&weights, &shares),
            low: mean(&weights, &lows),
            high: mean(&weights, &highs),
            runs: sample.runs,
            parts: parts.collect(),
            greedy: Point {
                guarantee: to_float(&menu.items[GREEDY].floors[0]),
                share: shares[GREEDY],
            },
            greedy_suffices: menu.items[GREEDY].floors[0] >= *robustness,
            frontier: (0..=STEPS).map(point).collect(),
            caveats: sample.caveats,
        };

        let ingredients = drawn
            .map(|it| (it.0.ingredient, it.1.clone()))
            .collect_vec();
        let mut guarantee = Guarantee::new(guarantee, "that of its parts, docs/policy.md");
        if ingredients.iter().any(|it| it.0.algorithm == BuiltIn::Hold) {
            guarantee.against = Some(Benchmark::Opt.to_string());
        }
        let algorithm =
            algorithms::Mixture::new(&ingredients, self.informed, self.beta, Some(guarantee))?;
        Ok((mixture, Player::new(algorithm)))
    }

    /// Each item of the menu on the same instances.
    fn sample(
        &self,
        menu: &Menu,
        runs: Option<u64>,
        monitor: &Monitor,
    ) -> Result<simulate::Outcome> {
        let mut players = Vec::new();
        for item in &menu.items {
            let alone = [(item.ingredient, Rational::ONE)];
            let algorithm = algorithms::Mixture::new(&alone, self.informed, self.beta, None)?;
            players.push(Player::new(algorithm).renamed(item.ingredient.to_string()));
        }
        let affordable = runs_within(SECONDS, self.traffic, self.load, &players);
        let options = simulate::Options::default()
            .with_runs(runs.unwrap_or(affordable.clamp(MIN_RUNS, MAX_RUNS)))
            .with_seed(self.traffic.seed)
            .with_algorithms(players);
        let loads = Loads::new([self.load])?;
        let sample = simulate::compare_on(self.traffic, self.beta, &loads, &options, monitor)?;
        if sample.interrupted {
            return Err(Error::Interrupted);
        }
        Ok(sample)
    }

    /// Each item's share, or the low or the high end of its interval.
    fn shares(&self, sample: &simulate::Outcome, end: usize) -> Vec<f64> {
        let rows = sample.rows.iter();
        let mut shares = rows
            .map(|row| [row.share, row.low, row.high][end])
            .collect_vec();
        // The gain is known without sampling, and is often smaller than the sample's noise.
        shares[GREEDY] = shares[INFORMED] / (1.0 + self.gain);
        // For the same reason a sample may put another algorithm ahead of the best there is.
        let best = shares[INFORMED];
        shares.iter().map(|share| share.min(best)).collect()
    }
}

fn mean(weights: &[Rational], shares: &[f64]) -> f64 {
    let terms = weights.iter().zip(shares);
    terms.map(|(weight, share)| to_float(weight) * share).sum()
}

fn check(robustness: &Rational, greatest: &Rational) -> Result<()> {
    if (&Rational::ZERO..=greatest).contains(&robustness) {
        return Ok(());
    }
    let problem = format!(
        "no algorithm that can be mixed has the guarantee {} at these lengths and this β; \
         give from 0 to {}",
        quoted(&plain(robustness)),
        decimal(greatest, DIGITS, Rounding::Down)
    );
    Err(Error::invalid("`robustness`", problem))
}
