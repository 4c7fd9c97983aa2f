//! What each change of rule does to the ceiling.

use super::contents::Contents;
use super::table::{Cell, ReportTable, cells, rounded_up};
use crate::ceilings::variant::solve_stories;
use crate::error::Result;
use crate::monitor::Monitor;
use crate::number::{Number, Rounding, fraction};
use crate::rules::Stories;

/// The template and the table's header name this size too.
const HORIZON: u64 = 5;

type Change = fn(&mut Stories);

/// Each rule's name for a file, its name in the table, and what it sets.
const CHANGES: [(&str, &str, Change); 6] = [
    ("plain", "none", |_| {}),
    ("slots", "two slots", |it| it.slots = 2),
    ("lookahead", "a lookahead of one step", |it| {
        it.lookahead = 1
    }),
    ("cut", "running jobs may be cut", |it| it.cut = true),
    ("patience", "jobs wait at most one step", |it| {
        it.patience = Some(1)
    }),
    ("survival", "half the viewers leave at once", |it| {
        it.survival = vec![fraction(1, 2)]
    }),
];

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    contents.begin("variants", "Other rules");
    let header = &[
        "change",
        "ceiling at horizon 4",
        "at horizon 5",
        "deterministic",
    ];
    let mut table = ReportTable::new("variants", header);
    let shown = |ratio: &Number| Cell::from(rounded_up(&ratio.end(Rounding::Up)));
    for (name, flag, change) in CHANGES {
        let values = vec![1.into(), 10.into()];
        let mut stories = Stories::new("1,3".parse()?, "9/10".parse()?, values, HORIZON);
        change(&mut stories);
        let outcome = solve_stories(&stories, &Monitor::default())?;
        let file = contents.certificate(&format!("variant-{name}"), outcome.certificate.to_json());
        let before = &outcome.by_horizon[outcome.by_horizon.len() - 2];
        table.push(cells![
            flag,
            shown(&before.bound),
            shown(&outcome.bound).linked(file),
            shown(&outcome.deterministic)
        ]);
    }
    contents.table(table);
    Ok(())
}
