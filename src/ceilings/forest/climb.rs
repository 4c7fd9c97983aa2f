//! The search itself: from the best seed, round after round, and then a pruning.

use rayon::prelude::*;

use super::draft::Draft;
use super::export::{Found, certify};
use super::problem::Problem;
use super::round::Round;
use super::solved::{MAX_SIZE, Solved};
use super::tune;
use crate::effort::Effort;
use crate::error::{Error, Result};
use crate::number::{Rational, to_float};

/// The solver's tolerance is this share of the gain so far, within these ends.
const TOLERANCE_PER_GAIN: f64 = 1e-6;
pub(super) const FINEST_TOLERANCE: f64 = 1e-10;
const COARSEST_TOLERANCE: f64 = 1e-8;
/// The LP may grow by this much in a round, for each unit of k, up to this size.
const GROWTH_PER_ROUND: usize = 70;
const MAX_CAPACITY: usize = MAX_SIZE * 2 / 3;
/// A round that loses more than this share of the gain is taken back.
const BEARABLE_LOSS: f64 = 0.01;
/// Each step of the pruning keeps this share of the nodes, and all of them may cost this share of
/// the gain.
const KEPT_SHARE: f64 = 0.8;
const PRUNING_LOSS: f64 = 0.002;
/// An LP takes about this much work for each unit of its size, on one core.
const WORK_PER_LP_SIZE: usize = 30_000;

pub(super) struct Climb<'a> {
    problem: &'a Problem<'a>,
    /// The best draft whose weights the checker has confirmed, and what it proved.
    best: Draft,
    best_ratio: f64,
    found: Found,
    /// Where the next round begins, which may be a little worse.
    current: Solved,
    first_size: usize,
    /// What the gain is measured from: c(k), or for bounded values the first ratio.
    baseline: f64,
    /// Whether the last round was taken back, so that the next leaves the values alone.
    has_slipped: bool,
}

impl<'a> Climb<'a> {
    /// Begins at the best of the seeds, of which there is at least one. If none can be solved and
    /// checked, the error is that of the first. It also gives the work that this took.
    pub fn new(seeds: Vec<Draft>, problem: &'a Problem, effort: &Effort) -> Result<(Self, u64)> {
        let solve = |(index, seed)| {
            if index > 0 && effort.must_stop() {
                return Err(Error::Interrupted);
            }
            Solved::new(seed, problem, FINEST_TOLERANCE)
        };
        let mut results: Vec<_> = seeds.into_par_iter().enumerate().map(solve).collect();
        let sizes: usize = results.iter().flatten().map(Solved::size).sum();
        let ratio = |result: &Result<Solved>| result.as_ref().map_or(f64::MAX, |it| it.ratio);
        results.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
        let current = results.swap_remove(0)?;
        let climb = Self {
            problem,
            best: current.draft.clone(),
            best_ratio: current.ratio,
            found: certify(&current, problem)?,
            first_size: current.size(),
            baseline: problem
                .question
                .spread
                .map_or(problem.tight(), |_| current.ratio),
            current,
            has_slipped: false,
        };
        Ok((climb, (sizes * WORK_PER_LP_SIZE / 2) as u64))
    }

    fn gain(&self) -> f64 {
        (self.baseline - self.best_ratio).max(0.0)
    }

    pub fn ceiling(&self) -> &Rational {
        self.found.certificate.bound()
    }

    /// Plays the round with this number, from 0, and gives the work that it took. If its LP or its
    /// check fails, the last proved ceiling stands.
    pub fn play_round(&mut self, number: u64, seed: u64) -> u64 {
        let growth = GROWTH_PER_ROUND * self.problem.k * (number as usize + 1);
        let round = Round {
            solved: &self.current,
            problem: self.problem,
            capacity: (self.first_size + growth).min(MAX_CAPACITY),
            seed: seed.rotate_left(u64::BITS / 2) ^ number,
            tunes_values: !self.has_slipped,
        };
        let (draft, pricing) = round.next_draft();
        let tolerance =
            (TOLERANCE_PER_GAIN * self.gain()).clamp(FINEST_TOLERANCE, COARSEST_TOLERANCE);
        let solved = Solved::new(draft, self.problem, tolerance).ok();
        let size = solved.as_ref().unwrap_or(&self.current).size();

        let bearable = self.current.ratio + BEARABLE_LOSS * self.gain() + COARSEST_TOLERANCE;
        match solved.filter(|solved| solved.ratio <= bearable) {
            Some(solved) => self.move_to(solved),
            None => {
                tune::shrink_steps(&mut self.current.draft);
                self.has_slipped = !self.has_slipped;
            }
        }
        (size * WORK_PER_LP_SIZE + pricing / 2) as u64
    }

    fn move_to(&mut self, solved: Solved) {
        if solved.ratio < self.best_ratio
            && let Ok(found) = certify(&solved, self.problem)
            && found.certificate.bound() < self.found.certificate.bound()
        {
            self.found = found;
            self.best = solved.draft.clone();
            self.best_ratio = solved.ratio;
        }
        self.current = solved;
        self.has_slipped = false;
    }

    /// The best forests, without as many of their lightest nodes as cost next to nothing.
    pub fn pruned(mut self, effort: &Effort) -> Found {
        let allowed = to_float(self.found.certificate.bound())
            + PRUNING_LOSS * self.gain()
            + FINEST_TOLERANCE;
        let mut draft = self.best;
        while !effort.must_stop()
            && let Ok(solved) = Solved::new(draft, self.problem, FINEST_TOLERANCE)
            && let Ok(found) = certify(&solved, self.problem)
            && to_float(found.certificate.bound()) <= allowed
        {
            self.found = found;
            let weighted = solved.by_importance();
            let mut wanted = vec![false; solved.nodes.len()];
            for &node in &weighted[..(KEPT_SHARE * weighted.len() as f64) as usize] {
                wanted[node] = true;
            }
            if !wanted.contains(&true) {
                break;
            }
            draft = solved.draft;
            draft.retain(wanted);
        }
        self.found
    }
}
