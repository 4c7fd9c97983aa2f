//! `game` and `bounds`.

use pyo3::prelude::*;
use storybound::ceilings::{sweep, theorem4};
use storybound::matrix_game as matrix;
use storybound::plot::Figure;
use storybound::{Result, formats};

use super::{Source, parsed};
use crate::answer::Answer;
use crate::call::call;

#[pyfunction]
pub fn theorem4_game(
    py: Python,
    k: u64,
    beta: String,
    method: String,
    solver: Option<String>,
    exact: bool,
    strategies: bool,
) -> PyResult<Answer> {
    call(py, move |_| {
        let mut options = theorem4::Options::default();
        options.method = method.parse()?;
        options.solver = parsed(solver)?;
        options.exact = exact;
        options.strategies = strategies;
        let outcome = theorem4::solve(k, &beta.parse()?, &options)?;
        Ok(Answer::new(outcome, Figure::theorem4))
    })
}

/// A matrix's rows, or its file.
#[derive(FromPyObject)]
pub enum Payoffs {
    Rows(Vec<Vec<String>>),
    File(Source),
}

fn game_of_rows(rows: &[Vec<String>]) -> Result<matrix::MatrixGame> {
    let mut payoffs = Vec::new();
    for (cells, row) in rows.iter().zip(1..) {
        let numbers: Result<_> = cells
            .iter()
            .map(|cell| formats::parse_number(cell))
            .collect();
        payoffs.push(numbers.map_err(|error| error.within(format!("row {row}")))?);
    }
    matrix::MatrixGame::new(payoffs)
}

#[pyfunction]
pub fn matrix_game(
    py: Python,
    source: Payoffs,
    solver: Option<String>,
    exact: bool,
) -> PyResult<Answer> {
    call(py, move |_| {
        let mut warnings = Vec::new();
        let game = match source {
            Payoffs::Rows(rows) => game_of_rows(&rows)?,
            Payoffs::File(file) => {
                let contents = file.read(formats::parse_matrix)?;
                warnings = contents.warnings;
                contents.value
            }
        };
        let mut options = matrix::Options::default();
        options.solver = parsed(solver)?;
        options.exact = exact;
        let outcome = matrix::solve(&game, &options)?;
        let answer = Answer::new(outcome, |outcome| Figure::strategies(&outcome.solution));
        Ok(answer.with_warnings(warnings))
    })
}

#[pyfunction]
pub fn bounds(py: Python, ks: String, betas: String) -> PyResult<Answer> {
    call(py, move |monitor| {
        let grid = sweep::Grid::parse(&ks, &betas)?;
        Ok(Answer::new(sweep::solve(&grid, monitor)?, Figure::bounds))
    })
}
