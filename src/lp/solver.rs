//! The only code that touches good_lp.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::str::FromStr;

use clarabel::solver::SolverStatus;
use good_lp::{
    Constraint, Expression, ProblemVariables, Solution, SolverModel, Variable, variable,
};

use super::{Answer, Program};
use crate::error::{Error, Result, quoted};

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
        // microlp has been seen to panic on a singular basis.
        let attempt = catch_unwind(AssertUnwindSafe(|| self.run(program, tolerance)));
        let answer = attempt.unwrap_or_else(|_| Err(self.failure("it panicked")))?;
        if answer
            .values
            .iter()
            .chain(answer.duals.iter().flatten())
            .all(|value| value.is_finite())
        {
            Ok(answer)
        } else {
            Err(self.failure("its answer is not finite"))
        }
    }

    fn run(self, program: &Program, tolerance: f64) -> Result<Answer> {
        let mut problem = ProblemVariables::new();
        let variables = problem.add_vector(variable().min(0), program.objective.len());
        let gains: Vec<(usize, f64)> = program.objective.iter().copied().enumerate().collect();
        let problem = problem.maximise(expression(&gains, &variables));
        let constraints = program.rows.iter().map(|row| -> Constraint {
            let left = expression(&row.terms, &variables);
            if row.is_equality {
                left.eq(row.limit)
            } else {
                left.leq(row.limit)
            }
        });
        if self == Self::Microlp {
            let solution = problem
                .using(good_lp::microlp)
                .with_all(constraints)
                .solve()
                .map_err(|cause| self.failure(cause))?;
            return Ok(Answer {
                values: variables
                    .iter()
                    .map(|variable| solution.value(*variable))
                    .collect(),
                duals: None,
            });
        }
        let mut model = problem.using(good_lp::clarabel).with_all(constraints);
        model
            .settings()
            .tol_feas(tolerance)
            .tol_gap_abs(tolerance)
            .tol_gap_rel(tolerance);
        // The default regularisation of 1e-8 stalls the solver short of a fine tolerance.
        model
            .settings()
            .static_regularization_constant((100.0 * tolerance).min(1e-8));
        let solution = model
            .solve()
            .map_err(|cause| self.failure(cause))?
            .into_inner();
        // good_lp also calls an unbounded program solved. An almost solved one is still a fair hint.
        if !matches!(
            solution.status,
            SolverStatus::Solved | SolverStatus::AlmostSolved
        ) {
            return Err(self.failure(solution.status));
        }
        // good_lp puts one row for each variable's bound before ours.
        Ok(Answer {
            duals: Some(solution.z[variables.len()..].to_vec()),
            values: solution.x,
        })
    }
}

fn expression(terms: &[(usize, f64)], variables: &[Variable]) -> Expression {
    let mut sum = Expression::with_capacity(terms.len());
    for &(index, coefficient) in terms.iter().filter(|(_, coefficient)| *coefficient != 0.0) {
        sum.add_mul(coefficient, variables[index]);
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
            let (x, y) = (program.variable(1.0), program.variable(0.0));
            program.at_most(vec![(y, 1.0)], 1.0);
            assert_eq!(solver.solve(&program, 1e-9).err().unwrap().exit_code(), 3);
            program.at_most(vec![(x, 1.0)], -1.0);
            assert_eq!(solver.solve(&program, 1e-9).err().unwrap().exit_code(), 3);
        }
    }

    #[test]
    fn duals_are_the_prices_of_our_rows() {
        let mut program = Program::default();
        let (x, y) = (program.variable(3.0), program.variable(5.0));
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
