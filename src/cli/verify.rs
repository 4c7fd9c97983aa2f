//! `storybound verify`.

use std::path::PathBuf;

use crate::certificate::Claim;
use crate::plot::Figure;
use crate::{Result, formats};

use super::arguments::Plot;
use super::console::Console;

/// Check a ceiling's or a guarantee's file in exact arithmetic
#[derive(clap::Args)]
#[command(after_help = "Example:\n  storybound verify reports/certificates/tight-k3.json --tree")]
pub struct Arguments {
    /// A certificate, or a renewal, forest, chain or guarantee file; - reads standard input
    file: PathBuf,
    /// Also print the evidence: the instances as a tree, the gaps, the nodes, or the algorithm
    #[arg(long)]
    tree: bool,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        self.plot.check()?;
        let (claim, verdict) = formats::read(&self.file, |bytes| {
            let claim = Claim::from_json(bytes)?;
            let verdict = claim.verify()?;
            Ok((claim, verdict))
        })?;
        self.plot.save(|| Ok(Figure::verdict(&claim, &verdict)))?;
        console.remark(claim.heading())?;
        console.show(&verdict)?;
        if self.tree {
            console.remark(format_args!("\n{}", claim.to_string().trim_end()))?;
        }
        Ok(u8::from(!verdict.valid))
    }
}
