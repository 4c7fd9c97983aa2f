//! `storybound conjecture`.

use std::path::PathBuf;

use crate::Result;
use crate::ceilings::ladder;
use crate::certificate::Claim;
use crate::plot::Figure;

use super::arguments::{Plot, check_outputs, count, no_certificate, save};
use super::console::Console;

/// Settle the conjecture at one k and β: the ladder from Theorem 4 down to c(k)
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    storybound conjecture -k 5 -b 9/10 --certificate c.json --plot ladder.svg")]
pub struct Arguments {
    /// The long length
    #[arg(short, value_parser = count)]
    k: u64,
    /// The probability that the viewer stays, as 0.9, 9/10 or 9e-1
    #[arg(short, long, allow_hyphen_values = true)]
    beta: String,
    /// Stop at the rung with this many releases [default: the quick rungs, and the top]
    #[arg(long, value_name = "N", value_parser = count)]
    releases: Option<u64>,
    /// The longest gap between two releases [default: k − 1]
    #[arg(long, value_name = "G", value_parser = count)]
    max_gap: Option<u64>,
    /// Write the ceiling's certificate to this file: instances up to k = 8, a renewal beyond
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Write the guarantee of phase to this file
    #[arg(long, value_name = "FILE")]
    guarantee: Option<PathBuf>,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        let options = ladder::Options {
            releases: self.releases,
            max_gap: self.max_gap,
        };
        check_outputs(&self.plot, [&self.certificate, &self.guarantee])?;
        let outcome = ladder::solve(self.k, &self.beta.parse()?, &options)?;
        // Both are looked for first, so that a missing one leaves no file behind.
        let mut files = Vec::new();
        if let Some(path) = &self.certificate {
            let ceiling = outcome.ceiling_claim();
            files.push((
                path,
                ceiling.ok_or_else(|| no_certificate("--certificate"))?,
            ));
        }
        if let Some(path) = &self.guarantee {
            let phase = outcome.guarantee_certificate.clone().map(Claim::Guarantee);
            files.push((path, phase.ok_or_else(|| no_certificate("--guarantee"))?));
        }
        for (path, claim) in files {
            save(&claim, path)?;
        }
        self.plot.save(|| Figure::ladder(&outcome))?;
        console.show(&outcome)?;
        Ok(0)
    }
}
