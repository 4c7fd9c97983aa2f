//! The flags that say what the traffic is, for `simulate` and `policy`.

use std::path::PathBuf;

use crate::formats::{self, LogOptions};
use crate::policy::Log;
use crate::simulate::{Mix, Values};
use crate::{Beta, Lengths, Rational, Result};

use super::arguments::count;
use super::console::heed;

// A doc comment here would become the description of each command that has these flags.
#[derive(clap::Args)]
pub struct Traffic {
    /// The long length: jobs have length 1 or k, each equally likely
    #[arg(short, value_parser = count)]
    #[arg(required_unless_present_any = ["lengths", "log"], conflicts_with = "lengths")]
    k: Option<u64>,
    /// The lengths that jobs have, each equally likely; repeat one to give it more weight
    #[arg(long, value_name = "L,…", allow_hyphen_values = true)]
    lengths: Option<String>,
    /// The probability that the viewer stays, as 0.9, 9/10 or 9e-1 [default for a log: its fit]
    #[arg(
        short,
        long,
        allow_hyphen_values = true,
        required_unless_present = "log"
    )]
    beta: Option<String>,
    /// Equally likely values such as 1,2,10, or lognormal:σ, or pareto:α
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    #[arg(default_value_t = Values::default().to_string())]
    values: String,
    /// Fit the traffic to this table of offered ads, with a session, time, duration and price for
    /// each; - reads standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["k", "lengths", "load", "values"])]
    log: Option<PathBuf>,
    /// The length of a log's step [default: the greatest that divides its durations]
    #[arg(
        long,
        value_name = "SECONDS",
        requires = "log",
        conflicts_with = "load"
    )]
    step: Option<String>,
    /// The log's column for session, time, duration or price; repeatable
    #[arg(
        long,
        value_name = "ROLE=NAME",
        requires = "log",
        conflicts_with = "load"
    )]
    column: Vec<String>,
}

pub enum Source {
    Law(Mix, Beta),
    Log(Log),
}

impl Source {
    pub fn beta(&self) -> &Beta {
        match self {
            Self::Law(_, beta) => beta,
            Self::Log(log) => log.beta(),
        }
    }
}

/// Reads a flag's number, if it was given.
pub fn number(flag: &str, text: Option<&str>) -> Result<Option<Rational>> {
    let parsed = text.map(formats::parse_number).transpose();
    parsed.map_err(|error| error.within(flag))
}

impl Traffic {
    pub fn values(&self) -> Result<Values> {
        self.values.parse()
    }

    pub fn source(&self) -> Result<Source> {
        let Some(path) = &self.log else {
            let mix = match self.k {
                Some(k) => Lengths::short_and_long(k)?.into(),
                None => self.lengths.as_deref().unwrap_or_default().parse()?,
            };
            return Ok(Source::Law(
                mix,
                self.beta.as_deref().unwrap_or_default().parse()?,
            ));
        };
        let options = LogOptions {
            step: number("--step", self.step.as_deref())?,
            beta: self.beta.as_deref().map(str::parse).transpose()?,
            columns: self.column.clone(),
        };
        let log = formats::read(path, |bytes| formats::parse_log(bytes, &options))?;
        Ok(Source::Log(heed(log)))
    }
}
