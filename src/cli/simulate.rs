//! `storybound simulate`.

use crate::plot::Figure;
use crate::{Error, Result, policy, simulate};

use super::arguments::{Plot, contenders, count};
use super::console::{Console, watch};
use super::traffic::{Source, Traffic, number};

/// Estimate each algorithm's share of the optimum on random traffic
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    storybound simulate -k 5 -b 0.9 --load 0.2:2:0.2 -a greedy -a phase --plot shares.svg")]
pub struct Arguments {
    #[command(flatten)]
    traffic: Traffic,
    /// The work that arrives in a step, on average: a list, or a range first:last:step
    #[arg(
        long,
        value_name = "X,…",
        allow_hyphen_values = true,
        required_unless_present = "log"
    )]
    load: Option<String>,
    /// The number of instances at each load
    #[arg(long, value_name = "N", value_parser = count)]
    #[arg(default_value_t = simulate::Options::default().runs)]
    runs: u64,
    /// The seed of the traffic
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// A built-in algorithm or a guarantee file, as for run, or informed, the best policy for the
    /// traffic; repeatable [default: as for run]
    #[arg(short, long, value_name = "NAME")]
    algorithm: Vec<String>,
    /// Also run the mixture that policy finds for this guarantee, by default beside greedy and informed
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    robustness: Option<String>,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        let robustness = number("--robustness", self.robustness.as_deref())?;
        let source = self.traffic.source()?;
        let mut options = simulate::Options::default()
            .with_values(self.traffic.values()?)
            .with_runs(self.runs)
            .with_seed(self.seed)
            .with_algorithms(contenders(&self.algorithm, source.beta())?);
        self.plot.check()?;
        if let Some(robustness) = robustness {
            let wanted = policy::Options::for_simulation(&options, robustness);
            let policy = super::policy::solve(&source, self.load.as_deref(), &wanted)?;
            options = policy.added_to(options);
        }
        let outcome = match &source {
            Source::Log(log) => watch(|monitor| simulate::compare_on_log(log, &options, monitor)),
            Source::Law(mix, beta) => {
                let loads = self.load.as_deref().unwrap_or_default().parse()?;
                watch(|monitor| simulate::compare_on_mix(mix, beta, &loads, &options, monitor))
            }
        }?;
        console.show(&outcome)?;
        self.plot.save(|| Figure::shares(&outcome))?;
        Ok(if outcome.interrupted {
            Error::Interrupted.exit_code()
        } else {
            0
        })
    }
}
