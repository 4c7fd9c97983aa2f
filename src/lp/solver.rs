//! The only code that touches good_lp.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::str::FromStr;
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use clarabel::solver::SolverStatus;
use good_lp::solvers::WithTimeLimit;
use good_lp::{Expression, ProblemVariables, Solution, SolverModel, Variable, variable};

use super::program::{Answer, Program, Terms};
use crate::error::{Error, Result, quoted};

/// Theorem 4's largest program takes microlp under two minutes.
const MICROLP_TIME_LIMIT: Duration = Duration::from_secs(180);
/// microlp looks at the clock once in 1,000 pivots. Up to this many terms they take a few seconds.
const PUNCTUAL_TERMS: usize = 100_000;
/// What Clarabel adds to its diagonal by default, which stalls it short of a fine tolerance.
const DEFAULT_REGULARISATION: f64 = 1e-8;
/// So below a tolerance of 1e-10, that shrinks in step with the tolerance.
const REGULARISATION_PER_TOLERANCE: f64 = 100.0;

/// A floating-point LP solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Solver {
    /// The simplex method of microlp, the maintained fork of minilp. Quickest on small programs.
    Microlp,
    /// Clarabel's interior-point method. Quickest on large, sparse ones.
    Clarabel,
    /// storybound's own interior-point method, only for a game given as a matrix. Quickest on
    /// large ones.
    Dense,
}

impl Solver {
    /// The name by which users choose it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Microlp => "microlp",
            Self::Clarabel => "clarabel",
            Self::Dense => "dense",
        }
    }

    pub(crate) fn failure(self, reason: impl ToString) -> Error {
        Error::Solver {
            solver: self.name(),
            reason: reason.to_string(),
        }
    }

    /// Those of the tolerances that are worth a try each. microlp would only repeat its first.
    pub(crate) fn tolerances(self, all: &[f64]) -> &[f64] {
        if self == Self::Microlp {
            &all[..1]
        } else {
            all
        }
    }

    /// Solves the program. `tolerance` steers Clarabel; microlp's is fixed.
    pub(crate) fn solve(self, program: &Program, tolerance: f64) -> Result<Answer> {
        let run = || match self {
            Self::Microlp => by_microlp(program, MICROLP_TIME_LIMIT),
            Self::Clarabel => by_clarabel(program, tolerance),
            Self::Dense => Err(Error::invalid(
                "`solver`",
                "dense solves only a game that is given as a matrix; use microlp or clarabel",
            )),
        };
        // microlp has been seen to panic on a singular basis.
        let answer = match catch_unwind(AssertUnwindSafe(run)) {
            Ok(answer) => answer?,
            Err(_) => return Err(self.failure("it panicked")),
        };
        let duals = answer.duals.as_deref().unwrap_or_default();
        let mut numbers = answer.values.iter().chain(duals);
        if !numbers.all(|number| number.is_finite()) {
            return Err(self.failure("its answer is not finite"));
        }
        Ok(answer)
    }
}

/// The solvers to try on one program. Each stands in if the one before it fails.
#[derive(Clone, Copy)]
pub(crate) enum Solvers {
    Only(Solver),
    MicrolpFirst,
    ClarabelFirst,
}

impl Solvers {
    /// Both, and first the quicker: that is the simplex method up to `microlp_size`.
    pub fn by_size(size: usize, microlp_size: usize) -> Self {
        if size <= microlp_size {
            Self::MicrolpFirst
        } else {
            Self::ClarabelFirst
        }
    }

    /// The first success of `solve`, or else its last failure.
    pub fn try_each<T>(self, mut solve: impl FnMut(Solver) -> Result<T>) -> Result<T> {
        match self {
            Self::Only(solver) => solve(solver),
            Self::MicrolpFirst => solve(Solver::Microlp).or_else(|_| solve(Solver::Clarabel)),
            Self::ClarabelFirst => solve(Solver::Clarabel).or_else(|_| solve(Solver::Microlp)),
        }
    }
}

fn by_microlp(program: &Program, limit: Duration) -> Result<Answer> {
    let started = Instant::now();
    let (model, variables) = translate(program, good_lp::microlp);
    let solve = move || {
        let solution = model.with_time_limit(limit.as_secs_f64()).solve();
        let solution = solution.map_err(|cause| cause.to_string())?;
        let values = variables.iter().map(|variable| solution.value(*variable));
        Ok(values.collect())
    };
    let terms: usize = program.rows.iter().map(|row| row.terms.len()).sum();
    let values = if terms <= PUNCTUAL_TERMS {
        solve()
    } else {
        wait_at_most(limit, solve).unwrap_or_else(|| Err("it panicked".to_string()))
    };
    match values {
        Ok(values) => Ok(Answer {
            values,
            duals: None,
        }),
        Err(_) if started.elapsed() >= limit => Err(Solver::Microlp.failure(format_args!(
            "it is past its time limit of {} s; choose another `solver`",
            limit.as_secs()
        ))),
        Err(cause) => Err(Solver::Microlp.failure(cause)),
    }
}

/// `None` if the work panics or is late. Late work goes on alone until it ends by itself.
fn wait_at_most<T: Send + 'static>(
    limit: Duration,
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<T> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || _ = sender.send(work()));
    receiver.recv_timeout(limit).ok()
}

