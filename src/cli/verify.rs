//! `storybound verify`.

use std::path::PathBuf;

use storybound::certificate::Certificate;
use storybound::plot::Figure;
use storybound::{Result, formats};

use super::arguments::Plot;
use super::console::Console;

/// Check a certificate in exact arithmetic
#[derive(clap::Args)]
#[command(after_help = "Example:\n  storybound verify reports/certificates/tight-k3.json --tree")]
pub struct Arguments {
    /// The certificate; - reads standard input
    file: PathBuf,
    /// Also print the instances as a tree
    #[arg(long)]
    tree: bool,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        self.plot.check()?;
        let checked = |bytes: &[u8]| {
            Certificate::from_json(bytes)
                .and_then(|certificate| Ok((certificate.verify()?, certificate)))
        };
        let (verdict, certificate) = formats::read(&self.file, checked)?;
        self.plot.save(|| Ok(Figure::tree(&certificate)))?;
        console.remark(format_args!(
            "Lengths {} against {}, β = {}",
            certificate.lengths(),
            certificate.benchmark(),
            certificate.beta()
        ))?;
        console.show(&verdict)?;
        if self.tree {
            console.remark(format_args!("\n{}", certificate.to_string().trim_end()))?;
        }
        Ok(u8::from(!verdict.valid))
    }
}
