//! `storybound search`.

use std::path::{Path, PathBuf};

use crate::algorithms::Contender;
use crate::plot::Figure;
use crate::search::{self, Lies};
use crate::{Beta, Lengths, Result, formats};

use super::arguments::{Plot, check_outputs, count, seconds, shell_word};
use super::console::{Console, warn, watch};

/// Search for the instance that hurts an algorithm most
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  storybound search -a greedy -k 3 -b 1/2 --witness worst.csv\n  \
    storybound search -a greedy -k 3 -b 0.9 --spread 10\n  \
    storybound search -a phase -k 20 -b 0.9 --method escalate\n  \
    storybound search -a eager -k 3 -b 0.9 --lies"
)]
pub struct Arguments {
    /// greedy (a1), delayed, a2, phase, eager, residue, fifo, blocks, hold, spare, designed, or a
    /// guarantee file
    #[arg(short, long, value_name = "NAME")]
    algorithm: String,
    /// Jobs have length 1 or k
    #[arg(short, value_parser = count)]
    #[arg(required_unless_present = "lengths", conflicts_with = "lengths")]
    k: Option<u64>,
    /// Jobs have any of these lengths: a list such as 1,3,4, or a range such as 1:4
    #[arg(long, value_name = "L,…", allow_hyphen_values = true)]
    lengths: Option<String>,
    /// The probability that the viewer stays, as 0.9, 9/10 or 9e-1
    #[arg(short, long, allow_hyphen_values = true)]
    beta: String,
    /// Keep values from 1 to R [default: any positive values]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    spread: Option<String>,
    /// The most jobs in an instance [default: what takes about a second]
    #[arg(long, value_name = "N", value_parser = count)]
    jobs: Option<u64>,
    /// Jobs arrive at times 0 to H − 1 [default: from k to k + 3]
    #[arg(long, value_name = "H", value_parser = count)]
    horizon: Option<u64>,
    /// opt, preemptive, or another algorithm's name
    #[arg(long, default_value = "opt")]
    against: String,
    /// exhaustive, local or escalate
    #[arg(long, default_value = "exhaustive")]
    method: String,
    /// Search also for a false bid, arrival or length that pays under Myerson's payments
    #[arg(long)]
    lies: bool,
    /// Write the worst instance, or the true jobs of the first lie, to this .csv or .json file
    #[arg(long, value_name = "FILE")]
    witness: Option<PathBuf>,
    /// Do only part I of N of an exhaustive search, counted from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<String>,
    /// The seed of a local search
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The time budget of a local search [default: 1, and up to 10 for a slow algorithm]
    #[arg(long, value_name = "S", value_parser = seconds)]
    seconds: Option<f64>,
    /// Make exactly this many climbs in a local search, for the same answer on any machine
    #[arg(long, value_name = "N", value_parser = count)]
    climbs: Option<u64>,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        let beta = self.beta.parse()?;
        let algorithm = Contender::from_name_or_path(&self.algorithm, &beta)?;
        let lengths = match self.k {
            Some(k) => Lengths::short_and_long(k)?,
            None => self.lengths.as_deref().unwrap_or_default().parse()?,
        };
        let options = self.options()?;
        check_outputs(&self.plot, [&self.witness])?;
        if self.lies {
            let found =
                watch(|monitor| search::lies(&algorithm, &lengths, &beta, &options, monitor))?;
            return self.show_lies(&found, console);
        }
        let outcome =
            watch(|monitor| search::worst_case(&algorithm, &lengths, &beta, &options, monitor))?;
        // The result is printed first, so that a full disk does not lose a long search.
        console.show(&outcome)?;
        if let Some(path) = &self.witness {
            formats::write(path, formats::instance_text(&outcome.witness, path))?;
            let mut command = self.replay_command(&beta, &lengths, path);
            if outcome.replay.algorithms.len() > 1 {
                command += &format!(" -a {}", outcome.against);
            }
            console.remark(format_args!("\nTo replay the witness: {command}"))?;
        }
        self.plot.save(|| Figure::gantt(&outcome.replay))?;
        Ok(outcome.exit_code())
    }

    fn show_lies(&self, found: &Lies, console: &Console) -> Result<u8> {
        console.show(found)?;
        let Some(first) = found.witnesses.first() else {
            if self.witness.is_some() || self.plot.is_wanted() {
                warn(["no lie was found, so no file is written"]);
            }
            return Ok(found.search.exit_code());
        };
        if let Some(path) = &self.witness {
            formats::write(path, formats::instance_text(&first.instance, path))?;
            let command = self.replay_command(&found.search.beta, &found.search.lengths, path);
            console.remark(format_args!(
                "\nTo replay the first witness: {command} --payments\n\
                 Then put the lie in place of job {}, and run it again.",
                first.liar + 1
            ))?;
        }
        self.plot.save(|| Figure::gantt(&first.replay))?;
        Ok(found.search.exit_code())
    }

    fn options(&self) -> Result<search::Options> {
        Ok(search::Options {
            method: self.method.parse()?,
            against: self.against.parse()?,
            spread: self.spread.as_deref().map(str::parse).transpose()?,
            jobs: self.jobs,
            horizon: self.horizon,
            shard: self.shard.as_deref().map(str::parse).transpose()?,
            seed: self.seed,
            seconds: self.seconds,
            climbs: self.climbs,
        })
    }

    fn replay_command(&self, beta: &Beta, lengths: &Lengths, witness: &Path) -> String {
        let witness = shell_word(witness);
        let algorithm = shell_word(Path::new(&self.algorithm));
        format!("storybound run {witness} -b {beta} --lengths {lengths} -a {algorithm}")
    }
}
