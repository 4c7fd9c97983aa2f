//! Takács' equation for the busy period of the jobs that a sweep has admitted.
//!
//! Let W be the total length of those jobs in one batch. Clearing them, with all such jobs that
//! come meanwhile, has the mean discount `1 − u`, where u is the root in [0, 1] of
//!
//! ```text
//! u = H(u) = E[1 − ψ^W],    ψ = β(1 − u).
//! ```
//!
//! H is concave and `H(0) > 0`, so u is below the root exactly if `u < H(u)`. Newton's method finds
//! the root, and that test in outward-rounded arithmetic encloses it.

use itertools::Itertools;

use super::model::{Arrivals, Kind, Model};
use super::scalar::Scalar;
use crate::number::{Enclosure, fraction};

/// Newton's method doubles its digits, so after a step this small they are all right.
const SETTLED: f64 = 1e-11;
const MAX_NEWTON_STEPS: usize = 100;
/// Keeps the logarithm of ψ finite where the work is never cleared.
const BELOW_ONE: f64 = 1.0 - f64::EPSILON;
/// The margin around a root grows by this factor until it is proved.
const WIDENING: f64 = 4.0;
/// The series of `exp` is summed below this argument, where this many terms leave under 2^-64.
const SMALL_ARGUMENT: f64 = 1.0 / 16.0;
const SERIES_TERMS: u64 = 11;

pub(super) struct HighWork {
    beta: Enclosure,
    /// `1 − β`.
    leaving: Enclosure,
    /// The chance of each batch; `None` for Poisson arrivals.
    chance: Option<Enclosure>,
    /// W for each batch, and how many batches have each W.
    by_batch: Vec<usize>,
    counts: Vec<usize>,
    /// Each W above 0 with its probability, or for Poisson arrivals each length with its rate.
    terms: Vec<(u64, Enclosure)>,
    root: f64,
}

impl HighWork {
    pub fn new(model: &Model) -> Self {
        let (batches, chance) = match &model.arrivals {
            Arrivals::Poisson => (0, None),
            Arrivals::Batches { numbers, chance } => (*numbers, Some(Enclosure::of(chance))),
        };
        Self {
            beta: model.beta.enclosure(),
            leaving: Enclosure::of(&model.beta.complement()),
            chance,
            by_batch: vec![0; batches],
            counts: vec![batches],
            terms: Vec::new(),
            root: 0.0,
        }
    }

    pub fn admit(&mut self, kinds: &[Kind]) {
        match self.chance {
            Some(chance) => self.add_to_batches(kinds, chance),
            None => kinds.iter().for_each(|kind| self.add_rate(kind)),
        }
        self.solve();
    }

    /// What one evaluation of H costs.
    pub fn terms(&self) -> usize {
        self.terms.len()
    }

    fn add_rate(&mut self, kind: &Kind) {
        let rate = Enclosure::of(&kind.rate);
        match self.terms.iter_mut().find(|term| term.0 == kind.length) {
            Some((_, total)) => *total = *total + rate,
            None => self.terms.push((kind.length, rate)),
        }
    }

    fn add_to_batches(&mut self, kinds: &[Kind], chance: Enclosure) {
        let mut totals = self.terms.iter().map(|term| term.0 as usize).collect_vec();
        for kind in kinds {
            for &batch in &kind.batches {
                let work = &mut self.by_batch[batch as usize];
                self.counts[*work] -= 1;
                *work += kind.length as usize;
                if *work >= self.counts.len() {
                    self.counts.resize(*work + 1, 0);
                }
                if self.counts[*work] == 0 {
                    totals.push(*work);
                }
                self.counts[*work] += 1;
            }
        }
        totals.retain(|&work| self.counts[work] > 0);
        let term = |work: usize| {
            let count = Enclosure::of_weight(self.counts[work] as f64);
            (work as u64, chance * count)
        };
        self.terms = totals
            .into_iter()
            .sorted_unstable()
            .dedup()
            .map(term)
            .collect();
    }

    /// H and its slope.
    fn evaluate(&self, u: f64) -> (f64, f64) {
        let beta = self.beta.estimate();
        let log_psi = libm::log1p(-self.leaving.estimate()) + libm::log1p(-u);
        let (mut sum, mut slope) = (0.0, 0.0);
        for &(work, weight) in &self.terms {
            let (work, weight) = (work as f64, weight.estimate());
            sum -= weight * libm::expm1(work * log_psi);
            slope += weight * work * beta * libm::exp((work - 1.0) * log_psi);
        }
        match self.chance {
            Some(_) => (sum, slope),
            None => (-libm::expm1(-sum), slope * libm::exp(-sum)),
        }
    }

    /// From the last root. A step lands above the new one, and the next ones fall to it.
    fn solve(&mut self) {
        for _ in 0..MAX_NEWTON_STEPS {
            let u = self.root;
            let (height, slope) = self.evaluate(u);
            self.root = if slope < 1.0 {
                ((height - slope * u) / (1.0 - slope)).clamp(0.0, BELOW_ONE)
            } else {
                BELOW_ONE
            };
            if (self.root - u).abs() <= SETTLED * self.root {
                break;
            }
        }
    }

    pub fn root(&self) -> f64 {
        self.root
    }

    pub fn enclosed_root(&self) -> Enclosure {
        let first_margin = (self.root * f64::EPSILON).max(f64::MIN_POSITIVE);
        let end = |direction: f64, is_proved: &dyn Fn(Enclosure) -> bool| {
            let mut margin = first_margin;
            loop {
                let end = (self.root + direction * margin).clamp(0.0, 1.0);
                let point = Enclosure::of_weight(end);
                if end == 0.0 || end == 1.0 || is_proved(point) {
                    return point;
                }
                margin *= WIDENING;
            }
        };
        let lower = end(-1.0, &|u| u.is_surely_below(self.enclose(u)));
        let upper = end(1.0, &|u| self.enclose(u).is_surely_below(u));
        lower.hull(upper)
    }

    /// H.
    fn enclose(&self, u: Enclosure) -> Enclosure {
        let psi_complement = self.leaving + self.beta * u;
        let mut sum = Enclosure::ZERO;
        for &(work, weight) in &self.terms {
            sum = sum + weight * psi_complement.at_least_once(work);
        }
        if self.chance.is_some() {
            return sum;
        }
        let excess = exp_less_one(sum);
        excess / (excess + Enclosure::ONE)
    }
}

/// `exp(x) − 1`, by its series at a small share of x, and then by doubling.
fn exp_less_one(mut x: Enclosure) -> Enclosure {
    let inverse = |n: u64| Enclosure::of(&fraction(1, n));
    let mut doublings = 0;
    while x.estimate() > SMALL_ARGUMENT {
        x = x * inverse(2);
        doublings += 1;
    }
    let (mut term, mut sum) = (x, x);
    for n in 2..=SERIES_TERMS {
        term = term * x * inverse(n);
        sum = sum + term;
    }
    // Each further term is under half the one before, so together they are less than the last.
    sum = sum.hull(sum + term);
    for _ in 0..doublings {
        sum = sum * (sum + Enclosure::ONE + Enclosure::ONE);
    }
    sum
}
