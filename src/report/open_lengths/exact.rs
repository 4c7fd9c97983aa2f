//! The lengths and β at which a chain meets an algorithm, so that the ratio against `opt*` is known.

use std::ops::RangeInclusive;

use super::{DRAWN, SHOWN_BETA, braced};
use crate::bounds;
use crate::ceilings::chains;
use crate::certificate::Claim;
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::number::{Rational, fraction};
use crate::plot::Figure;
use crate::report::contents::Contents;
use crate::report::finding::{Finding, Standing};
use crate::report::table::{ReportTable, cells};

/// One row of the table, with the points at which it is checked.
struct Theorem {
    lengths: &'static str,
    range: &'static str,
    ratio: &'static str,
    algorithm: &'static str,
    guarantee: fn(&Lengths, &Beta) -> Option<Rational>,
    checked_lengths: &'static [&'static str],
    checked_hundredths: RangeInclusive<u64>,
}

const THEOREMS: [Theorem; 3] = [
    Theorem {
        lengths: "k − 1, k, divisors of k",
        range: "up to 0.618",
        ratio: "1 / ((k − 2)/G(k − 1) + 2/G(k))",
        algorithm: "spare",
        guarantee: of_spare,
        checked_lengths: &["1,2,3,4", "1,4,5", "1,2,3,5,6"],
        checked_hundredths: 1..=61,
    },
    Theorem {
        lengths: "{1,2,3}, {2,3}",
        range: "up to 0.64",
        ratio: "G(2) G(3) / (3 + 3β + β²)",
        algorithm: "spare",
        guarantee: of_spare,
        checked_lengths: &["1,2,3", "2,3"],
        checked_hundredths: 1..=64,
    },
    Theorem {
        lengths: "{1,2,3}, {2,3}",
        range: "from 0.8059",
        ratio: "G(2) G(3) / (5 + β)",
        algorithm: "three modes",
        guarantee: of_modes,
        checked_lengths: &["1,2,3", "2,3"],
        checked_hundredths: 81..=99,
    },
];

fn of_spare(lengths: &Lengths, beta: &Beta) -> Option<Rational> {
    bounds::spare(lengths, beta)?.exact().cloned()
}

fn of_modes(lengths: &Lengths, beta: &Beta) -> Option<Rational> {
    Some(chains::lag_modes(lengths, beta)?.bound)
}

impl Theorem {
    /// For each point, whether a checked chain has just the algorithm's guarantee as its ceiling.
    fn meetings(&self) -> Result<Vec<bool>> {
        let mut meetings = Vec::new();
        for text in self.checked_lengths {
            let lengths: Lengths = text.parse()?;
            for hundredths in self.checked_hundredths.clone() {
                let beta = Beta::new(fraction(hundredths, 100))?;
                let ceiling = chains::closed_form(&lengths, &beta).map(|chain| chain.bound);
                meetings.push(ceiling.is_some() && ceiling == (self.guarantee)(&lengths, &beta));
            }
        }
        Ok(meetings)
    }
}

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    let header = &["lengths", "β", "ratio against opt*", "kept by", "check"];
    let mut table = ReportTable::new("exact-ratios", header);
    let mut points = 0;
    for theorem in &THEOREMS {
        let Theorem { lengths, range, .. } = theorem;
        let meetings = theorem.meetings()?;
        points += meetings.len();
        let claim = format!("for lengths {lengths} and β {range}, a chain meets the guarantee");
        let verdict = contents.check(&claim, !meetings.contains(&false));
        table.push(cells![
            lengths,
            range,
            theorem.ratio,
            theorem.algorithm,
            verdict
        ]);
    }
    contents.table(table);
    let lengths: Lengths = DRAWN[0].parse()?;
    contents.finding(Finding {
        claim: format!(
            "Against opt*, the best ratio has a closed form for lengths {} unless β is between \
             0.64 and 0.8059, and for k − 1 beside k and its divisors up to β = 0.618.",
            braced(&lengths)
        ),
        standings: &[Standing::ProvedHere, Standing::ProvedInCoq],
        evidence: format!("A chain's ceiling equals the guarantee at {points} points."),
    });
    show_chain(contents, &lengths)
}

fn show_chain(contents: &mut Contents, lengths: &Lengths) -> Result<()> {
    let Some(chain) = chains::closed_form(lengths, &SHOWN_BETA.parse()?) else {
        // The table has recorded that as a failed check.
        return Ok(());
    };
    let path = contents.certificate("five-nodes", chain.to_json());
    contents.value("chain_file", &path);
    let figure = Figure::claim(&Claim::Chain(chain));
    contents.figure("five-nodes", &figure, &format!("verify {path}"))
}
