//! `storybound report`.

use std::path::PathBuf;

use crate::{Result, report};

use super::console::{Console, watch};

/// Check the paper and the conjecture, and write a page with figures, tables and certificates
#[derive(clap::Args)]
#[command(after_help = "Example:\n  storybound report --out reports")]
pub struct Arguments {
    /// The folder that gets index.html; other files in it are left alone
    #[arg(long, value_name = "DIR", default_value = "reports")]
    out: PathBuf,
}

impl Arguments {
    pub fn run(self, console: &Console) -> Result<u8> {
        let outcome = watch(|monitor| report::write(&self.out, monitor))?;
        console.show(&outcome)?;
        Ok(u8::from(!outcome.failed_checks.is_empty()))
    }
}
