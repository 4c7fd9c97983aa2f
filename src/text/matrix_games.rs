//! The text of `game` and `bounds`.

use std::fmt;

use super::columns::{brief, row, write_columns};
use crate::ceilings::{sweep, theorem4};
use crate::error::printable;
use crate::matrix_game::{self, Method, Solution};
use crate::number::Number;

const PRINTED_MATRIX_K: u64 = 8;
/// A longer strategy shows only its likeliest moves.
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
    format!("{found}; both strategies {proof}")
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
    let mut moves: Vec<usize> = (0..strategy.len()).collect();
    if moves.len() > LISTED_MOVES {
        moves.sort_by(|&a, &b| strategy[b].approx().total_cmp(&strategy[a].approx()));
        moves.truncate(LISTED_MOVES / 2);
        moves.sort_unstable();
    }
    write_columns(
        f,
        moves.iter().map(|&at| row![name(at), brief(&strategy[at])]),
    )?;
    match strategy.len() - moves.len() {
        0 => Ok(()),
        more => writeln!(
            f,
            "  and {more} moves that are no likelier; --json lists them all"
        ),
    }
}

impl fmt::Display for theorem4::Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (k, solution) = (self.k, &self.solution);
        writeln!(f, "Theorem 4's game at k = {k}, β = {}", self.beta)?;
        let verdict = if self.agrees { "yes" } else { "NO" };
        let facts = [
            row!["value", solution.value],
            row!["closed form", self.closed_form],
            row!["agrees", verdict],
        ];
        write_columns(
            f,
            facts
                .into_iter()
                .chain([row!["method", describe_method(solution)]]),
        )?;
        if k <= PRINTED_MATRIX_K {
            writeln!(f, "\nThe algorithm's ratio")?;
            let header = [String::new()]
                .into_iter()
                .chain((0..k as usize).map(theorem4::algorithm_move))
                .collect();
            let payoffs = theorem4::payoffs(k, &self.beta);
            let rows = payoffs.row_iter().enumerate().map(|(at, payoffs)| {
                [theorem4::adversary_move(k, at)]
                    .into_iter()
                    .chain(payoffs.iter().map(|payoff| brief(&payoff.clone().into())))
                    .collect()
            });
            write_columns(f, [header].into_iter().chain(rows))?;
        }
        write_strategy(
            f,
            "Algorithm (maximizer): when the long job starts",
            solution.maximizer.as_deref(),
            theorem4::algorithm_move,
        )?;
        let release = |at| theorem4::adversary_move(k, at);
        write_strategy(
            f,
            "Adversary (minimizer): when the short job is released",
            solution.minimizer.as_deref(),
            release,
        )
    }
}

impl fmt::Display for matrix_game::Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let solution = &self.solution;
        writeln!(
            f,
            "A {} × {} game in which the rows maximise",
            self.row_labels.len(),
            self.column_labels.len()
        )?;
        write_columns(
            f,
            [
                row!["value", solution.value],
                row!["method", describe_method(solution)],
            ],
        )?;
        write_strategy(f, "Rows (maximizer)", solution.maximizer.as_deref(), |at| {
            printable(&self.row_labels[at])
        })?;
        write_strategy(
            f,
            "Columns (minimizer)",
            solution.minimizer.as_deref(),
            |at| printable(&self.column_labels[at]),
        )
    }
}

impl fmt::Display for sweep::Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let float = |value: f64| {
            if value == 0.0 || value >= 1e-4 {
                format!("{value:.9}")
            } else {
                format!("{value:.5e}")
            }
        };
        let rows = self.rows.iter().map(|row| {
            let by_lp = row.theorem4_lp.map_or("-".into(), float);
            row![
                row.k,
                format!("{:?}", row.beta),
                float(row.greedy),
                float(row.a2),
                float(row.theorem4),
                by_lp,
                float(row.tight)
            ]
        });
        write_columns(
            f,
            [row![
                "k",
                "beta",
                "greedy",
                "a2",
                "theorem4",
                "theorem4_lp",
                "tight"
            ]]
            .into_iter()
            .chain(rows),
        )?;
        writeln!(f, "\nEach bound is rounded from a proved enclosure.")?;
        match self.worst_gap() {
            Some(gap) if self.agrees() => {
                writeln!(
                    f,
                    "The LP agrees with the closed form wherever it ran, to within {gap}."
                )
            }
            Some(_) => writeln!(f, "The LP CONTRADICTS the closed form; --json says where."),
            None => writeln!(f, "No k here is small enough for the LP."),
        }
    }
}
