//! Figures, as SVG, PDF or PNG, laid out for one column of a paper.
//!
//! ```
//! use storybound::{ceilings::sweep, plot::Figure};
//! let table = sweep::solve(&sweep::Grid::parse("3", "0.1:0.9:0.1")?, &Default::default())?;
//! let figure = Figure::bounds(&table)?;
//! assert!(figure.svg()?.contains("Theorem 4"));
//! assert!(figure.pdf()?.starts_with(b"%PDF"));
//! # Ok::<(), storybound::Error>(())
//! ```

// Each kind of figure lays itself out as a `Sketch`, which is a list of marks. `canvas` has
// plotters draw the marks as SVG, and `convert` makes PDF and PNG of that.

mod across_beta;
mod across_spread;
mod axis;
mod bounds;
mod canvas;
mod ceiling;
mod chain;
mod chart;
mod claims;
mod convert;
mod curve;
mod evidence;
mod figure;
mod font;
mod forest;
mod gantt;
mod heat_map;
mod ladder;
mod look;
mod notation;
mod palette;
mod panels;
mod shares;
mod sketch;
mod strategies;
mod toeplitz;
mod tradeoff;
mod tree;

pub use bounds::BoundsOptions;
pub use ceiling::CeilingView;
pub(crate) use chart::{Chart, Series};
pub use curve::Curve;
pub use figure::Figure;
pub(crate) use look::Look;
