//! Figures, as SVG, PDF or PNG.
//!
//! ```
//! use storybound::{ceilings::sweep, plot::Figure};
//! let table = sweep::solve(&sweep::Grid::parse("3", "0.1:0.9:0.1")?, &Default::default())?;
//! assert!(Figure::bounds(&table)?.svg()?.contains("Theorem 4"));
//! # Ok::<(), storybound::Error>(())
//! ```

mod canvas;
mod chart;
mod convert;
mod curves;
mod figure;
mod font;
mod gantt;
mod look;
mod notation;
mod palette;
mod sketch;
mod tree;

pub(crate) use chart::{Chart, Series};
pub use figure::Figure;
pub(crate) use look::Look;
