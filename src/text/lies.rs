//! The text of `search --lies`.

use std::fmt;

use super::columns::{counted, row, write_columns};
use super::payments::amount;
use super::runs::shown_value;
use crate::error::printable;
use crate::incentives::Lie;
use crate::search::{LieWitness, Lies};

impl Lies {
    fn verdict(&self, lie: Lie) -> String {
        let is_ruled_out = self.ruled_out.contains(&lie);
        match self.witness(lie) {
            Some(_) if is_ruled_out => "COUNTEREXAMPLE: it pays, against docs/incentives.md".into(),
            Some(witness) => {
                let jobs = witness.instance.jobs().len() as u64;
                format!("PAYS, with {}", counted(jobs, "job"))
            }
            None if is_ruled_out => {
                "none pays up to this size, or at any: docs/incentives.md".into()
            }
            None if self.decided => "none pays up to this size".into(),
            None => "none found up to this size".into(),
        }
    }

    /// Why a lie may pay though none was found.
    fn doubts(&self) -> Vec<&'static str> {
        let mut doubts = Vec::new();
        if !self.search.complete {
            doubts.push("INCOMPLETE: stopped early, so this is less than the size asked for.");
        }
        if !self.decided {
            doubts.push("The algorithm was cut off while it waited, so a tiny gain may be missed.");
        }
        if self.search.jobs == Some(1) {
            doubts.push("With one job, no bid matters; raise --jobs.");
        }
        if self.search.horizon == Some(1) {
            doubts.push("With a horizon of 1, no job can arrive later; raise --horizon.");
        }
        doubts
    }
}

impl fmt::Display for Lies {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let search = &self.search;
        let (lengths, beta) = (&search.lengths, &search.beta);
        let name = printable(&search.algorithm);
        writeln!(f, "Lies under {name}, lengths {lengths}, β = {beta}")?;
        let jobs = counted(search.jobs.unwrap_or_default(), "job");
        let horizon = search.horizon.unwrap_or_default();
        let size =
            format!("at most {jobs}, which arrive and claim to arrive before time {horizon}");
        let mut facts = vec![
            row!["size", size],
            row!["instances", search.instances],
            row!["ratio", format!("{}, the worst on these", search.ratio)],
        ];
        facts.extend(Lie::ALL.iter().map(|&lie| row![lie, self.verdict(lie)]));
        write_columns(f, facts)?;
        for doubt in self.doubts() {
            writeln!(f, "{doubt}")?;
        }
        let guarantee = search.guarantee.as_ref();
        if guarantee.is_some_and(|claim| search.ratio.is_surely_below(&claim.ratio)) {
            writeln!(f, "COUNTEREXAMPLE: the ratio is below the guarantee.")?;
        }
        let mut witnesses = self.witnesses.iter();
        witnesses.try_for_each(|witness| write!(f, "\n{witness}"))
    }
}

impl fmt::Display for LieWitness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let deed = match self.lie {
            Lie::Value => "bidding less",
            Lie::Arrival => "arriving later",
            Lie::Cut => "cutting its story",
            Lie::Pad => "padding its story",
        };
        writeln!(f, "{} gains by {deed}", self.instance.label(self.liar))?;
        writeln!(f, "{}", self.instance)?;
        let mut rows = vec![row![
            "",
            "arrival",
            "length",
            "bid",
            "useful time",
            "payment",
            "utility"
        ]];
        let truth = &self.instance.jobs()[self.liar];
        for (name, job, payoff) in [
            ("truth", truth, &self.honest),
            ("lie", &self.report, &self.lying),
        ] {
            let mut row = row![name, job.arrival(), job.length(), shown_value(job.value())];
            row.extend([&payoff.useful_time, &payoff.payment, &payoff.utility].map(amount));
            rows.push(row);
        }
        write_columns(f, rows)
    }
}
