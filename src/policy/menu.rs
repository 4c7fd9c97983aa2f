//! The linear program of a mixture: maximise `Σ x_j share_j` over distributions x, subject to
//! `Σ x_j floor_(j,s) ≥ R` for each s. A solver proposes x, and fractions decide what it keeps.
//!
//! For lengths 1 and k, `eager` with the first lag j has the floors `β^((j − s) mod k)`, for each
//! s below k. Any other algorithm has its own guarantee at every s. `docs/policy.md` has the proof.

use itertools::Itertools;

use crate::algorithms::{BuiltIn, Ingredient};
use crate::bounds::Forms;
use crate::error::Result;
use crate::lp::{Program, Solvers, in_parts};
use crate::model::{Beta, Lengths};
use crate::number::{Number, Rational, Rounding, bits, fraction, from_float, to_float};

/// Each lag is simulated, and has k floors of up to k times the bits of β.
const MAX_LAGS: u64 = 100;
const MAX_FLOOR_BITS: u64 = 8_192;
/// Probabilities are multiples of one over this.
const PARTS: u64 = 1_000_000;
const TOLERANCE: f64 = 1e-10;
/// Algorithms whose guarantees have a formula, and that may beat greedy's.
const HEDGES: [BuiltIn; 4] = [
    BuiltIn::Eager,
    BuiltIn::Blocks,
    BuiltIn::Spare,
    BuiltIn::Hold,
];

pub(super) const INFORMED: usize = 0;
pub(super) const GREEDY: usize = 1;

pub(super) struct Item {
    pub ingredient: Ingredient,
    pub floors: Vec<Rational>,
}

pub(super) struct Menu {
    pub items: Vec<Item>,
    /// The distribution with the greatest guarantee.
    safest: Vec<Rational>,
}

impl Menu {
    pub fn new(lengths: &Lengths, beta: &Beta) -> Self {
        let k = lengths.longest();
        let has_lags =
            lengths.as_slice() == [1, k] && k <= MAX_LAGS && k * beta.bits() <= MAX_FLOOR_BITS;
        let rows = if has_lags { k as usize } else { 1 };
        let whole = |algorithm, floor: Rational| Item {
            ingredient: Ingredient {
                algorithm,
                lag: None,
            },
            floors: vec![floor; rows],
        };
        let greedy = below(&Forms::exact(beta).greedy(k).into());
        let mut items = vec![
            whole(BuiltIn::Informed, Rational::ZERO),
            whole(BuiltIn::Greedy, greedy),
        ];
        if has_lags {
            let powers = (0..k).map(|exponent| beta.pow(exponent)).collect_vec();
            items.extend((0..k).map(|lag| {
                Item {
                    ingredient: Ingredient {
                        algorithm: BuiltIn::Eager,
                        lag: Some(lag),
                    },
                    floors: (0..k)
                        .map(|s| powers[((lag + k - s) % k) as usize].clone())
                        .collect(),
                }
            }));
            let uniform = vec![fraction(1, k); rows];
            let safest = [vec![Rational::ZERO; 2], uniform].concat();
            return Self { items, safest };
        }
        for algorithm in HEDGES {
            let floor = guarantee_of(algorithm, lengths, beta);
            let is_new = |floor: &Rational| items.iter().all(|it| it.floors[0] != *floor);
            if let Some(floor) = floor.filter(|it| *it > items[GREEDY].floors[0] && is_new(it)) {
                items.push(whole(algorithm, floor));
            }
        }
        let top = items.iter().position_max_by_key(|it| it.floors[0].clone());
        let safest = (0..items.len()).map(|at| u8::from(Some(at) == top).into());
        Self {
            safest: safest.collect(),
            items,
        }
    }

    /// What this distribution keeps of `opt` on every instance.
    pub fn guarantee(&self, weights: &[Rational]) -> Rational {
        let drawn = self.items.iter().zip(weights).filter(|it| !it.1.is_zero());
        let mean = |row: usize| {
            let terms = drawn
                .clone()
                .map(|(item, weight)| &item.floors[row] * weight);
            terms.fold(Rational::ZERO, |sum, term| sum + term)
        };
        (0..self.rows()).map(mean).min().unwrap_or_default()
    }

    pub fn greatest_guarantee(&self) -> Rational {
        self.guarantee(&self.safest)
    }

    fn rows(&self) -> usize {
        self.items[INFORMED].floors.len()
    }

    /// The best distribution whose guarantee is at least `robustness`, which must be within reach.
    pub fn best(&self, shares: &[f64], robustness: &Rational) -> Vec<Rational> {
        // Rounding the probabilities costs less than this margin. Where that passes the greatest
        // guarantee the program has no solution, and the safest mixture is as good as the best.
        let margin = self.items.len() as f64 / PARTS as f64;
        let proposals = [0.0, margin].into_iter().filter_map(|margin| {
            let weights = self.proposal(shares, to_float(robustness) + margin).ok()?;
            Some(in_parts(&weights, PARTS))
        });
        let mut sound = proposals.filter(|weights| self.guarantee(weights) >= *robustness);
        sound.next().unwrap_or_else(|| self.safest.clone())
    }

    /// The solver's answer, which proves nothing.
    fn proposal(&self, shares: &[f64], robustness: f64) -> Result<Vec<f64>> {
        let mut program = Program::default();
        let variables = shares.iter().map(|&share| (program.variable(share), 1.0));
        let total = variables.collect();
        program.equal(total, 1.0);
        for row in 0..self.rows() {
            let floors = self.items.iter().map(|item| -to_float(&item.floors[row]));
            program.at_most(floors.enumerate().collect(), -robustness);
        }
        let answer = Solvers::MicrolpFirst.try_each(|solver| solver.solve(&program, TOLERANCE))?;
        Ok(answer.values)
    }
}

/// A short fraction that is at most the ratio.
fn below(ratio: &Number) -> Rational {
    match ratio.exact() {
        Some(exact) if bits(exact) > MAX_FLOOR_BITS => from_float(ratio.lower()),
        _ => ratio.end(Rounding::Down),
    }
}

/// `None` if the algorithm does not take these lengths, or has no guarantee on them.
fn guarantee_of(algorithm: BuiltIn, lengths: &Lengths, beta: &Beta) -> Option<Rational> {
    let player = algorithm.player(lengths.longest(), lengths, beta).ok()?;
    let profile = player.profile();
    let mut all = lengths.as_slice().iter();
    let takes_all = all.all(|&length| profile.objection_to(length).is_none());
    takes_all.then_some(below(&profile.guarantee.as_ref()?.ratio))
}
