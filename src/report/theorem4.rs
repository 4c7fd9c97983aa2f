//! Theorem 4's game: its matrix, the LP beside the closed form, and the optimal strategies.

use itertools::Itertools;

use super::contents::Contents;
use super::finding::{Finding, Standing};
use super::table::{Cell, ReportTable, cells};
use crate::bounds::Forms;
use crate::ceilings::sweep::{self, Grid};
use crate::ceilings::theorem4;
use crate::error::Result;
use crate::model::Beta;
use crate::plot::Figure;

/// The values of k and of β at which the LP is solved, as `bounds` takes them.
const GRIDS: [(&str, &str); 2] = [
    ("2:20", "0.01:0.99:0.01"),
    ("50,100,1000", "0.1,0.5,0.9,0.99,0.999"),
];
/// The largest matrix whose cells have room for their powers of β.
const DRAWN_K: u64 = 10;
const DRAWN_BETA: &str = "0.9";
/// Points at which the fractions are short enough to check by hand.
const SOLVED_EXACTLY: [(u64, &str); 5] =
    [(2, "0.5"), (3, "0.1"), (3, "0.5"), (3, "0.9"), (4, "0.5")];

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    contents.begin("theorem4", "Theorem 4 and its matrix game");
    draw(contents)?;
    solve_exactly(contents)?;
    contents.finding(Finding {
        claim: "Theorem 4's formula is a ceiling on every randomized algorithm.".into(),
        standings: &[Standing::FromThePaper, Standing::MachineChecked],
        evidence: format!("Exact certificates at {} points.", SOLVED_EXACTLY.len()),
    });
    compare_lp_with_formula(contents)
}

fn draw(contents: &mut Contents) -> Result<()> {
    let beta: Beta = DRAWN_BETA.parse()?;
    contents.own_figure("matrix", &Figure::theorem4_matrix(DRAWN_K, &beta))?;
    let outcome = theorem4::solve(DRAWN_K, &beta, &Default::default())?;
    let arguments = format!("game -k {DRAWN_K} -b {beta}");
    contents.figure("strategies", &Figure::theorem4(&outcome)?, &arguments)
}

fn solve_exactly(contents: &mut Contents) -> Result<()> {
    let header = &["k", "β", "value", "strategy", "check", "certificate"];
    let mut table = ReportTable::new("strategies", header);
    for (k, beta) in SOLVED_EXACTLY {
        let beta: Beta = beta.parse()?;
        let (value, strategy) = theorem4::exact_strategy(k, &beta)?;
        let certificate = theorem4::certificate(k, &beta)?;
        let formula = Forms::exact(&beta).theorem4(k);
        let claim = format!("the checker proves Theorem 4's ceiling at k = {k}, β = {beta}");
        let verdict = contents.check(&claim, formula.exact() == Some(certificate.bound()));
        let name = format!("theorem4-k{k}-beta-{beta}");
        let path = contents.certificate(&name, certificate.to_json());
        let file = Cell::from(format!("{} instances", certificate.instances().len())).linked(path);
        let strategy = strategy.iter().join(", ");
        table.push(cells![k, beta, value, strategy, verdict, file]);
    }
    contents.table(table);
    Ok(())
}

fn compare_lp_with_formula(contents: &mut Contents) -> Result<()> {
    let mut table = ReportTable::new("lp-check", &["k", "β", "points", "distance", "agreement"]);
    let mut all = sweep::Table {
        rows: Vec::new(),
        spread: None,
    };
    for (ks, betas) in GRIDS {
        let solved = sweep::solve(&Grid::parse(ks, betas)?, &Default::default())?;
        let claim = format!("the LPs agree with their closed forms for k = {ks}");
        let verdict = contents.check(&claim, solved.agrees());
        let distance = solved.worst_gap().unwrap_or_default();
        table.push(cells![ks, betas, solved.rows.len(), distance, verdict]);
        all.rows.extend(solved.rows);
    }
    contents.table(table);

    let points = all.rows.len();
    let largest = all.rows.iter().map(|row| row.k).max().unwrap_or_default();
    let distance = all.worst_gap().unwrap_or_default();
    contents.finding(Finding {
        claim: "That formula is the value of its matrix game for every k.".into(),
        standings: &[
            Standing::ProvedHere,
            Standing::ProvedInCoq,
            Standing::MachineChecked,
        ],
        evidence: format!(
            "The LP is within {distance} at {points} points, with k up to {largest}."
        ),
    });
    Ok(())
}
