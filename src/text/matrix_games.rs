//! The text of `game`.

use std::fmt;

use super::columns::{brief, row, write_columns};
use crate::ceilings::theorem4;
use crate::error::printable;
use crate::matrix_game::{self, Method, Solution};
use crate::model::Beta;
use crate::number::Number;

/// The largest k whose matrix fits across a wide terminal.
const PRINTED_MATRIX_K: u64 = 8;
/// The height of a small terminal. A longer strategy shows only its likeliest moves.
const LISTED_MOVES: usize = 24;

fn describe_method(solution: &Solution) -> String {
    let found = match (solution.method, solution.solver) {
        (Method::Structured, _) => "structured, the equalising system".into(),
        (_, Some(solver)) => format!("lp, solved by {}", solver.name()),
        (_, None) => "lp".to_string(),
    };
    let proof = if solution.value.exact().is_some() {
        "checked in exact arithmetic"
    } else {
        "proved with outward rounding"
    };
    format!("{found}; {proof}")
}

/// The moves to show, in their own order.
fn listed_moves(strategy: &[Number]) -> Vec<usize> {
    let mut moves: Vec<usize> = (0..strategy.len()).collect();
    if moves.len() > LISTED_MOVES {
        moves.sort_by(|&a, &b| strategy[b].approx().total_cmp(&strategy[a].approx()));
        moves.truncate(LISTED_MOVES / 2);
        moves.sort_unstable();
    }
    moves
}

fn write_strategy(
    f: &mut fmt::Formatter<'_>,
    title: &str,
    strategy: Option<&[Number]>,
    name: impl Fn(usize) -> String,
) -> fmt::Result {
    let Some(strategy) = strategy else {
        return writeln!(f, "\n{title}: left out for its size; --strategies lists it");
    };
    writeln!(f, "\n{title}")?;
    let moves = listed_moves(strategy);
    let rows = moves.iter().map(|&at| row![name(at), brief(&strategy[at])]);
    write_columns(f, rows)?;
    match strategy.len() - moves.len() {
        0 => Ok(()),
        more => writeln!(
            f,
            "  and {more} moves that are no likelier; --json lists them all"
        ),
    }
}

fn write_theorem4_matrix(f: &mut fmt::Formatter<'_>, k: u64, beta: &Beta) -> fmt::Result {
    writeln!(f, "\nThe algorithm's ratio")?;
    let mut header = row![""];
    header.extend((0..k as usize).map(theorem4::algorithm_move));
    let mut rows = vec![header];
    for (at, payoffs) in theorem4::payoffs(k, beta).row_iter().enumerate() {
        let mut cells = row![theorem4::adversary_move(k, at)];
        cells.extend(payoffs.iter().map(|payoff| brief(&payoff.clone().into())));
        rows.push(cells);
    }
    write_columns(f, rows)
}

impl fmt::Display for theorem4::Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let k = self.k;
        let solution = &self.solution;
        writeln!(f, "Theorem 4's game at k = {k}, β = {}", self.beta)?;
        let facts = [
            row!["value", solution.value],
            row!["closed form", self.closed_form],
            row!["agrees", if self.agrees { "yes" } else { "NO" }],
            row!["method", describe_method(solution)],
            row![
                "strategies",
                "the only optimal ones, from their closed form"
            ],
        ];
        write_columns(f, facts)?;
        if k <= PRINTED_MATRIX_K {
            write_theorem4_matrix(f, k, &self.beta)?;
        }
        write_strategy(
            f,
            "Algorithm (maximizer): when the long job starts",
            solution.maximizer.as_deref(),
            theorem4::algorithm_move,
        )?;
        write_strategy(
            f,
            "Adversary (minimizer): when the short job is released",
            solution.minimizer.as_deref(),
            |at| theorem4::adversary_move(k, at),
        )
    }
}

impl fmt::Display for matrix_game::Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let solution = &self.solution;
        let height = self.row_labels.len();
        let width = self.column_labels.len();
        writeln!(f, "A {height} × {width} game in which the rows maximise")?;
        let standing = if solution.optimal {
            "optimal, though others may be too"
        } else {
            "only near-optimal: each secures its end of the enclosure; --exact seeks optimal ones"
        };
        let facts = [
            row!["value", solution.value],
            row!["method", describe_method(solution)],
            row!["strategies", standing],
        ];
        write_columns(f, facts)?;
        let maximizer = solution.maximizer.as_deref();
        let row_name = |at: usize| printable(&self.row_labels[at]);
        write_strategy(f, "Rows (maximizer)", maximizer, row_name)?;
        let minimizer = solution.minimizer.as_deref();
        let column_name = |at: usize| printable(&self.column_labels[at]);
        write_strategy(f, "Columns (minimizer)", minimizer, column_name)
    }
}
