//! `storybound explore`.

use std::path::{Path, PathBuf};

use crate::ceilings::explore::{self, Options, Outcome};
use crate::ceilings::{Basis, Family};
use crate::certificate::{Certificate, Claim};
use crate::plot::Figure;
use crate::{Benchmark, Beta, Error, Lengths, Result, formats};

use super::arguments::{
    Plot, Problem, benchmark, check_outputs, no_certificate, save, seconds, shell_word,
};
use super::console::{Console, note, watch};

const EXAMPLES: &str = "Examples:
  storybound explore --lengths 2,3 -b 0.95 --seconds 20 --certificate best.json
  storybound explore --lengths 1,3 -b 1/2 --family examples/family.json";

/// Narrow the open problem: guarantee and certified ceiling for any set of lengths
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    problem: Problem,
    /// opt or preemptive
    #[arg(long, default_value = "opt")]
    against: String,
    /// Solve the game on this family of instances, and do not search; - reads standard input
    #[arg(long, value_name = "FILE")]
    family: Option<PathBuf>,
    /// The time budget, of which designing an algorithm takes at most a third
    #[arg(long, value_name = "S", value_parser = seconds, default_value_t = 30.0)]
    seconds: f64,
    /// The search's seed
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Go on from this certificate, which may be for another β
    #[arg(long, value_name = "FILE", conflicts_with = "family")]
    start: Option<PathBuf>,
    /// Do not begin from the certificates that ship with storybound
    #[arg(long)]
    afresh: bool,
    /// Write the best list of instances here. One for the same problem is carried on
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Write the best designed algorithm to this file
    #[arg(long, value_name = "FILE")]
    guarantee: Option<PathBuf>,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        let (lengths, beta) = self.problem.parse()?;
        let against = benchmark(&self.against)?;
        check_outputs(&self.plot, [&self.certificate, &self.guarantee])?;
        let outcome = match &self.family {
            Some(path) => self.solve(path, &lengths, &beta, against)?,
            None => self.search(&lengths, &beta, against)?,
        };
        self.save(&outcome)?;
        console.show(&outcome)?;
        if outcome.interrupted {
            return Ok(Error::Interrupted.exit_code());
        }
        Ok(0)
    }

    fn save(&self, outcome: &Outcome) -> Result<()> {
        let ceiling = |flag| outcome.ceiling_claim().ok_or_else(|| no_certificate(flag));
        if let Some(path) = &self.certificate {
            save(&ceiling("--certificate")?, path)?;
        }
        if let Some(path) = &self.guarantee {
            let designed = outcome.guarantee_certificate.clone().map(Claim::Guarantee);
            save(
                &designed.ok_or_else(|| no_certificate("--guarantee"))?,
                path,
            )?;
            if outcome.guarantee_basis == Basis::Proof {
                let better = outcome.algorithm;
                note(format_args!(
                    "warning: the file holds the design, not {better}'s guarantee"
                ));
            }
        }
        self.plot.save(|| Ok(Figure::claim(&ceiling("--plot")?)))
    }

    fn solve(
        &self,
        family: &Path,
        lengths: &Lengths,
        beta: &Beta,
        against: Benchmark,
    ) -> Result<Outcome> {
        let family = formats::read(family, Family::from_json)?;
        explore::solve(&family, lengths, beta, against)
    }

    fn search(&self, lengths: &Lengths, beta: &Beta, against: Benchmark) -> Result<Outcome> {
        let Self { seconds, seed, .. } = *self;
        let mut options = Options::default()
            .with_against(against)
            .with_seconds(seconds)
            .with_seed(seed);
        if !self.afresh {
            options.known = Claim::stored();
        }
        let mut start_files = Vec::new();
        if let Some(path) = &self.start {
            options
                .starts
                .push(formats::read(path, Certificate::from_json)?);
            start_files.push(path);
        }
        if let Some(path) = &self.certificate
            && let Some(saved) = formats::saved_certificate(path, lengths, beta, against)
            && !options.starts.contains(&saved)
        {
            options.starts.push(saved);
            start_files.push(path);
        }

        let mut command = format!(
            "storybound explore --lengths {lengths} -b {beta} --against {against} \
             --seconds {seconds} --seed {seed}"
        );
        if self.afresh {
            command += " --afresh";
        }
        for path in start_files {
            note(format_args!("going on from {}", path.display()));
            // A certificate may be published, so it gets no folder's name.
            let name = Path::new(path.file_name().unwrap_or_default());
            command += &format!(" --start {}", shell_word(name));
        }
        let options = options.with_command(command);
        watch(|monitor| explore::search(lengths, beta, &options, monitor))
    }
}
