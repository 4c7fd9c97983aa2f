//! The page's opening: one picture, and one table of what the sections found.

use super::contents::Contents;
use super::table::{Cell, ReportTable, cells};
use crate::ceilings::sweep::{self, Grid};
use crate::error::Result;
use crate::plot::{BoundsOptions, Curve, Figure};

/// At this k the paper's gap is wide, and c(k) stands clear of both its edges.
const DRAWN_K: &str = "5";
const DRAWN_BETAS: &str = "0.005:0.995:0.005";
const DRAWN_CURVES: &str = "theorem4,tight,paper";

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    draw_closed_gap(contents)?;
    let mut table = ReportTable::new("known", &["claim", "standing", "checked in this run"]);
    for section in &contents.sections {
        for finding in &section.findings {
            let claim = Cell::from(&finding.claim).linked(format!("#{}", section.id));
            table.push(if section.failed_checks.is_empty() {
                cells![claim, finding.standing(), &finding.evidence]
            } else {
                let evidence = Cell::failure("A check in its section FAILS.");
                cells![claim, "in doubt", evidence]
            });
        }
    }
    contents.table(table);
    Ok(())
}

/// The gap that the paper leaves, with c(k) inside it.
fn draw_closed_gap(contents: &mut Contents) -> Result<()> {
    let table = sweep::solve(&Grid::parse(DRAWN_K, DRAWN_BETAS)?, &Default::default())?;
    let options = BoundsOptions {
        curves: Curve::parse_list(DRAWN_CURVES)?,
        gap: true,
        markers: false,
    };
    let arguments =
        format!("bounds -k {DRAWN_K} -b {DRAWN_BETAS} --curves {DRAWN_CURVES} --gap --no-markers");
    let figure = Figure::bounds_with(&table, &options)?;
    contents.figure("conjecture-k5", &figure, &arguments)
}
