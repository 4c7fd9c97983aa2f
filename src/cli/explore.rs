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
  storybound explore --lengths 2,5 -b 0.8 --evidence ceiling.json --guarantee algorithm.json
  storybound explore --lengths 1,2,3 -b 0.9 --against preemptive --tree
  storybound explore --lengths 1,3 -b 1/2 --family examples/family.json";

/// The best competitive ratio for any lengths: the best guarantee and ceiling, of every kind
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
    /// Search for this long [default: what design and ceiling do, unless its result is stored]
    #[arg(long, value_name = "S", value_parser = seconds)]
    seconds: Option<f64>,
    /// The search's seed
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Go on from this list of instances, which may be for another β
    #[arg(long, value_name = "FILE", conflicts_with = "family")]
    start: Option<PathBuf>,
    /// Do not begin from the certificates that ship with storybound
    #[arg(long)]
    afresh: bool,
    /// Write the certificate of the best ceiling to this file, whatever its kind
    #[arg(long, value_name = "FILE")]
    evidence: Option<PathBuf>,
    /// Write the best list of instances here. One for the same problem is carried on
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Write the best designed algorithm to this file
    #[arg(long, value_name = "FILE")]
    guarantee: Option<PathBuf>,
    /// Also print the evidence of the best ceiling
    #[arg(long)]
    tree: bool,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        let (lengths, beta) = self.problem.parse()?;
        let against = benchmark(&self.against)?;
        check_outputs(
            &self.plot,
            [&self.evidence, &self.certificate, &self.guarantee],
        )?;
        let known = if self.afresh {
            Vec::new()
        } else {
            Claim::stored()
        };
        let outcome = match &self.family {
            Some(path) => {
                let family = formats::read(path, Family::from_json)?;
                explore::solve_knowing(&family, &lengths, &beta, against, &known)?
            }
            None => self.search(&lengths, &beta, against, known)?,
        };
        // Neither a full disk nor a closed terminal should lose the other copy of a long search.
        let saved = self.save(&outcome);
        console.show(&outcome)?;
        saved?;
        if let Some(evidence) = outcome.best.evidence.as_ref().filter(|_| self.tree) {
            console.remark(format_args!("\n{}", evidence.to_string().trim_end()))?;
        }
        self.plot.save(|| Figure::exploration(&outcome))?;
        if outcome.interrupted {
            return Ok(Error::Interrupted.exit_code());
        }
        Ok(0)
    }

    fn save(&self, outcome: &Outcome) -> Result<()> {
        if let Some(path) = &self.evidence {
            let evidence = outcome.best.evidence.as_ref();
            save(evidence.ok_or_else(|| no_certificate("--evidence"))?, path)?;
        }
        if let Some(path) = &self.certificate {
            let list = outcome.ceiling_claim();
            save(&list.ok_or_else(|| no_certificate("--certificate"))?, path)?;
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
        Ok(())
    }

    fn search(
        &self,
        lengths: &Lengths,
        beta: &Beta,
        against: Benchmark,
        known: Vec<Claim>,
    ) -> Result<Outcome> {
        let seed = self.seed;
        let mut options = Options::default()
            .with_against(against)
            .with_seed(seed)
            .with_known(known);
        match self.seconds {
            Some(seconds) => options.seconds = seconds,
            None => options.counted = true,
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
            "storybound explore --lengths {lengths} -b {beta} --against {against} --seed {seed}"
        );
        if let Some(seconds) = self.seconds {
            command += &format!(" --seconds {seconds}");
        }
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
