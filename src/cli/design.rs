//! `storybound design`.

use std::path::PathBuf;

use crate::certificate::{Claim, GuaranteeCertificate};
use crate::plot::Figure;
use crate::{Error, Result, formats, guarantees};

use super::arguments::{Plot, Problem, check_outputs, count, save, seconds};
use super::console::{Console, watch};

/// Design an algorithm by LP for any lengths, and prove its guarantee
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  storybound design --lengths 1,2,3 -b 0.9 --guarantee algorithm.json"
)]
pub struct Arguments {
    #[command(flatten)]
    problem: Problem,
    /// The most modes [default: as many as keep each LP quick]
    #[arg(long, value_name = "N", value_parser = count)]
    modes: Option<u64>,
    /// The greatest lag [default: a little more than the best single mode uses]
    #[arg(long, value_name = "M", value_parser = count)]
    max_lag: Option<u64>,
    /// Search for this long [default: a count of work, so that every run gives the same file]
    #[arg(long, value_name = "S", value_parser = seconds)]
    seconds: Option<f64>,
    /// The seed of the random starts
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Go on from this guarantee file, which may be for another β or other lengths
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// Write the algorithm and its bound to this file
    #[arg(long, value_name = "FILE")]
    guarantee: Option<PathBuf>,
    /// Also print the algorithm: its modes, which follows which, and its rule
    #[arg(long)]
    tree: bool,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        let (lengths, beta) = self.problem.parse()?;
        let mut options = guarantees::Options::default().with_seed(self.seed);
        options.modes = self.modes;
        options.max_lag = self.max_lag;
        options.seconds = self.seconds;
        if let Some(path) = &self.start {
            options.start = Some(formats::read(path, GuaranteeCertificate::from_json)?);
        }
        check_outputs(&self.plot, [&self.guarantee])?;
        let outcome = watch(|monitor| guarantees::design(&lengths, &beta, &options, monitor))?;
        // Neither a full disk nor a closed terminal should lose the other copy of a long design.
        let saved = match &self.guarantee {
            Some(path) => save(&Claim::Guarantee(outcome.certificate.clone()), path),
            None => Ok(()),
        };
        console.show(&outcome)?;
        saved?;
        if self.tree {
            let rule = outcome.certificate.to_string();
            console.remark(format_args!("\n{}", rule.trim_end()))?;
        } else if !outcome.settled {
            console.remark("--tree prints the algorithm's modes and its rule.")?;
        }
        self.plot.save(|| Ok(Figure::modes(&outcome.certificate)))?;
        Ok(if outcome.interrupted {
            Error::Interrupted.exit_code()
        } else {
            0
        })
    }
}
