//! The conjecture: both sides of c(k) checked, c(k) found by LP, and the ladder down to it.

use std::ops::RangeInclusive;

use itertools::Itertools;
use rayon::prelude::*;

use super::betas;
use super::contents::Contents;
use super::finding::{Finding, Standing};
use super::table::{Cell, ReportTable, cells, rounded_down, rounded_up};
use crate::bounds::Forms;
use crate::ceilings::renewal::certify_tight;
use crate::ceilings::sweep::{self, Grid};
use crate::ceilings::{Basis, ladder};
use crate::certificate::{GuaranteeCertificate, RenewalCertificate};
use crate::error::Result;
use crate::formats::{bounds_csv, bounds_latex};
use crate::guarantees::certify_uniform;
use crate::model::{Beta, Lengths};
use crate::number::{Number, from_float};
use crate::plot::Figure;

/// These are checked at each twentieth of β.
const SMALL_KS: RangeInclusive<u64> = 2..=20;
/// A check costs about k³, so these are checked at a few values only.
const LARGE_KS: [u64; 3] = [50, 100, 200];
const FEW_BETAS: [&str; 3] = ["0.5", "0.9", "0.99"];
/// The β of the figures, files and columns that show one value.
const SHOWN_BETA: &str = "0.9";
/// Its gaps make a full bar chart, and its files are still short.
const SHOWN_K: u64 = 20;
/// Lists of instances exist up to k = 8.
const LADDER_KS: RangeInclusive<u64> = 2..=8;
/// A longer ladder's list takes 100 kB or more, so it is checked but not written.
const LONGEST_LADDER_SHOWN: u64 = 5;

const STANDINGS: &[Standing] = &[
    Standing::ProvedHere,
    Standing::ProvedInCoq,
    Standing::MachineChecked,
];

/// The two certificates at one k and β. The bound of each is what its checker proved.
struct Sides {
    guarantee: GuaranteeCertificate,
    ceiling: RenewalCertificate,
}

impl Sides {
    fn checked(k: u64, beta: &Beta) -> Result<Self> {
        let lengths = Lengths::short_and_long(k)?;
        Ok(Self {
            guarantee: certify_uniform(k, &lengths, beta)?,
            ceiling: certify_tight(&lengths, beta)?,
        })
    }

    fn meet_at_the_formula(&self) -> bool {
        let k = self.ceiling.lengths().longest();
        let formula = Forms::exact(self.ceiling.beta()).tight(k);
        let bounds = [self.guarantee.bound(), self.ceiling.bound()];
        bounds.iter().all(|&bound| formula.exact() == Some(bound))
    }
}

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    contents.begin("conjecture", "The conjecture holds");
    let points = check_both_sides(contents)?;
    show_one_pair(contents)?;
    find_by_lp(contents)?;
    climb_ladders(contents)?;

    let largest = LARGE_KS[LARGE_KS.len() - 1];
    contents.finding(Finding {
        claim: "With lengths 1 and k, the algorithm phase keeps c(k) on every instance.".into(),
        standings: STANDINGS,
        evidence: format!("Exact certificates at {points} points, with k up to {largest}."),
    });
    contents.finding(Finding {
        claim: "No randomized algorithm keeps more, so the paper's conjecture holds.".into(),
        standings: STANDINGS,
        evidence: format!("Exact certificates at the same {points} points."),
    });
    Ok(())
}

/// Gives the number of points checked.
fn check_both_sides(contents: &mut Contents) -> Result<usize> {
    let twentieths = betas(20)?;
    let few: Vec<Beta> = FEW_BETAS.iter().map(|text| text.parse()).try_collect()?;
    let shown_beta: Beta = SHOWN_BETA.parse()?;
    let header = &["k", "values of β", "guarantee", "ceiling", "both are c(k)"];
    let mut table = ReportTable::new("conjecture", header);
    let mut points = 0;
    for k in SMALL_KS.chain(LARGE_KS) {
        let (grid, range) = if SMALL_KS.contains(&k) {
            (&twentieths, "0.05, 0.1, …, 0.95".into())
        } else {
            (&few, FEW_BETAS.join(", "))
        };
        let pairs = grid.par_iter().map(|beta| Sides::checked(k, beta));
        let pairs: Vec<Sides> = pairs.collect::<Result<_>>()?;
        points += pairs.len();
        let claim = format!("the guarantee and the ceiling are both exactly c({k})");
        let verdict = contents.check(&claim, pairs.iter().all(Sides::meet_at_the_formula));
        let is_shown = |pair: &&Sides| *pair.ceiling.beta() == shown_beta;
        let shown = pairs.iter().find(is_shown).expect("both grids have it");
        let guarantee = rounded_down(shown.guarantee.bound());
        let ceiling = rounded_up(shown.ceiling.bound());
        table.push(cells![k, range, guarantee, ceiling, verdict]);
    }
    contents.table(table);
    Ok(points)
}

