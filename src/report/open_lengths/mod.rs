//! Other sets of lengths: the stored guarantees and ceilings, and the gap between them.

mod gap;
mod stored;
#[cfg(test)]
mod tests;

use include_dir::Dir;
use itertools::Itertools;

use self::stored::{Store, Stored, built_in_guarantee, tight};
use super::contents::Contents;
use super::finding::{Finding, Standing};
use super::table::{Cell, Table, cells, rounded_down, rounded_up};
use crate::certificate::GuaranteeCertificate;
use crate::error::Result;
use crate::formats;
use crate::model::{Beta, Lengths};
use crate::number::{Rational, Rounding, decimal};
use crate::offline::Benchmark;
use crate::plot::Figure;

/// The smallest sets of the form 1, 2, …, k that are open. The first one's algorithm is shown.
const DRAWN: [&str; 2] = ["1,2,3", "1,2,3,4"];
/// The β of the algorithm that is shown, and of the bounds in the table of what is known.
const SHOWN_BETA: &str = "0.9";
/// A gap is there to be glanced at; its two ends have the digits.
const GAP_DIGITS: usize = 3;

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    add_from(contents, &formats::STORED)
}

fn add_from<'a>(contents: &mut Contents, folder: &'a Dir<'a>) -> Result<()> {
    contents.begin("open-lengths", "Other sets of lengths are still open");
    let store = Store::checked(folder);
    contents.value("left_out", &store.left_out);
    list_guarantees(contents, &store)?;
    list_ceilings(contents, &store);

    contents.finding(Finding {
        claim:
            "For any lengths, a guarantee file that meets its conditions holds on every instance."
                .into(),
        standings: &[Standing::ProvedHere, Standing::ProvedInCoq],
        evidence: format!("{} stored files meet them.", store.valid_designs().count()),
    });
    for lengths in DRAWN {
        let name = format!("lengths-{}", lengths.replace(',', "-"));
        let lengths: Lengths = lengths.parse()?;
        contents.own_figure(&name, &gap::figure(&store, &lengths)?)?;
        contents.finding(range_left(&store, &lengths, &SHOWN_BETA.parse()?));
    }
    note_ceilings_below_tight(contents, &store);
    Ok(())
}

/// Records the checker's verdict and adds the file. Gives the verdict's cell and the file's path.
fn offer(contents: &mut Contents, file: &Stored) -> (Cell, String) {
    let claim = format!("the stored certificate {} is valid", file.name);
    let verdict = contents.check(&claim, file.is_valid);
    (verdict, contents.certificate(&file.name, file.bytes))
}

fn gap_between(guarantee: &Rational, ceiling: &Rational) -> String {
    decimal(&(ceiling - guarantee), GAP_DIGITS, Rounding::Up)
}

fn list_guarantees(contents: &mut Contents, store: &Store) -> Result<()> {
    let header = &[
        "lengths", "β", "built in", "designed", "ceiling", "gap", "check", "file",
    ];
    let mut table = Table::new("guarantees", header);
    let shown_lengths: Lengths = DRAWN[0].parse()?;
    let shown_beta: Beta = SHOWN_BETA.parse()?;
    for file in &store.files {
        let Some(design) = file.design() else {
            continue;
        };
        let Stored { lengths, beta, .. } = file;
        let (verdict, path) = offer(contents, file);
        if file.is_valid && *lengths == shown_lengths && *beta == shown_beta {
            show_algorithm(contents, design, &path)?;
        }
        let built_in = built_in_guarantee(lengths, beta);
        let ceiling = store.best_ceiling(lengths, beta);
        let size = match design.mode_count() {
            1 => "1 mode".into(),
            count => format!("{count} modes"),
        };
        table.push(cells![
            braced(lengths),
            beta,
            rounded_down(&built_in),
            rounded_down(&file.bound),
            rounded_up(&ceiling),
            gap_between((&file.bound).max(&built_in), &ceiling),
            verdict,
            Cell::from(size).linked(path),
        ]);
    }
    contents.table(table);
    Ok(())
}

fn show_algorithm(
    contents: &mut Contents,
    design: &GuaranteeCertificate,
    path: &str,
) -> Result<()> {
    contents.value("rule", design.to_string());
    contents.value("rule_file", path);
    contents.figure("modes", &Figure::modes(design), &format!("verify {path}"))
}

fn list_ceilings(contents: &mut Contents, store: &Store) {
    let header = &[
        "lengths",
        "against",
        "β",
        "guarantee",
        "ceiling",
        "c(k)",
        "gap",
        "check",
        "file",
    ];
    let mut table = Table::new("open-lengths", header);
    for file in store.files.iter().filter(|file| file.design().is_none()) {
        let Stored { lengths, beta, .. } = file;
        let (verdict, path) = offer(contents, file);
        let guarantee = store.best_guarantee(lengths, beta);
        let against = match file.benchmark {
            Benchmark::Opt => "opt",
            Benchmark::Preemptive => "opt*",
        };
        table.push(cells![
            braced(lengths),
            against,
            beta,
            rounded_down(&guarantee),
            rounded_up(&file.bound),
            rounded_up(&tight(lengths, beta)),
            gap_between(&guarantee, &file.bound),
            verdict,
            Cell::from("JSON").linked(path),
        ]);
    }
    contents.table(table);
}

/// Without its braces, a spreadsheet might take `2,3` for a number.
fn braced(lengths: &Lengths) -> String {
    format!("{{{lengths}}}")
}

fn range_left(store: &Store, lengths: &Lengths, beta: &Beta) -> Finding {
    let guarantee = rounded_down(&store.best_guarantee(lengths, beta));
    let ceiling = rounded_up(&store.best_ceiling(lengths, beta));
    Finding {
        claim: format!(
            "With lengths {} at β = {beta}, the best ratio is from {guarantee} to {ceiling}.",
            braced(lengths)
        ),
        standings: &[Standing::MachineChecked, Standing::BestFound],
        evidence: "Both ends, exactly. The true ratio is open.".into(),
    }
}

fn note_ceilings_below_tight(contents: &mut Contents, store: &Store) {
    let below = store
        .valid_ceilings()
        .filter(|file| file.benchmark == Benchmark::Opt)
        .filter(|file| file.bound < tight(&file.lengths, &file.beta))
        .collect_vec();
    let Some(lowest_beta) = below.iter().map(|file| &file.beta).min() else {
        return;
    };
    let sets = below.iter().map(|file| braced(&file.lengths));
    let sets = sets.unique().join(", ");
    contents.finding(Finding {
        claim: "With other lengths, c(k) can be out of reach.".into(),
        standings: &[Standing::MachineChecked],
        evidence: format!("Lower ceilings for {sets}, at some β from {lowest_beta} up."),
    });
}
