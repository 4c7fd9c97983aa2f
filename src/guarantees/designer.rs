//! The stages of a design. It holds a proved algorithm from the start, and only ever trades up.

use super::draft::{Draft, FloatMode, Precision, Problem};
use super::options::is_quick;
use super::refine::refine;
use super::rounds::Rounds;
use super::{Options, certify_uniform, exact, starts};
use crate::bounds::best_lag_count;
use crate::certificate::GuaranteeCertificate;
use crate::certificate::guarantee::MAX_STEPS;
use crate::effort::Effort;
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::number::{Rounding, decimal, to_float};

/// Several modes get this many more lags than the best single mode uses. More gained nothing in
/// trials on lengths up to 5.
const SPARE_LAGS: usize = 2;
/// Without the search's slack, its best modes lose less than this.
const POLISH_LOSS: f64 = 1e-5;

pub(super) struct Designer<'a> {
    lengths: &'a Lengths,
    beta: &'a Beta,
    options: &'a Options,
    /// The modes of the algorithm to go on from.
    given: Option<Vec<FloatMode>>,
    best: GuaranteeCertificate,
}

impl<'a> Designer<'a> {
    /// Begins with the best of `phase`, `blocks` and the algorithm to go on from.
    pub fn new(lengths: &'a Lengths, beta: &'a Beta, options: &'a Options) -> Result<Self> {
        options.check(lengths)?;
        let most_lags = options.max_lag.map_or(MAX_STEPS, |lag| lag + 1);
        let best = best_uniform(lengths, beta, most_lags)?;
        let mut designer = Self {
            lengths,
            beta,
            options,
            given: None,
            best,
        };
        if let Some(start) = &options.start {
            designer
                .take_up(start, most_lags as usize)
                .map_err(|error| error.within("`start`"))?;
        }
        Ok(designer)
    }

    fn take_up(&mut self, start: &GuaranteeCertificate, most_lags: usize) -> Result<()> {
        let start = start.at(self.beta)?;
        let floats = start
            .modes
            .iter()
            .map(|mode| mode.lags.iter().map(to_float).collect());
        let modes: Vec<FloatMode> = floats.collect();
        if lags_used(&modes) > most_lags {
            return Err(Error::invalid(
                "",
                "its lags are greater than `max_lag`; raise that",
            ));
        }
        self.given = Some(modes);
        if start.lengths == *self.lengths && start.mode_count() <= self.max_modes() {
            self.offer(start);
        }
        Ok(())
    }

    pub fn into_best(self) -> GuaranteeCertificate {
        self.best
    }

    fn max_modes(&self) -> usize {
        self.options
            .modes
            .map_or(usize::MAX, |modes| modes as usize)
    }

    /// Keeps the better algorithm, or the simpler of two equal ones.
    fn offer(&mut self, other: GuaranteeCertificate) {
        let is_simpler =
            other.bound == self.best.bound && other.mode_count() < self.best.mode_count();
        if other.bound > self.best.bound || is_simpler {
            self.best = other;
        }
    }

    /// Runs the LPs. If they cannot run, or a solver fails, it says why and keeps what is proved.
    pub fn improve(&mut self, effort: &Effort) -> Result<Option<String>> {
        if self.lengths.all_divide_longest() {
            return Ok(None);
        }
        let Some(problem) = self.options.problem(self.lengths, self.beta)? else {
            return Ok(Some(
                "the lengths are too long for the LP, so the lag is uniform".into(),
            ));
        };
        if effort.must_stop() && !is_quick(&problem) {
            return Ok(Some(
                "there was no time for the LP, so the lag is uniform".into(),
            ));
        }
        self.solve_or_fall_back(problem, effort)
    }

    fn solve_or_fall_back(&mut self, problem: Problem, effort: &Effort) -> Result<Option<String>> {
        match self.solve(problem, effort) {
            Err(failure @ Error::Solver { .. }) => Ok(Some(failure.to_string())),
            result => result,
        }
    }

