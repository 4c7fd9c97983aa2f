//! Theorem 4's game: the LP beside the closed form, and the optimal strategies.

use itertools::Itertools;

use super::section::{Section, cells};
use crate::ceilings::sweep::{self, Grid, Table};
use crate::ceilings::theorem4::{self, Options};
use crate::error::Result;
use crate::formats::bounds_csv;
use crate::plot::Figure;

const DRAWN: [u64; 4] = [2, 3, 5, 10];
const GRIDS: [(&str, &str); 2] = [
    ("2:20", "0.01:0.99:0.01"),
    ("50,100,1000", "0.1,0.5,0.9,0.99,0.999"),
];

pub(super) fn section() -> Result<Section> {
    let mut section = Section::new("theorem4", "Theorem 4, solved as a linear program");
    section.paragraph(
        "The algorithm chooses when to start a long job, and the adversary chooses when to release a dominant short one. \
         The LP never sees the closed form. Its two strategies are played against the whole matrix with outward rounding, \
         which encloses the game's value.",
    );
    let tables: Vec<Table> = GRIDS
        .iter()
        .map(|(ks, betas)| sweep::solve(&Grid::parse(ks, betas)?, &Default::default()))
        .try_collect()?;
    for k in DRAWN {
        let table = Table {
            rows: tables[0]
                .rows
                .iter()
                .filter(|row| row.k == k)
                .cloned()
                .collect(),
        };
        section.figure(
            &format!("bounds-k{k}"),
            &Figure::bounds(&table)?,
            format!("Every bound against β for k = {k}, with the LP's points on the closed form."),
            false,
        )?;
    }
    let mut rows = Vec::new();
    for ((ks, betas), table) in GRIDS.iter().zip(&tables) {
        let verdict = section.check(
            &format!("the LP agrees with the closed form for k = {ks}"),
            table.agrees(),
        );
        rows.push(cells![
            ks,
            betas,
            table.rows.len(),
            verdict,
            table.worst_gap().unwrap_or_default()
        ]);
    }
    let caption = "The LP against the closed form. The gap is the farthest that the game's value can be from it, rounded up.";
    section.table(
        "lp-check",
        caption,
        &["k", "β", "points", "agreement", "worst gap"],
        rows,
    );
    let all = Table {
        rows: tables.into_iter().flat_map(|table| table.rows).collect(),
    };
    section.download(
        "bounds",
        "Every bound at every point (CSV)",
        bounds_csv(&all),
    );

    let outcome = theorem4::solve(10, &"9/10".parse()?, &Options::default())?;
    section.figure(
        "matrix",
        &Figure::theorem4_matrix(outcome.k, &outcome.beta),
        "The game's matrix. Each entry depends only on the time from the start to the release, \
         so it is a Toeplitz matrix.",
        true,
    )?;
    section.figure(
        "strategies",
        &Figure::theorem4(&outcome)?,
        "The optimal strategies. The matrix is symmetric, so one vector serves both players.",
        true,
    )?;
    let mut rows = Vec::new();
    for (k, beta) in [(2, "1/2"), (3, "1/2"), (4, "1/2"), (3, "1/10"), (3, "9/10")] {
        let solution = theorem4::solve(k, &beta.parse()?, &Options::default())?.solution;
        let fractions = solution
            .maximizer
            .iter()
            .flatten()
            .filter_map(|probability| probability.short_fraction())
            .join(", ");
        rows.push(cells![
            k,
            beta,
            solution.value.short_fraction().unwrap_or_default(),
            fractions
        ]);
    }
    let caption = "Exact solutions. Entry j is the probability of starting at time j; for the adversary, \
                   of releasing at time k − j (never, if j = 0).";
    section.table(
        "strategies",
        caption,
        &["k", "β", "value", "strategy"],
        rows,
    );
    let (points, gap) = (all.rows.len(), all.worst_gap().unwrap_or_default());
    section.finding(
        "Theorem 4's formula is right.",
        format!("At {points} points with k up to 1000, the LP proves the game's value to be within {gap} of it."),
    );
    Ok(section)
}
