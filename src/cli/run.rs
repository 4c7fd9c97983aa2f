//! `storybound run`.

use std::path::PathBuf;

use crate::plot::Figure;
use crate::{Result, formats, run};

use super::arguments::{Plot, contenders, count};
use super::console::{Console, heed, warn, watch};

/// Run algorithms on an instance, beside the offline optima
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    storybound run examples/stories.csv -b 1/2 -a greedy -a a2 --seed 1 --plot gantt.svg\n  \
    storybound run examples/stories.csv -b 1/2 -a phase --payments")]
pub struct Arguments {
    /// An instance in CSV (arrival,length,value) or JSON; - reads standard input
    file: PathBuf,
    /// The probability that the viewer stays, as 0.9, 9/10 or 9e-1
    #[arg(short, long, allow_hyphen_values = true)]
    beta: String,
    /// The long length [default: the longest in the file, and at least 2]
    #[arg(short, value_parser = count)]
    k: Option<u64>,
    /// Further lengths that phase, eager, blocks and designed should allow for, such as 3,4 or 1:4
    #[arg(long, value_name = "L,…", allow_hyphen_values = true)]
    lengths: Option<String>,
    /// greedy (a1), delayed, a2, phase, eager, residue, fifo, blocks, hold, spare, designed, or a
    /// guarantee file; repeatable [default: all up to spare that apply]
    #[arg(short, long, value_name = "NAME")]
    algorithm: Vec<String>,
    /// Also show one sampled run of each randomized algorithm
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Keep the schedules even above 1000 jobs
    #[arg(long)]
    schedules: bool,
    /// Also give each job's expected time and Myerson payment, and the revenue
    #[arg(long)]
    payments: bool,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        let beta = self.beta.parse()?;
        let algorithms = contenders(&self.algorithm, &beta)?;
        let mut options = run::Options::default().with_algorithms(algorithms);
        options.lengths = self.lengths.as_deref().map(str::parse).transpose()?;
        options.k = self.k;
        options.seed = self.seed;
        options.schedules = self.schedules || self.plot.is_wanted();
        self.plot.check()?;
        let instance = heed(formats::read(&self.file, formats::parse_instance)?);
        let outcome = if self.payments {
            watch(|monitor| run::price(&instance, &beta, &options, monitor))?
        } else {
            run::compare(&instance, &beta, &options)?
        };
        warn(outcome.warnings());
        self.plot.save(|| Figure::gantt(&outcome))?;
        console.show(&outcome)?;
        Ok(0)
    }
}
