//! `storybound policy`.

use crate::plot::Figure;
use crate::{Error, Rational, Result, formats, policy};

use super::arguments::{Plot, count};
use super::console::{Console, watch};
use super::traffic::{Source, Traffic, number};

/// Find the best policy for known traffic or a log of ads, and say whether it beats greedy
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    storybound policy -k 5 -b 0.9 --load 2 --values 1,1,1,50\n  \
    storybound policy --log examples/ads.csv --robustness 0.7 --plot price.svg")]
pub struct Arguments {
    #[command(flatten)]
    traffic: Traffic,
    /// The work that arrives in a step, on average
    #[arg(
        long,
        value_name = "X",
        allow_hyphen_values = true,
        required_unless_present = "log"
    )]
    load: Option<String>,
    /// Also find the best mixture that keeps this ratio on every instance [default with --plot: 0]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    robustness: Option<String>,
    /// The instances on which a mixture's parts are compared [default: up to 2000, fewer if costly]
    #[arg(long, value_name = "N", value_parser = count)]
    runs: Option<u64>,
    /// The seed of those instances
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        let robustness = number("--robustness", self.robustness.as_deref())?;
        let options = policy::Options {
            values: self.traffic.values()?,
            robustness: robustness.or(self.plot.is_wanted().then_some(Rational::ZERO)),
            runs: self.runs,
            seed: self.seed,
        };
        self.plot.check()?;
        let outcome = solve(&self.traffic.source()?, self.load.as_deref(), &options)?;
        console.show(&outcome)?;
        self.plot.save(|| Figure::tradeoff(&outcome))?;
        Ok(0)
    }
}

pub fn solve(
    source: &Source,
    load: Option<&str>,
    options: &policy::Options,
) -> Result<policy::Outcome> {
    match source {
        Source::Log(log) => watch(|monitor| policy::solve_log(log, options, monitor)),
        Source::Law(mix, beta) => {
            let load = one_load(load.unwrap_or_default())?;
            watch(|monitor| policy::solve(mix, beta, &load, options, monitor))
        }
    }
}

fn one_load(text: &str) -> Result<Rational> {
    if text.contains([',', ':']) {
        let problem = "a policy is for one load; give one number, such as 0.8";
        return Err(Error::invalid("--load", problem));
    }
    formats::parse_number(text).map_err(|error| error.within("--load"))
}
