//! `storybound simulate`.

use crate::plot::Figure;
use crate::{Error, Lengths, Result, simulate};

use super::arguments::{Plot, contenders, count};
use super::console::{Console, watch};

/// Estimate each algorithm's share of the optimum on random traffic
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    storybound simulate -k 5 -b 0.9 --load 0.2:2:0.2 -a greedy -a phase --plot shares.svg")]
pub struct Arguments {
    /// The long length: jobs have length 1 or k, each equally likely
    #[arg(short, value_parser = count)]
    #[arg(required_unless_present = "lengths", conflicts_with = "lengths")]
    k: Option<u64>,
    /// The lengths that jobs have, each equally likely; repeat one to give it more weight
    #[arg(long, value_name = "L,…", allow_hyphen_values = true)]
    lengths: Option<String>,
    /// The probability that the viewer stays, as 0.9, 9/10 or 9e-1
    #[arg(short, long, allow_hyphen_values = true)]
    beta: String,
    /// The work that arrives in a step, on average: a list, or a range first:last:step
    #[arg(long, value_name = "X,…", allow_hyphen_values = true)]
    load: String,
    /// Equally likely values such as 1,2,10, or lognormal:σ, or pareto:α
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    #[arg(default_value_t = simulate::Values::default().to_string())]
    values: String,
    /// The number of instances at each load
    #[arg(long, value_name = "N", value_parser = count)]
    #[arg(default_value_t = simulate::Options::default().runs)]
    runs: u64,
    /// The seed of the traffic
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// A built-in algorithm or a guarantee file, as for run; repeatable [default: as for run]
    #[arg(short, long, value_name = "NAME")]
    algorithm: Vec<String>,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        let mix: simulate::Mix = match self.k {
            Some(k) => Lengths::short_and_long(k)?.into(),
            None => self.lengths.as_deref().unwrap_or_default().parse()?,
        };
        let beta = self.beta.parse()?;
        let loads = self.load.parse()?;
        let options = simulate::Options::default()
            .with_values(self.values.parse()?)
            .with_runs(self.runs)
            .with_seed(self.seed)
            .with_algorithms(contenders(&self.algorithm, &beta)?);
        self.plot.check()?;
        let outcome =
            watch(|monitor| simulate::compare_on_mix(&mix, &beta, &loads, &options, monitor))?;
        console.show(&outcome)?;
        self.plot.save(|| Figure::shares(&outcome))?;
        Ok(if outcome.interrupted {
            Error::Interrupted.exit_code()
        } else {
            0
        })
    }
}
