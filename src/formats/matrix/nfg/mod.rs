//! Gambit's strategic game format, as a payoff list or with outcomes.

mod lexer;

use itertools::Itertools;
use lexer::Lexer;
use nalgebra::DMatrix;

use super::pair::{ConstantSum, Pair};
use crate::error::Result;
use crate::formats::labels;
use crate::matrix_game::{MAX_SIDE, MatrixGame};
use crate::number::Rational;

/// One player's strategies.
struct Moves {
    count: usize,
    /// Empty if the file only counts them.
    labels: Vec<String>,
}

pub(super) fn parse(text: &str) -> Result<MatrixGame> {
    let lexer = &mut Lexer::new(text);
    read_prologue(lexer)?;
    let Some([rows, columns]) = lexer.list(read_moves)?.into_iter().collect_array() else {
        return Err(lexer.fault("there must be strategies for exactly two players"));
    };
    MatrixGame::check_shape(rows.count, columns.count)?;
    let has_comment = lexer.peek() == Some('"');
    if has_comment {
        lexer.string()?;
    }
    let payoffs = read_payoffs(lexer, rows.count, columns.count)?;
    Ok(MatrixGame::from_matrix(payoffs)?.labelled(rows.labels, columns.labels))
}

/// Reads the version, the title and the players.
fn read_prologue(lexer: &mut Lexer) -> Result<()> {
    let opening = [
        lexer.word("NFG")?,
        lexer.word("the version")?,
        lexer.word("R or D")?,
    ];
    if !matches!(opening, ["NFG", "1", "R" | "D"]) {
        return Err(lexer.fault("the file must begin with NFG 1 R or NFG 1 D"));
    }
    let _title = lexer.string()?;
    match lexer.list(Lexer::string)?.len() {
        2 => Ok(()),
        players => Err(lexer.fault(format!(
            "the game has {players} players; only a two-player game has a min-max value"
        ))),
    }
}

fn read_moves(lexer: &mut Lexer) -> Result<Moves> {
    if lexer.peek() == Some('{') {
        let labels = lexer.list(Lexer::string)?;
        let count = labels.len();
        return Ok(Moves { count, labels });
    }
    Ok(Moves {
        count: lexer.whole("a number of strategies", 1, MAX_SIDE as u64)?,
        labels: Vec::new(),
    })
}

/// Reads the rest of the file: for each cell its payoffs, or its number in a list of outcomes.
fn read_payoffs(lexer: &mut Lexer, height: usize, width: usize) -> Result<DMatrix<Rational>> {
    let outcomes = match lexer.peek() {
        Some('{') => Some(lexer.list(read_outcome)?),
        _ => None,
    };
    let mut constant_sum = ConstantSum::default();
    let mut payoffs = Vec::new();
    // The first player's strategy varies fastest, which is nalgebra's own order.
    for column in 0..width {
        for row in 0..height {
            let pair = match &outcomes {
                Some(outcomes) => read_numbered_outcome(lexer, outcomes)?,
                None => read_pair(lexer)?,
            };
            let payoff = constant_sum.payoff(pair, row, column);
            payoffs.push(payoff.map_err(|problem| lexer.fault(problem))?);
        }
    }
    if lexer.peek().is_some() {
        let end = format!("the end of the file after {height} × {width} cells");
        return Err(lexer.expected(&end));
    }
    Ok(DMatrix::from_vec(height, width, payoffs))
}

fn read_pair(lexer: &mut Lexer) -> Result<Pair> {
    Ok(Pair {
        own: lexer.number("a payoff")?,
        other: lexer.number("a payoff")?,
    })
}

fn read_outcome(lexer: &mut Lexer) -> Result<Pair> {
    lexer.expect('{')?;
    let _name = lexer.string()?;
    let pair = read_pair(lexer)?;
    lexer.expect('}')?;
    Ok(pair)
}

fn read_numbered_outcome(lexer: &mut Lexer, outcomes: &[Pair]) -> Result<Pair> {
    match lexer.whole("an outcome's number", 0, u32::MAX.into())? {
        // Gambit's null outcome, which pays nothing.
        0 => Ok(Pair::default()),
        number => match outcomes.get(number - 1) {
            Some(pair) => Ok(pair.clone()),
            None => Err(lexer.fault(format!("there is no outcome {number}"))),
        },
    }
}

/// The zero-sum game with these payoffs to the first player, as a payoff list with named moves.
pub(super) fn text(game: &MatrixGame) -> String {
    let rows = strings(game.row_labels());
    let columns = strings(game.column_labels());
    let mut text = format!(
        "NFG 1 R \"storybound game\" {{ \"Maximizer\" \"Minimizer\" }}\n\n\
         {{ {{ {rows} }}\n{{ {columns} }}\n}}\n\"\"\n\n"
    );
    for column in game.payoffs().column_iter() {
        let mut pairs = column.iter().map(|payoff| format!("{payoff} {}", -payoff));
        text += &pairs.join(" ");
        text.push('\n');
    }
    text
}

fn strings(labels: &[String]) -> String {
    labels.iter().map(|label| string(label)).join(" ")
}

/// Gambit 16.7 takes only printable ASCII, with single spaces between words. It takes a backslash
/// as it stands, except before a quote or another backslash.
fn string(label: &str) -> String {
    let encoded = labels::encoded(label, |before, c, after| match c {
        ' ' => !before.is_empty() && !before.ends_with(' ') && !after.is_empty(),
        '\\' => after.starts_with(|next: char| next.is_ascii_alphanumeric()),
        _ => c.is_ascii_graphic(),
    });
    format!("\"{}\"", encoded.replace('"', "\\\""))
}
