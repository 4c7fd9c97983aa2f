//! `storybound variant`.

use std::path::PathBuf;

use crate::ceilings::variant;
use crate::certificate::Claim;
use crate::plot::Figure;
use crate::rules::Stories;
use crate::{Error, Result, formats};

use super::arguments::{Plot, Problem, check_outputs, count, save};
use super::console::{Console, watch};

const EXAMPLES: &str = "Examples:
  storybound variant --lengths 1,3 -b 1/2 --values 1,10 --horizon 4 --lookahead 1
  storybound variant --lengths 1,6 -b 0.9 --values 1,3 --horizon 5 --cut --certificate cut.json";

/// Change the rules, and bound the best ratio on all instances up to a size
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    problem: Problem,
    /// The values that jobs may have
    #[arg(long, value_name = "V,…", allow_hyphen_values = true)]
    values: String,
    /// Jobs arrive at the steps from 0 to H − 1
    #[arg(long, value_name = "H", value_parser = count)]
    horizon: u64,
    /// The most jobs in an instance
    #[arg(long, value_name = "N", value_parser = count)]
    jobs: Option<u64>,
    /// The most jobs that arrive at one step
    #[arg(long, value_name = "N", value_parser = count, default_value_t = 1)]
    arrivals: u64,
    /// This many jobs can run at once, and their rewards add up
    #[arg(long, value_name = "M", value_parser = count, default_value_t = 1)]
    slots: u64,
    /// At time t the algorithm knows the arrivals up to t + D
    #[arg(long, value_name = "D", value_parser = count, default_value_t = 0)]
    lookahead: u64,
    /// A running job may be stopped for good, and keeps what it has earned
    #[arg(long)]
    cut: bool,
    /// A job must start within this many steps of its arrival
    #[arg(long, value_name = "P", value_parser = count)]
    patience: Option<u64>,
    /// The probability that the viewer is still there at step 1, 2, …; after the last, each is β
    /// times the one before
    #[arg(long, value_name = "S,…", allow_hyphen_values = true)]
    survival: Option<String>,
    /// Write the adversary and its bound to this file
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        let stories = self.stories()?;
        check_outputs(&self.plot, [&self.certificate])?;
        let outcome = watch(|monitor| variant::solve_stories(&stories, monitor))?;
        // Neither a full disk nor a closed terminal should lose the other copy of a long run.
        let saved = match &self.certificate {
            Some(path) => save(&Claim::Variant(outcome.certificate.clone()), path),
            None => Ok(()),
        };
        console.show(&outcome)?;
        saved?;
        self.plot.save(|| Ok(Figure::variant(&outcome)))?;
        Ok(if outcome.interrupted {
            Error::Interrupted.exit_code()
        } else {
            0
        })
    }

    fn stories(&self) -> Result<Stories> {
        let numbers = |text, parameter| {
            formats::parse_numbers(text).map_err(|error: Error| error.within(parameter))
        };
        let values = numbers(&self.values, "`values`")?;
        let (lengths, beta) = self.problem.parse()?;
        let mut stories = Stories::new(lengths, beta, values, self.horizon);
        stories.jobs = self.jobs;
        stories.arrivals = self.arrivals;
        stories.slots = self.slots;
        stories.lookahead = self.lookahead;
        stories.cut = self.cut;
        stories.patience = self.patience;
        if let Some(survival) = &self.survival {
            stories.survival = numbers(survival, "`survival`")?;
        }
        Ok(stories)
    }
}
