//! Which lie pays under which algorithm.

use super::contents::Contents;
use super::finding::{Finding, Standing};
use super::table::{Cell, ReportTable, cells};
use crate::algorithms::BuiltIn;
use crate::error::Result;
use crate::incentives::Lie;
use crate::model::Lengths;
use crate::monitor::Monitor;
use crate::search::{self, Lies};

/// The algorithm, k, β, the jobs and the horizon.
const SEARCHES: [(BuiltIn, u64, &str, u64, u64); 5] = [
    (BuiltIn::Greedy, 3, "0.9", 4, 4),
    (BuiltIn::Phase, 3, "0.9", 4, 4),
    (BuiltIn::Eager, 3, "0.9", 5, 6),
    (BuiltIn::A2, 3, "0.9", 5, 6),
    (BuiltIn::A2, 2, "0.5", 4, 4),
];

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    contents.begin("incentives", "Advertisers who lie");
    let header = &[
        "algorithm",
        "k",
        "β",
        "jobs",
        "horizon",
        "value",
        "arrival",
        "cut",
        "pad",
    ];
    let mut table = ReportTable::new("lies", header);
    for (algorithm, k, beta, jobs, horizon) in SEARCHES {
        let lengths = Lengths::short_and_long(k)?;
        let options = search::Options::default()
            .with_jobs(jobs)
            .with_horizon(horizon);
        let monitor = Monitor::default();
        let found = search::lies(
            &algorithm.into(),
            &lengths,
            &beta.parse()?,
            &options,
            &monitor,
        )?;
        let claim = format!(
            "What is proved of {algorithm} holds in the search for lies at k = {k}, β = {beta}"
        );
        contents.check(&claim, !found.search.counterexample);
        let mut row = cells![algorithm, k, beta, jobs, horizon];
        row.extend(Lie::ALL.iter().map(|&lie| verdict(&found, lie)));
        table.push(row);
    }
    contents.table(table);
    contents.finding(Finding {
        claim: "Truthfulness costs nothing: with payments, no lie pays under phase.".into(),
        standings: &[Standing::ProvedHere],
        evidence: "The search for lies agrees on small instances.".into(),
    });
    Ok(())
}

fn verdict(found: &Lies, lie: Lie) -> Cell {
    match (found.witness(lie), found.ruled_out.contains(&lie)) {
        (Some(_), true) => Cell::failure("FAILS"),
        (Some(witness), false) => format!("pays ({})", witness.instance.jobs().len()).into(),
        (None, true) => "never".into(),
        (None, false) => "none found".into(),
    }
}
