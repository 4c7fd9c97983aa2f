//! The game written out: as a labelled matrix, and as a certificate.

use nalgebra::DMatrix;

use super::{check_exact_size, exact_bits, exact_strategy};
use crate::certificate::{Certificate, TieredInstance, TieredJob};
use crate::error::{Error, Result};
use crate::matrix_game::MatrixGame;
use crate::model::{Beta, Lengths, check_k};
use crate::number::Rational;
use crate::offline::Benchmark;

/// The largest matrix that is written out has a million entries…
const MAX_MATRIX_K: u64 = 1_000;
/// …and this many bits in their denominators, which is 128 MB.
const MAX_MATRIX_BITS: u64 = 1 << 30;

/// The payoff matrix as the paper prints it: a row for each move of the adversary.
pub(crate) fn payoffs(k: u64, beta: &Beta) -> DMatrix<Rational> {
    let powers: Vec<Rational> = (0..k).map(|exponent| beta.pow(exponent)).collect();
    DMatrix::from_fn(k as usize, k as usize, |i, j| {
        powers.get(i + j).cloned().unwrap_or(Rational::ONE)
    })
}

pub(crate) fn algorithm_move(column: usize) -> String {
    format!("start at {column}")
}

pub(crate) fn adversary_move(k: u64, row: usize) -> String {
    if row == 0 {
        "release nothing".into()
    } else {
        format!("release at {}", k - row as u64)
    }
}

/// The game as a labelled matrix whose rows, the algorithm's starts, maximise.
pub fn matrix(k: u64, beta: &Beta) -> Result<MatrixGame> {
    check_k(k)?;
    // β^n stands n + 1 times in the matrix, so the exponents sum to about k³/3.
    if k > MAX_MATRIX_K || exact_bits(k, beta) * k / 3 > MAX_MATRIX_BITS {
        let problem = "the exact matrix is past the size limit; lower `k`";
        return Err(Error::limit("`export`", problem));
    }
    let starts = (0..k as usize).map(algorithm_move).collect();
    let releases = (0..k as usize).map(|row| adversary_move(k, row)).collect();
    let game = MatrixGame::from_matrix(payoffs(k, beta).transpose())?;
    Ok(game.labelled(starts, releases))
}

/// The adversary's optimal strategy as a certificate, checked.
pub fn certificate(k: u64, beta: &Beta) -> Result<Certificate> {
    let lengths = Lengths::short_and_long(k)?;
    check_exact_size(k, beta, "`certificate`")?;
    let (value, strategy) = exact_strategy(k, beta)?;
    let instances = (0..k).map(|row| instance_of(k, row));
    let weighted = strategy.into_iter().zip(instances).collect();
    match Certificate::proving(beta, &lengths, Benchmark::Opt, weighted) {
        Ok(certificate) if *certificate.bound() == value => Ok(certificate),
        Ok(_) => {
            let problem = "the checker's best reply is not the matrix game's value";
            Err(Error::Refuted(problem.into()))
        }
        Err(Error::Limit { .. }) => {
            let problem = "it would be past the checker's limits at this β; lower `k`";
            Err(Error::limit("`certificate`", problem))
        }
        Err(error) => Err(error),
    }
}

/// The long job at time 0 and, except in row 0, a short job of the next tier at time `k − row`.
fn instance_of(k: u64, row: u64) -> TieredInstance {
    let mut jobs = vec![TieredJob::unit(0, k, 0)];
    if row > 0 {
        jobs.push(TieredJob::unit(k - row, 1, 1));
    }
    TieredInstance::new(jobs)
}
