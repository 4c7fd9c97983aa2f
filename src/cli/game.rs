//! `storybound game`.

use std::path::{Path, PathBuf};

use storybound::ceilings::theorem4;
use storybound::matrix_game::{self, MatrixGame, Method};
use storybound::plot::Figure;
use storybound::{Beta, Error, Result, formats};

use super::arguments::{Plot, check_outputs, count};
use super::console::{Console, heed};

/// Solve Theorem 4's game, or any zero-sum game from a file, and prove the answer
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  storybound game -k 3 -b 1/2\n  \
    storybound game -k 100 -b 0.9 --exact --export game.nfg\n  storybound game payoffs.csv")]
pub struct Arguments {
    /// A game in CSV or Gambit's .nfg, whose rows maximise; - reads standard input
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
    /// auto, lp or structured
    #[arg(long, default_value = "auto")]
    method: String,
    /// microlp (the fork of minilp) or clarabel [default: whichever suits the size]
    #[arg(long, value_name = "NAME")]
    solver: Option<String>,
    /// Insist on exact fractions, even where they are slow
    #[arg(long)]
    exact: bool,
    /// List the strategies even above k = 1000
    #[arg(long)]
    strategies: bool,
    /// Write the game to this .csv, .nfg or .lp file
    #[arg(long, value_name = "FILE")]
    export: Option<PathBuf>,
    /// Write Theorem 4's certificate to this file
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        self.plot.check()?;
        check_outputs([&self.export, &self.certificate])?;
        match (&self.file, self.k, &self.beta) {
            (Some(file), ..) => self.solve_file(file, console),
            (None, Some(k), Some(beta)) => self.solve_theorem4(k, &beta.parse()?, console),
            _ => Err(Error::invalid("game", "give a file, or both -k and --beta")),
        }
    }

    /// The export's path and text. It is made before the solve, so that a bad ending fails at once.
    fn export(&self, game: impl FnOnce() -> Result<MatrixGame>) -> Result<Option<(&Path, String)>> {
        self.export
            .as_deref()
            .map(|path| Ok((path, formats::matrix_text(&game()?, path)?)))
            .transpose()
    }

    fn solve_theorem4(&self, k: u64, beta: &Beta, console: &Console) -> Result<u8> {
        let mut options = theorem4::Options::default();
        (options.method, options.solver) = (
            self.method.parse()?,
            self.solver.as_deref().map(str::parse).transpose()?,
        );
        (options.exact, options.strategies) =
            (self.exact, self.strategies || self.plot.is_wanted());
        let export = self.export(|| theorem4::matrix(k, beta))?;
        let certificate = self
            .certificate
            .as_deref()
            .map(|path| Ok::<_, Error>((path, theorem4::certificate(k, beta)?.to_json())))
            .transpose()?;
        let outcome = theorem4::solve(k, beta, &options)?;
        export
            .into_iter()
            .chain(certificate)
            .try_for_each(|(path, text)| formats::write(path, text))?;
        self.plot.save(|| Figure::theorem4(&outcome))?;
        console.show(&outcome)?;
        Ok(u8::from(!outcome.agrees))
    }

    fn solve_file(&self, file: &Path, console: &Console) -> Result<u8> {
        if self.method.parse::<Method>()? == Method::Structured {
            return Err(Error::invalid(
                "--method",
                "structured applies only to Theorem 4's game; use lp",
            ));
        }
        let mut options = matrix_game::Options::default();
        (options.solver, options.exact) = (
            self.solver.as_deref().map(str::parse).transpose()?,
            self.exact,
        );
        let game = heed(formats::read(file, formats::parse_matrix)?);
        let export = self.export(|| Ok(game.clone()))?;
        let outcome = matrix_game::solve(&game, &options)?;
        export
            .into_iter()
            .try_for_each(|(path, text)| formats::write(path, text))?;
        self.plot.save(|| Figure::strategies(&outcome.solution))?;
        console.show(&outcome).map(|()| 0)
    }
}
