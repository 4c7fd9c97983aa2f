//! Solving a flow by LP.

use super::{Flow, Row};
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
    /// Maximises the least row, when the machine begins busy for `b` steps with probability `beginning[b]`.
    pub fn solve(&self, beginning: &[f64], tolerance: f64) -> Result<Solved> {
        if self
            .rows
            .iter()
            .flatten()
            .any(|(_, gain)| !gain.is_finite())
        {
            return Err(
                Solver::Clarabel.failure("the values are too far apart for floats; use tiers")
            );
        }
        let mut program = Program::default();
        (0..self.variables).for_each(|_| _ = program.variable(0.0));
        let ratio = program.variable(1.0);
        let negated = |row: &Row<f64>| {
            row.iter()
                .map(|&(variable, gain)| (variable, -gain))
                .chain([(ratio, 1.0)])
                .collect()
        };
        self.rows
            .iter()
            .for_each(|row| program.at_most(negated(row), 0.0));
        for (index, state) in self.states.iter().enumerate() {
            let balance = state
                .moves
                .clone()
                .map(|out| (out, 1.0))
                .chain(state.inflow.iter().map(|&into| (into, -1.0)));
            program.equal(
                balance.collect(),
                beginning.get(index).copied().unwrap_or(0.0),
            );
        }
        let answer = Solver::Clarabel.solve(&program, tolerance)?;
        let weights = answer
            .duals
            .iter()
            .flatten()
            .take(self.rows.len())
            .copied()
            .collect();
        Ok(Solved {
            value: answer.values[ratio],
            strategy: answer.values,
            weights,
        })
    }
}
