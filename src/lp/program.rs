//! A linear program over non-negative variables, independent of any solver.

/// Pairs of a variable and its coefficient. A variable may appear more than once.
pub(crate) type Terms = Vec<(usize, f64)>;

/// A constraint: the sum of the terms equals the limit, or is at most the limit.
pub(super) struct Row {
    pub terms: Terms,
    pub is_equality: bool,
    pub limit: f64,
}

/// Maximise `objective · x` over `x ≥ 0`, subject to the rows.
#[derive(Default)]
pub(crate) struct Program {
    pub(super) objective: Vec<f64>,
    pub(super) rows: Vec<Row>,
    /// What Clarabel is to add to its diagonal, where its own choice leaves it short of accuracy.
    pub regularisation: Option<f64>,
    /// Whether Clarabel may leave its steps unrefined, which halves their cost and loses digits.
    pub skips_refinement: bool,
}

/// A solver's floats. They are hints, and prove nothing until checked.
pub(crate) struct Answer {
    pub values: Vec<f64>,
    /// The price of each row, from a solver that gives them.
    pub duals: Option<Vec<f64>>,
}

impl Program {
    /// Adds a variable that counts `gain` times in the objective, and returns its index.
    pub fn variable(&mut self, gain: f64) -> usize {
        self.objective.push(gain);
        self.objective.len() - 1
    }

    pub fn at_most(&mut self, terms: Terms, limit: f64) {
        self.rows.push(Row {
            terms,
            is_equality: false,
            limit,
        });
    }

    pub fn equal(&mut self, terms: Terms, limit: f64) {
        self.rows.push(Row {
            terms,
            is_equality: true,
            limit,
        });
    }
}
