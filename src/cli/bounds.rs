//! `storybound bounds`.

use std::path::{Path, PathBuf};

use crate::ceilings::sweep::{self, Grid};
use crate::plot::{BoundsOptions, Curve, Figure};
use crate::{Result, formats};

use super::arguments::{Plot, check_outputs};
use super::console::{Console, print, watch};

/// Tabulate and plot every bound over a grid of k and β
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    storybound bounds -k 2,3,5 -b 0.01:0.99:0.01 --csv bounds.csv --plot bounds.svg\n  \
    storybound bounds -k 5 --curves theorem4,tight,paper --gap --no-markers --plot gap.pdf")]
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
    /// Add greedy's guarantee and a checked ceiling for values from 1 to R
    #[arg(long, value_name = "R")]
    spread: Option<String>,
    /// Write the table to this CSV file; - prints it in place of the text
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write the table to this .tex file, with guarantees rounded down and ceilings up
    #[arg(long, value_name = "FILE")]
    latex: Option<PathBuf>,
    #[command(flatten)]
    plot: Plot,
    /// The plot's curves, from theorem4, tight, greedy, a2, and paper, which is the better of
    /// greedy and a2; with --spread also greedy_spread and ceiling_spread
    #[arg(long, value_name = "NAME,…", requires = "plot")]
    curves: Option<String>,
    /// Shade the gap that the paper leaves, from its better guarantee up to Theorem 4
    #[arg(long, requires = "plot")]
    gap: bool,
    /// Leave out the markers that show what the LPs found
    #[arg(long, requires = "plot")]
    no_markers: bool,
}

impl Arguments {
    fn plot_options(&self) -> Result<BoundsOptions> {
        let mut options = match self.spread {
            Some(_) => BoundsOptions::for_spread(),
            None => BoundsOptions::default(),
        };
        if let Some(names) = &self.curves {
            options.curves = Curve::parse_list(names)?;
        }
        options.gap = self.gap;
        options.markers = !self.no_markers;
        Ok(options)
    }

    pub fn run(mut self, console: &Console) -> Result<u8> {
        let prints_csv = self.csv.as_deref() == Some(Path::new("-")) && !console.is_json();
        if prints_csv {
            self.csv = None;
        }
        let mut grid = Grid::parse(&self.k, &self.beta)?;
        if let Some(spread) = &self.spread {
            grid = grid.with_spread(spread.parse()?)?;
        }
        let plot_options = self.plot_options()?;
        check_outputs(&self.plot, [&self.csv, &self.latex])?;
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
        self.plot
            .save(|| Figure::bounds_with(&table, &plot_options))?;
        if prints_csv {
            print(formats::bounds_csv(&table))?;
        } else {
            console.show(&table)?;
        }
        Ok(u8::from(!table.agrees()))
    }
}
