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
    /// Maximises the least row.
    pub fn solve(&self, tolerance: f64) -> Result<Solved> {
        let mut terms = self.rows.iter().flatten();
        if terms.any(|(_, coefficient)| !coefficient.is_finite()) {
            let reason = "the values are too far apart for floats; use tiers";
            return Err(Solver::Clarabel.failure(reason));
        }
        let answer = Solver::Clarabel.solve(&self.program(), tolerance)?;
        let mut weights = answer.duals.unwrap_or_default();
        weights.truncate(self.rows.len());
        Ok(Solved {
            value: answer.values[self.variables],
            strategy: answer.values,
            weights,
        })
    }

    /// The flow's variables and rows come first, in their order. The last variable is the ratio.
    fn program(&self) -> Program {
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
        // What leaves a state is what enters it, and all of it begins in the first.
        for (index, state) in self.states.iter().enumerate() {
            let leaving = state.moves.clone().map(|variable| (variable, 1.0));
            let entering = state.inflow.iter().map(|&variable| (variable, -1.0));
            let beginning = if index == 0 { 1.0 } else { 0.0 };
            program.equal(leaving.chain(entering).collect(), beginning);
        }
        program
    }
}
