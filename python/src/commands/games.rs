//! `game` and `bounds`.

use std::path::Path;
use std::sync::Arc;

use pyo3::prelude::*;
use storybound::ceilings::{sweep, theorem4};
use storybound::matrix_game as matrix;
use storybound::plot::{BoundsOptions, Curve, Figure};
use storybound::{Error, Result, formats};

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
        let beta = beta.parse()?;
        let outcome = theorem4::solve(k, &beta, &options)?;
        let export = move |path: &Path| {
            formats::check_matrix_path(path)?;
            formats::matrix_text(&theorem4::matrix(k, &beta)?, path)
        };
        Ok(Answer::new(outcome, Figure::theorem4).with_export(export))
    })
}

#[pyfunction]
pub fn theorem4_certificate(py: Python, k: u64, beta: String) -> PyResult<String> {
    call(py, move |_| {
        Ok(theorem4::certificate(k, &beta.parse()?)?.to_json())
    })
}

/// What `matrix` in `_sources.py` makes of a game.
#[derive(FromPyObject)]
pub enum Payoffs {
    /// The labels of the columns, and each row after its label.
    Frame(Vec<String>, Vec<(String, Vec<String>)>),
    Rows(Vec<Vec<String>>),
    File(Source),
}

fn game_of_rows(rows: &[Vec<String>]) -> Result<matrix::MatrixGame> {
    let mut payoffs = Vec::new();
    for (cells, row) in rows.iter().zip(1..) {
        let payoff = |(cell, column): (&String, usize)| {
            let number = match cell.as_str() {
                "" => Err(Error::invalid("", "the payoff is missing")),
                text => formats::parse_number(text),
            };
            number.map_err(|error| error.within(format!("row {row}, column {column}")))
        };
        payoffs.push(cells.iter().zip(1..).map(payoff).collect::<Result<_>>()?);
    }
    matrix::MatrixGame::new(payoffs)
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct MatrixOptions {
    solver: Option<String>,
    exact: bool,
    header: Option<bool>,
    labels: Option<bool>,
    pairs: bool,
}

#[pyfunction]
pub fn matrix_game(py: Python, source: Payoffs, given: MatrixOptions) -> PyResult<Answer> {
    call(py, move |_| {
        let mut options = matrix::Options::default();
        options.solver = parsed(given.solver)?;
        options.exact = given.exact;
        let mut layout = formats::MatrixOptions::default();
        layout.header = given.header;
        layout.labels = given.labels;
        layout.pairs = given.pairs;
        let mut warnings = Vec::new();
        let game = match source {
            Payoffs::Frame(columns, rows) => {
                let frame = formats::matrix_from_frame(&columns, &rows, &layout)?;
                warnings = frame.warnings;
                frame.value
            }
            Payoffs::Rows(rows) => game_of_rows(&rows)?,
            Payoffs::File(file) => {
                let contents = file.read(|bytes| formats::parse_matrix_with(bytes, &layout))?;
                warnings = contents.warnings;
                contents.value.game
            }
        };
        let outcome = matrix::solve(&game, &options)?;
        let draw = |outcome: &matrix::Outcome| Figure::strategies(&outcome.solution);
        let export = move |path: &Path| formats::matrix_text(&game, path);
        Ok(Answer::new(outcome, draw)
            .with_export(export)
            .with_warnings(warnings))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct PlotOptions {
    curves: Option<String>,
    gap: bool,
    markers: bool,
}

#[pyfunction]
pub fn bounds(
    py: Python,
    ks: String,
    betas: String,
    spread: Option<String>,
    given: PlotOptions,
) -> PyResult<Answer> {
    call(py, move |monitor| {
        let mut grid = sweep::Grid::parse(&ks, &betas)?;
        let mut options = BoundsOptions::default();
        if let Some(spread) = parsed(spread)? {
            grid = grid.with_spread(spread)?;
            options = BoundsOptions::for_spread();
        }
        if let Some(names) = &given.curves {
            options.curves = Curve::parse_list(names)?;
        }
        options.gap = given.gap;
        options.markers = given.markers;
        let table = Arc::new(sweep::solve(&grid, monitor)?);
        let draw = move |table: &sweep::Table| Figure::bounds_with(table, &options);
        let answer = Answer::new(table.clone(), draw);
        Ok(answer.with_export(move |path| table_text(&table, path)))
    })
}

fn table_text(table: &sweep::Table, path: &Path) -> Result<String> {
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    match ending.to_str() {
        Some("csv") => Ok(formats::bounds_csv(table)),
        Some("tex") => formats::bounds_latex(table),
        _ => Err(Error::invalid(
            "export",
            "the file must end in .csv or .tex",
        )),
    }
}