fn by_clarabel(program: &Program, tolerance: f64) -> Result<Answer> {
    let (mut model, variables) = translate(program, good_lp::clarabel);
    let regularisation = (REGULARISATION_PER_TOLERANCE * tolerance).min(DEFAULT_REGULARISATION);
    model
        .settings()
        .iterative_refinement_enable(!program.skips_refinement)
        .tol_feas(tolerance)
        .tol_gap_abs(tolerance)
        .tol_gap_rel(tolerance)
        .static_regularization_constant(program.regularisation.unwrap_or(regularisation));
    let solution = model
        .solve()
        .map_err(|cause| Solver::Clarabel.failure(cause))?
        .into_inner();
    // good_lp also calls an unbounded program solved. An almost solved one is still a fair hint.
    if ![SolverStatus::Solved, SolverStatus::AlmostSolved].contains(&solution.status) {
        return Err(Solver::Clarabel.failure(solution.status));
    }
    // good_lp puts one row for each variable's bound before ours.
    Ok(Answer {
        duals: Some(solution.z[variables.len()..].to_vec()),
        values: solution.x,
    })
}

/// The program as a solver's model, and good_lp's name for each variable.
fn translate<S: good_lp::Solver>(program: &Program, solver: S) -> (S::Model, Vec<Variable>) {
    let mut problem = ProblemVariables::new();
    let variables = problem.add_vector(variable().min(0), program.objective.len());
    let gains: Terms = program.objective.iter().copied().enumerate().collect();
    let objective = expression(&gains, &variables);
    let mut model = problem.maximise(objective).using(solver);
    for row in &program.rows {
        let left = expression(&row.terms, &variables);
        model.add_constraint(if row.is_equality {
            left.eq(row.limit)
        } else {
            left.leq(row.limit)
        });
    }
    (model, variables)
}

fn expression(terms: &[(usize, f64)], variables: &[Variable]) -> Expression {
    let mut sum = Expression::with_capacity(terms.len());
    for &(index, coefficient) in terms {
        if coefficient != 0.0 {
            sum.add_mul(coefficient, variables[index]);
        }
    }
    sum
}

impl FromStr for Solver {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "microlp" | "minilp" => Ok(Self::Microlp),
            "clarabel" => Ok(Self::Clarabel),
            "dense" => Ok(Self::Dense),
            _ => Err(Error::invalid(
                "`solver`",
                format!(
                    "{} is unknown; use microlp, clarabel or dense",
                    quoted(text)
                ),
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unbounded_and_infeasible_programs_are_failures() {
        for solver in [Solver::Microlp, Solver::Clarabel] {
            let mut program = Program::default();
            let x = program.variable(1.0);
            let y = program.variable(0.0);
            program.at_most(vec![(y, 1.0)], 1.0);
            assert_eq!(solver.solve(&program, 1e-9).err().unwrap().exit_code(), 3);
            program.at_most(vec![(x, 1.0)], -1.0);
            assert_eq!(solver.solve(&program, 1e-9).err().unwrap().exit_code(), 3);
        }
    }

    #[test]
    fn the_second_solver_is_tried_only_after_a_failure() {
        let tried = |solvers: Solvers, failing: Solver| {
            let mut tried = Vec::new();
            let result = solvers.try_each(|solver| {
                tried.push(solver.name());
                if solver == failing {
                    Err(solver.failure(""))
                } else {
                    Ok(())
                }
            });
            (tried.join(" "), result.is_ok())
        };
        let (small, large) = (Solvers::by_size(9, 9), Solvers::by_size(10, 9));
        assert_eq!(tried(small, Solver::Clarabel), ("microlp".into(), true));
        assert_eq!(
            tried(small, Solver::Microlp),
            ("microlp clarabel".into(), true)
        );
        assert_eq!(
            tried(large, Solver::Clarabel),
            ("clarabel microlp".into(), true)
        );
        let chosen = Solvers::Only(Solver::Microlp);
        assert_eq!(tried(chosen, Solver::Microlp), ("microlp".into(), false));
    }

    #[test]
    fn microlp_gives_up_at_its_time_limit() {
        for size in [1, PUNCTUAL_TERMS + 1] {
            let mut program = Program::default();
            let terms = (0..size).map(|_| (program.variable(1.0), 1.0)).collect();
            program.at_most(terms, 2.0);
            let error = by_microlp(&program, Duration::ZERO).err().unwrap();
            assert!(error.exit_code() == 3 && error.to_string().contains("time limit"));
            let answer = by_microlp(&program, MICROLP_TIME_LIMIT).unwrap();
            assert_eq!(answer.values.iter().sum::<f64>(), 2.0);
        }
    }

    #[test]
    fn late_work_is_not_waited_for() {
        let (_never_used, stuck) = mpsc::channel::<()>();
        assert!(wait_at_most(Duration::ZERO, move || stuck.recv()).is_none());
    }

    #[test]
    fn duals_are_the_prices_of_our_rows() {
        let mut program = Program::default();
        let x = program.variable(3.0);
        let y = program.variable(5.0);
        program.at_most(vec![(x, 1.0)], 1.0);
        program.at_most(vec![(y, 2.0)], 4.0);
        let duals = Solver::Clarabel
            .solve(&program, 1e-10)
            .unwrap()
            .duals
            .unwrap();
        assert!(
            (duals[0] - 3.0).abs() < 1e-8 && (duals[1] - 2.5).abs() < 1e-8,
            "{duals:?}"
        );
    }
}