fn show_one_pair(contents: &mut Contents) -> Result<()> {
    let Sides { guarantee, ceiling } = Sides::checked(SHOWN_K, &SHOWN_BETA.parse()?)?;
    let phase = contents.certificate(&format!("phase-k{SHOWN_K}"), guarantee.to_json());
    let renewal = contents.certificate(&format!("renewal-k{SHOWN_K}"), ceiling.to_json());
    let arguments = format!("verify {renewal}");
    contents.figure("gaps", &Figure::gaps(&ceiling), &arguments)?;
    contents.value("phase_file", phase);
    contents.value("renewal_file", renewal);
    Ok(())
}

fn find_by_lp(contents: &mut Contents) -> Result<()> {
    const KS: &str = "2,3,5,10";
    const BETAS: &str = "0.01:0.99:0.01";
    let table = sweep::solve(&Grid::parse(KS, BETAS)?, &Default::default())?;
    let agrees = table.rows.iter().all(|row| row.tight_agrees == Some(true));
    contents.check("the LP over the adversary's gaps finds c(k)", agrees);
    let arguments = format!("bounds -k {KS} -b {BETAS}");
    contents.figure("bounds", &Figure::bounds(&table)?, &arguments)?;
    contents.file("tables/bounds.csv".into(), bounds_csv(&table));
    contents.file("tables/bounds.tex".into(), bounds_latex(&table)?);
    Ok(())
}

fn climb_ladders(contents: &mut Contents) -> Result<()> {
    let beta: Beta = SHOWN_BETA.parse()?;
    let header = &[
        "k",
        "2 releases",
        "3 releases",
        "k releases",
        "it is c(k)",
        "certificate",
    ];
    let mut table = ReportTable::new("ladder", header);
    for k in LADDER_KS {
        let ladder = ladder::solve(k, &beta, &Default::default())?;
        let is_listed = ladder.basis == Basis::Certificate && ladder.certificate.is_some();
        let claim = format!("the best reply to a list of instances is exactly c({k})");
        let verdict = contents.check(&claim, ladder.settled && is_listed);
        let rungs = [2, 3, k].map(|releases| rung_cell(&ladder, releases));
        let file = list_cell(contents, &ladder);
        table.push([cells![k], rungs.into(), cells![verdict, file]].concat());
        if k == LONGEST_LADDER_SHOWN {
            let arguments = format!("conjecture -k {k} -b {beta}");
            contents.figure("ladder", &Figure::ladder(&ladder)?, &arguments)?;
        }
    }
    contents.table(table);
    Ok(())
}

/// The rung's ceiling, or a blank if the ladder has no such rung.
fn rung_cell(ladder: &ladder::Outcome, releases: u64) -> Cell {
    let digits = |ceiling: &Number| match ceiling.exact() {
        Some(exact) => rounded_up(exact),
        None => rounded_up(&from_float(ceiling.upper())),
    };
    match ladder.rungs.iter().find(|rung| rung.releases == releases) {
        Some(rung) => digits(&rung.ceiling).into(),
        None => "".into(),
    }
}

/// The size of the top rung's list of instances, as a link to it if it is short.
fn list_cell(contents: &mut Contents, ladder: &ladder::Outcome) -> Cell {
    let Some(list) = &ladder.certificate else {
        return "".into();
    };
    let size = Cell::from(format!("{} instances", list.instances().len()));
    if ladder.k > LONGEST_LADDER_SHOWN {
        return size;
    }
    size.linked(contents.certificate(&format!("tight-k{}", ladder.k), list.to_json()))
}
