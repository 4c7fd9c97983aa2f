//! `storybound ceiling`.

use std::path::PathBuf;

use crate::ceilings::forest::{self, Options};
use crate::certificate::{Claim, ForestCertificate};
use crate::plot::{CeilingView, Figure};
use crate::{Error, Result, formats};

use super::arguments::{Plot, Problem, benchmark, check_outputs, count, no_certificate, seconds};
use super::console::{Console, print, warn, watch};

const EXAMPLES: &str = "Examples:
  storybound ceiling --lengths 1,2,3 -b 0.9 --certificate forest.json
  storybound ceiling --lengths 1,5 -b 0.9 --spread 10";

/// Find a ceiling by LP for any lengths, or for bounded values, and prove it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    problem: Problem,
    /// opt or preemptive
    #[arg(long, default_value = "opt")]
    against: String,
    /// Keep every value from 1 to R
    #[arg(long, value_name = "R")]
    spread: Option<String>,
    /// Search for this long [default: a count of work, so that every run gives the same file]
    #[arg(long, value_name = "S", value_parser = seconds)]
    seconds: Option<f64>,
    /// Search for this many rounds; 0 gives the first forests, which are the easiest to read
    #[arg(long, value_name = "N", value_parser = count, conflicts_with = "seconds")]
    rounds: Option<u64>,
    /// The seed of the random branches
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Go on from this forest file, which may be for another β, benchmark or spread
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// Write the forests and their bound to this file
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Have --plot draw all that is known for these lengths against β, and not the forests
    #[arg(long, requires = "plot", conflicts_with = "spread")]
    across_beta: bool,
    /// Have --plot draw the bounds for values from 1 to R against R, and not the forests
    #[arg(long, requires = "plot", conflicts_with = "across_beta")]
    across_spread: bool,
    /// Print all the forests, and not just one history
    #[arg(long)]
    tree: bool,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        let (lengths, beta) = self.problem.parse()?;
        let options = self.options()?;
        let view = if self.across_beta {
            CeilingView::AcrossBeta
        } else if self.across_spread {
            CeilingView::AcrossSpread
        } else {
            CeilingView::Forests
        };
        view.check(&lengths, &options)?;
        check_outputs(&self.plot, [&self.certificate])?;
        let outcome = watch(|monitor| forest::search(&lengths, &beta, &options, monitor))?;
        // Neither a full disk nor a closed terminal should lose the other copy of a long search.
        let saved = self.certificate.as_ref().map_or(Ok(()), |path| {
            let claim = outcome.ceiling_claim();
            let claim = claim.ok_or_else(|| no_certificate("--certificate"))?;
            claim.save_within(path, options.spread.as_ref()).map(warn)
        });
        if self.tree && !console.is_json() {
            print(format_args!("{outcome:#}"))?;
        } else {
            console.show(&outcome)?;
        }
        saved?;
        self.plot
            .save(|| Figure::ceiling(&outcome, &options, view))?;
        if outcome.interrupted {
            return Ok(Error::Interrupted.exit_code());
        }
        Ok(0)
    }

    fn options(&self) -> Result<Options> {
        let read = |path: &PathBuf| formats::read(path, ForestCertificate::from_json);
        Ok(Options {
            against: benchmark(&self.against)?,
            spread: self.spread.as_deref().map(str::parse).transpose()?,
            seconds: self.seconds,
            rounds: self.rounds,
            seed: self.seed,
            start: self.start.as_ref().map(read).transpose()?,
            known: Claim::stored(),
        })
    }
}