    fn solve(&mut self, mut problem: Problem, effort: &Effort) -> Result<Option<String>> {
        let mut centre = starts::one_mode(&problem)?;
        if self.options.max_lag.is_none() {
            let wanted = lags_used(std::slice::from_ref(&centre)) + SPARE_LAGS;
            let longest = self.lengths.longest() as usize;
            let given = self.given.as_deref().map_or(0, lags_used);
            problem.lags = wanted.clamp(longest, problem.lags).max(given);
        }
        let mut given = self.given.take();
        for mode in given.iter_mut().flatten().chain([&mut centre]) {
            mode.resize(problem.lags, 0.0);
        }
        let rounds = Rounds {
            problem: &problem,
            effort,
            seed: self.options.seed,
            centre,
            room: self.options.room(&problem)?,
            max_modes: self.max_modes(),
        };
        let (lengths, beta) = (self.lengths, self.beta);
        let mut shortfall = None;
        let mut try_out = |designer: &mut Self, certified| match certified {
            Ok(certificate) => designer.offer(certificate),
            Err(error) => shortfall = Some(format!("a design could not be made exact: {error}")),
        };
        let best = rounds.run(given, |draft| {
            let certified = match draft.modes.len() {
                1 => exact::certify(&draft.modes, lengths, beta),
                _ => exact::certify_safely(&draft.modes, lengths, beta),
            };
            try_out(self, certified);
            format!("guarantee {}", decimal(&self.best.bound, 7, Rounding::Down))
        })?;
        if best.modes.len() > 1 && !effort.must_stop() {
            problem.precision = Precision::FINE;
            let polished = refine(
                &problem,
                Draft::of(&problem, best.modes)?,
                best.value - POLISH_LOSS,
                effort,
            );
            try_out(self, exact::certify(&polished.modes, lengths, beta));
        }
        Ok(shortfall)
    }
}

/// The best uniform lag that is not too large to check.
fn best_uniform(lengths: &Lengths, beta: &Beta, most_lags: u64) -> Result<GuaranteeCertificate> {
    let lags = best_lag_count(lengths, beta, most_lags);
    match certify_uniform(lags, lengths, beta) {
        Err(Error::Limit { .. }) if lags > lengths.longest() => {
            best_uniform(lengths, beta, lags / 2)
        }
        // The checker names the parts of a file, which the user did not give.
        Err(Error::Limit { .. }) => {
            let problem = "at this β, even a uniform lag is past the checker's limit; use shorter \
                           or fewer lengths, or run explore for a built-in algorithm's guarantee";
            Err(Error::limit("`lengths`", problem))
        }
        result => result,
    }
}

/// One more than the greatest lag that any of the modes can have.
fn lags_used(modes: &[FloatMode]) -> usize {
    let greatest = |mode: &FloatMode| mode.iter().rposition(|probability| *probability > 0.0);
    modes.iter().filter_map(greatest).max().unwrap_or(0) + 1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::monitor::Monitor;
    use crate::number::fraction;

    #[test]
    fn a_solver_s_failure_leaves_the_last_proved_algorithm() {
        let lengths = "2,3".parse().unwrap();
        let beta = "1/2".parse().unwrap();
        let options = Options::default();
        let monitor = Monitor::default();
        let effort = Effort::new(None, None, &monitor).unwrap();
        let unsolvable = Problem {
            lengths: vec![2, 3],
            beta: f64::NAN,
            lags: 4,
            precision: Precision::ROUGH,
        };

        let mut designer = Designer::new(&lengths, &beta, &options).unwrap();
        let shortfall = designer.solve_or_fall_back(unsolvable, &effort).unwrap();
        assert!(shortfall.is_some());
        // That of `blocks`, (1 + β)/3.
        assert_eq!(designer.into_best().bound, fraction(1, 2));
    }
}
