//! `storybound game`.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::ceilings::theorem4;
use crate::certificate::Claim;
use crate::formats::{self, MatrixOptions};
use crate::matrix_game::{self, Method, Solver};
use crate::plot::Figure;
use crate::{Beta, Error, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::arguments::{Plot, check_outputs, count, save};
use super::console::{Console, heed};

/// Solve Theorem 4's game, or any zero-sum game from a file, and prove the answer
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  storybound game -k 3 -b 1/2\n  \
    storybound game -k 100 -b 0.9 --exact --export game.nfg\n  storybound game payoffs.csv")]
pub struct Arguments {
    /// A game as a table, a nested list or Gambit's .nfg; its rows maximise; - reads standard input
    #[arg(conflicts_with_all = ["k", "beta", "certificate"])]
    file: Option<PathBuf>,
    /// The long length
    #[arg(short, value_parser = count, required_unless_present = "file")]
    k: Option<u64>,
    /// The probability that the viewer stays, as 0.9, 9/10 or 9e-1
    #[arg(
        short,
        long,
        required_unless_present = "file",
        allow_hyphen_values = true
    )]
    beta: Option<String>,
    /// Whether the file's first row names the columns [default: inferred]
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no(), conflicts_with = "k")]
    header: Option<bool>,
    /// Whether the file's first column names the rows [default: inferred]
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no(), conflicts_with = "k")]
    labels: Option<bool>,
    /// Read each cell of the file as both players' payoffs, such as 7,3
    #[arg(long, conflicts_with = "k")]
    pairs: bool,
    /// auto, lp or structured
    #[arg(long, default_value = "auto")]
    method: String,
    /// microlp (the fork of minilp), clarabel or, for a file, dense [default: what suits the size]
    #[arg(long, value_name = "NAME")]
    solver: Option<String>,
    /// Insist on exact fractions, even where they are slow
    #[arg(long)]
    exact: bool,
    /// List the strategies even above k = 1000
    #[arg(long)]
    strategies: bool,
    /// Write the game to this .csv, .nfg, .lp or .tex file
    #[arg(long, value_name = "FILE")]
    export: Option<PathBuf>,
    /// Write Theorem 4's certificate to this file
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    plot: Plot,
}

fn yes_or_no() -> impl TypedValueParser<Value = bool> {
    PossibleValuesParser::new(["yes", "no"]).map(|answer| answer.eq_ignore_ascii_case("yes"))
}

/// A file's game, solved, under the line that says how the file was read.
#[derive(serde::Serialize)]
struct SolvedFile {
    reading: String,
    #[serde(flatten)]
    outcome: matrix_game::Outcome,
}

impl fmt::Display for SolvedFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.reading, self.outcome)
    }
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        if let Some(path) = &self.export {
            formats::check_matrix_path(path)?;
        }
        check_outputs(&self.plot, [&self.export, &self.certificate])?;
        match (&self.file, self.k, &self.beta) {
            (Some(file), ..) => self.solve_file(file, console),
            (None, Some(k), Some(beta)) => self.solve_theorem4(k, &beta.parse()?, console),
            _ => Err(Error::invalid("game", "give a file, or both -k and --beta")),
        }
    }

    fn solver(&self) -> Result<Option<Solver>> {
        self.solver.as_deref().map(str::parse).transpose()
    }

    fn solve_theorem4(&self, k: u64, beta: &Beta, console: &Console) -> Result<u8> {
        let options = theorem4::Options {
            method: self.method.parse()?,
            solver: self.solver()?,
            exact: self.exact,
            strategies: self.strategies || self.plot.is_wanted(),
        };

        // The files are made first, so that one that is past its limit fails before the solve.
        let mut export = None;
        if let Some(path) = &self.export {
            let game = theorem4::matrix(k, beta)?;
            export = Some((path, formats::matrix_text(&game, path)?));
        }
        let mut certificate = None;
        if let Some(path) = &self.certificate {
            certificate = Some((path, theorem4::certificate(k, beta)?));
        }
        let outcome = theorem4::solve(k, beta, &options)?;
        if let Some((path, text)) = export {
            formats::write(path, text)?;
        }
        if let Some((path, certificate)) = certificate {
            save(&Claim::Instances(certificate), path)?;
        }
        self.plot.save(|| Figure::theorem4(&outcome))?;
        console.show(&outcome)?;
        Ok(u8::from(!outcome.agrees))
    }

    fn solve_file(&self, path: &Path, console: &Console) -> Result<u8> {
        if self.method.parse::<Method>()? == Method::Structured {
            let problem = "structured applies only to Theorem 4's game; use lp";
            return Err(Error::invalid("--method", problem));
        }
        let options = matrix_game::Options {
            solver: self.solver()?,
            exact: self.exact,
        };
        let layout = MatrixOptions {
            header: self.header,
            labels: self.labels,
            pairs: self.pairs,
        };

        let parse = |bytes: &[u8]| formats::parse_matrix_with(bytes, &layout);
        let file = heed(formats::read(path, parse)?);
        let outcome = matrix_game::solve(&file.game, &options)?;
        if let Some(export) = &self.export {
            formats::write(export, formats::matrix_text(&file.game, export)?)?;
        }
        self.plot.save(|| Figure::strategies(&outcome.solution))?;
        let reading = file.reading;
        console.show(&SolvedFile { reading, outcome })?;
        Ok(0)
    }
}
