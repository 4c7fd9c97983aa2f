//! `storybound::plot` and `storybound::report`.

use std::fmt::{Debug, Display};
use std::path::Path;

use serde::Serialize;
use storybound::certificate::Certificate;
use storybound::games::{Solution, ladder, sweep, theorem4};
use storybound::plot::Figure;
use storybound::{Monitor, Result, report, run};

use super::PlainData;

implements!(Figure: PlainData);
const _: fn(&sweep::Table) -> Result<Figure> = Figure::bounds;
const _: fn(&theorem4::Outcome) -> Result<Figure> = Figure::theorem4;
const _: fn(&Solution) -> Result<Figure> = Figure::strategies;
const _: fn(&ladder::Outcome) -> Result<Figure> = Figure::ladder;
const _: fn(&run::Outcome) -> Result<Figure> = Figure::gantt;
const _: fn(&Certificate) -> Figure = Figure::tree;
const _: fn(&Figure) -> Result<String> = Figure::svg;
const _: fn(&Figure) -> Result<Vec<u8>> = Figure::png;
const _: fn(&Path) -> Result<()> = Figure::check_path;
const _: fn(&Figure, &Path) -> Result<()> = Figure::save;

const _: fn(&Path, &Monitor) -> Result<report::Outcome> = report::write;

implements!(report::Outcome: Clone, Debug, Display, Serialize, PlainData);
fields!(report::Outcome {
    files: Vec<String>,
    findings: Vec<String>,
    failed_checks: Vec<String>,
});
