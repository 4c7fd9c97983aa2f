//! `storybound explore`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use storybound::ceilings::Family;
use storybound::ceilings::explore::{self, Outcome, Saver};
use storybound::certificate::Certificate;
use storybound::plot::Figure;
use storybound::{Benchmark, Beta, Error, Lengths, Result, formats};

use super::arguments::{Plot, check_outputs, no_certificate, shell_word};
use super::console::{Console, note, watch};

/// Narrow the open problem: guarantee and certified ceiling for any set of lengths
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  storybound explore --lengths 2,3 -b 0.95 --seconds 20 --certificate best.json\n  \
    storybound explore --lengths 1,3 -b 1/2 --family examples/family.json"
)]
pub struct Arguments {
    /// The lengths that jobs may have
    #[arg(long, value_name = "L,…", allow_hyphen_values = true)]
    lengths: String,
    /// The probability that the viewer stays, as 0.9, 9/10 or 9e-1
    #[arg(short, long, allow_hyphen_values = true)]
    beta: String,
    /// opt or preemptive
    #[arg(long, default_value = "opt")]
    against: String,
    /// Solve the game on this family of instances, and do not search; - reads standard input
    #[arg(long, value_name = "FILE")]
    family: Option<PathBuf>,
    /// The search's time budget
    #[arg(long, value_name = "S", default_value_t = 30.0)]
    seconds: f64,
    /// The search's seed
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Go on from this certificate, which may be for another β
    #[arg(long, value_name = "FILE", conflicts_with = "family")]
    start: Option<PathBuf>,
    /// Save each improvement here. A certificate for the same problem is carried on; any other file is replaced
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        let (lengths, beta) = (self.lengths.parse()?, self.beta.parse()?);
        let against = self
            .against
            .parse()
            .map_err(|error: Error| error.within("--against"))?;
        self.plot.check()?;
        check_outputs([&self.certificate])?;
        let outcome = match &self.family {
            Some(path) => {
                let outcome = explore::solve(
                    &formats::read(path, Family::from_json)?,
                    &lengths,
                    &beta,
                    against,
                )?;
                self.certificate
                    .iter()
                    .zip(&outcome.certificate)
                    .try_for_each(|(path, found)| formats::write(path, found.to_json()))?;
                outcome
            }
            None => self.search(&lengths, &beta, against)?,
        };
        let certificate = |flag| {
            outcome
                .certificate
                .as_ref()
                .ok_or_else(|| no_certificate(flag))
        };
        self.certificate
            .iter()
            .try_for_each(|_| certificate("--certificate").map(drop))?;
        self.plot.save(|| certificate("--plot").map(Figure::tree))?;
        console.show(&outcome)?;
        Ok(if outcome.interrupted {
            Error::Interrupted.exit_code()
        } else {
            0
        })
    }

    fn search(&self, lengths: &Lengths, beta: &Beta, against: Benchmark) -> Result<Outcome> {
        let mut options = explore::Options::default();
        (options.against, options.seconds, options.seed) = (against, self.seconds, self.seed);
        let mut command = format!(
            "storybound explore --lengths {lengths} -b {beta} --against {against} --seconds {} --seed {}",
            self.seconds, self.seed
        );
        let asked = self
            .start
            .as_ref()
            .map(|path| formats::read(path, Certificate::from_json).map(|saved| (path, saved)))
            .transpose()?;
        let output = self
            .certificate
            .as_ref()
            .filter(|path| Some(*path) != self.start.as_ref());
        let earlier = output.and_then(|path| {
            Some((
                path,
                formats::saved_certificate(path, lengths, beta, against)?,
            ))
        });
        for (path, saved) in asked.into_iter().chain(earlier) {
            note(format_args!("going on from {}", path.display()));
            command += &format!(
                " --start {}",
                shell_word(Path::new(path.file_name().unwrap_or_default()))
            );
            options.starts.push(saved);
        }
        options.command = Some(command);
        options.save = self.certificate.clone().map(|path| {
            Arc::new(move |best: &Certificate| formats::write(&path, best.to_json())) as Saver
        });
        watch(|monitor| explore::search(lengths, beta, &options, monitor))
    }
}
