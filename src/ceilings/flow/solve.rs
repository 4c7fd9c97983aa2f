//! Solving a flow by LP.

use super::Flow;
use crate::error::Result;
use crate::lp::{Program, Solver};

/// A solver's floats for a flow.
pub(in crate::ceilings) struct Solved {
    /// The least row under the algorithm's strategy.
    pub value: f64,
    /// The algorithm's strategy: the probability of each variable.
    pub strategy: Vec<f64>,
    /// The adversary's strategy: the weight of each row.
    pub weights: Vec<f64>,
}

impl Flow<f64> {
    /// Maximises the least row. The machine begins busy for `b` steps with probability `busy[b]`.
    pub fn solve(&self, busy: &[f64], tolerance: f64) -> Result<Solved> {
        let mut terms = self.rows.iter().flatten();
        if terms.any(|(_, coefficient)| !coefficient.is_finite()) {
            let reason = "the values are too far apart for floats; use tiers";
            return Err(Solver::Clarabel.failure(reason));
        }
        let answer = Solver::Clarabel.solve(&self.program(busy), tolerance)?;
        let mut weights = answer.duals.unwrap_or_default();
        weights.truncate(self.rows.len());
        Ok(Solved {
            value: answer.values[self.variables],
            strategy: answer.values,
            weights,
        })
    }

    /// The size of the LP, in coefficients. The solver's time grows about in step with it.
    pub fn terms(&self) -> usize {
        let in_rows: usize = self.rows.iter().map(Vec::len).sum();
        let in_inflows: usize = self.states.iter().map(|state| state.inflow.len()).sum();
        // Each variable also leaves one state.
        in_rows + in_inflows + self.variables
    }

    /// The flow's variables and rows come first, in their order. The last variable is the ratio.
    fn program(&self, busy: &[f64]) -> Program {
        let mut program = Program::default();
        for _ in 0..self.variables {
            program.variable(0.0);
        }
        let ratio = program.variable(1.0);
        // The ratio is at most every row.
        for row in &self.rows {
            let negated = row.iter().map(|&(variable, gain)| (variable, -gain));
            program.at_most(negated.chain([(ratio, 1.0)]).collect(), 0.0);
        }
        // What leaves a state is what enters it, or the probability of beginning there.
        for (index, state) in self.states.iter().enumerate() {
            let leaving = state.moves.clone().map(|variable| (variable, 1.0));
            let entering = state.inflow.iter().map(|&variable| (variable, -1.0));
            let beginning = busy.get(index).copied().unwrap_or(0.0);
            program.equal(leaving.chain(entering).collect(), beginning);
        }
        program
    }
}
