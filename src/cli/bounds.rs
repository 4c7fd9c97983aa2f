//! `storybound bounds`.

use std::path::{Path, PathBuf};

use storybound::ceilings::sweep::{self, Grid};
use storybound::plot::Figure;
use storybound::{Result, formats};

use super::arguments::{Plot, check_outputs};
use super::console::{Console, print, watch};

/// Tabulate and plot every bound over a grid of k and β
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    storybound bounds -k 2,3,5 -b 0.01:0.99:0.01 --csv bounds.csv --plot bounds.svg")]
pub struct Arguments {
    /// Long lengths: a list such as 2,3,5, or a range such as 2:20
    #[arg(short, default_value = "2,3,5,10", allow_hyphen_values = true)]
    k: String,
    /// Values of β: a list, or a range first:last:step with both ends
    #[arg(
        short,
        long,
        default_value = "0.05:0.95:0.05",
        allow_hyphen_values = true
    )]
    beta: String,
    /// Write the table to this CSV file; - prints it in place of the text
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write the table to this .tex file, with guarantees rounded down and ceilings up
    #[arg(long, value_name = "FILE")]
    latex: Option<PathBuf>,
    #[command(flatten)]
    plot: Plot,
}

impl Arguments {
    pub fn run(mut self, console: &Console) -> Result<u8> {
        let prints_csv = self.csv.as_deref() == Some(Path::new("-")) && !console.is_json();
        if prints_csv {
            self.csv = None;
        }
        let grid = Grid::parse(&self.k, &self.beta)?;
        self.plot.check()?;
        check_outputs([&self.csv])?;
        if let Some(path) = &self.latex {
            formats::check_latex_path(path)?;
        }

        let table = watch(|monitor| sweep::solve(&grid, monitor))?;
        if let Some(path) = &self.csv {
            formats::write(path, formats::bounds_csv(&table))?;
        }
        if let Some(path) = &self.latex {
            formats::write(path, formats::bounds_latex(&table)?)?;
        }
        self.plot.save(|| Figure::bounds(&table))?;
        if prints_csv {
            print(formats::bounds_csv(&table))?;
        } else {
            console.show(&table)?;
        }
        Ok(u8::from(!table.agrees()))
    }
}
