//! The only code that touches good_lp.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::str::FromStr;

use clarabel::solver::SolverStatus;
use good_lp::{Expression, ProblemVariables, Solution, SolverModel, Variable, variable};

use super::program::{Answer, Program, Terms};
use crate::error::{Error, Result, quoted};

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
    /// Clarabel's interior-point method. Quickest on large ones.
    Clarabel,
}

impl Solver {
    /// The name by which users choose it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Microlp => "microlp",
            Self::Clarabel => "clarabel",
        }
    }

    pub(crate) fn failure(self, reason: impl ToString) -> Error {
        Error::Solver {
            solver: self.name(),
            reason: reason.to_string(),
        }
    }

    /// Solves the program. `tolerance` steers Clarabel; microlp's is fixed.
    pub(crate) fn solve(self, program: &Program, tolerance: f64) -> Result<Answer> {
        let run = || match self {
            Self::Microlp => by_microlp(program),
            Self::Clarabel => by_clarabel(program, tolerance),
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

fn by_microlp(program: &Program) -> Result<Answer> {
    let (model, variables) = translate(program, good_lp::microlp);
    let solution = model
        .solve()
        .map_err(|cause| Solver::Microlp.failure(cause))?;
    let values = variables.iter().map(|variable| solution.value(*variable));
    Ok(Answer {
        values: values.collect(),
        duals: None,
    })
}

fn by_clarabel(program: &Program, tolerance: f64) -> Result<Answer> {
    let (mut model, variables) = translate(program, good_lp::clarabel);
    let regularisation = (REGULARISATION_PER_TOLERANCE * tolerance).min(DEFAULT_REGULARISATION);
    model
        .settings()
        .tol_feas(tolerance)
        .tol_gap_abs(tolerance)
        .tol_gap_rel(tolerance)
        .static_regularization_constant(regularisation);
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
        match text.to_lowercase().as_str() {
            "microlp" | "minilp" => Ok(Self::Microlp),
            "clarabel" => Ok(Self::Clarabel),
            _ => Err(Error::invalid(
                "`solver`",
                format!("{} is unknown; use microlp or clarabel", quoted(text)),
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
