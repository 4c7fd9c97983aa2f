//! Other sets of lengths: the stored guarantees and ceilings, and the gap between them.

mod exact;
mod stored;
#[cfg(test)]
mod tests;

use include_dir::Dir;

use self::stored::{Store, Stored, tight};
use super::contents::Contents;
use super::finding::{Finding, Standing};
use super::table::{Cell, ReportTable, cells, rounded_down, rounded_up};
use crate::ceilings::chains;
use crate::ceilings::known::Question;
use crate::certificate::{Claim, GuaranteeCertificate};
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
/// It lies among the stored files, and goes with their copies.
const STAND_ALONE_CHECKER: &str = "check.py";
/// A gap is there to be glanced at; its two ends have the digits.
const GAP_DIGITS: usize = 3;

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    add_from(contents, &formats::STORED)
}

fn add_from<'a>(contents: &mut Contents, folder: &'a Dir<'a>) -> Result<()> {
    contents.begin("open-lengths", "Other sets of lengths");
    let store = Store::checked(folder);
    let known = store.valid_claims();
    if let Some(checker) = folder.get_file(STAND_ALONE_CHECKER) {
        let path = format!("certificates/{STAND_ALONE_CHECKER}");
        contents.value("checker", &path);
        contents.file(path, checker.contents());
    }
    contents.value("left_out", &store.left_out);
    list_guarantees(contents, &store)?;
    list_ceilings(contents, &store, &known)?;

    let below_tight = |file: &&Stored| file.bound < tight(&file.lengths, &file.beta);
    contents.finding(Finding {
        claim:
            "For any lengths, the best ratio is c(k) if and only if each divides the longest, k."
                .into(),
        standings: &[Standing::ProvedHere, Standing::ProvedInCoq],
        evidence: format!(
            "{} stored ceilings are below c(k).",
            store.valid_ceilings().filter(below_tight).count()
        ),
    });
    contents.finding(Finding {
        claim:
            "For any lengths, a guarantee file that meets its conditions holds on every instance."
                .into(),
        standings: &[Standing::ProvedHere, Standing::ProvedInCoq],
        evidence: format!("{} stored files meet them.", store.valid_designs().count()),
    });
    exact::add(contents)?;
    for text in DRAWN {
        let lengths: Lengths = text.parse()?;
        contents.figure(
            &format!("lengths-{}", text.replace(',', "-")),
            &Figure::open_lengths(&lengths, &known)?,
            &format!("ceiling --lengths {text} -b {SHOWN_BETA} --seconds 0 --across-beta"),
        )?;
        contents.finding(range_left(&store, &known, &lengths, &SHOWN_BETA.parse()?));
    }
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
    let mut table = ReportTable::new("guarantees", header);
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
        let question = Question::new(lengths, beta, Benchmark::Opt);
        let built_in = question.known_guarantee(&[]);
        let ceiling = store.best_ceiling(question);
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

fn list_ceilings(contents: &mut Contents, store: &Store, known: &[Claim]) -> Result<()> {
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
    let mut table = ReportTable::new("open-lengths", header);
    let (mut forests, mut beaten) = (Vec::new(), Vec::new());
    for file in store.files.iter().filter(|file| file.design().is_none()) {
        let Stored { lengths, beta, .. } = file;
        let (verdict, path) = offer(contents, file);
        let kind = match &file.claim {
            Claim::Chain(chain) => format!("chain of {}", chain.node_count()),
            Claim::Forest(forest) => {
                forests.push((file, path.clone()));
                format!("{} nodes", forest.node_count())
            }
            Claim::Instances(list) => format!("{} instances", list.instances().len()),
            _ => "renewal".into(),
        };
        let question = Question::new(lengths, beta, file.benchmark);
        let lower = question
            .known_ceiling(known)
            .filter(|it| *it.bound() < file.bound);
        if file.is_valid && (lower.is_some() || store.best_ceiling(question) < file.bound) {
            beaten.push((file.name.clone(), path));
            continue;
        }
        let guarantee = question.known_guarantee(known);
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
            Cell::from(kind).linked(path),
        ]);
    }
    contents.table(table);
    contents.value("beaten", beaten);
    show_trap(contents, &forests)
}

/// Without its braces, a spreadsheet might take `2,3` for a number.
fn braced(lengths: &Lengths) -> String {
    format!("{{{lengths}}}")
}

/// Draws the forests with the fewest nodes that pass c(k) against `opt` at the β that is shown.
fn show_trap(contents: &mut Contents, forests: &[(&Stored, String)]) -> Result<()> {
    let shown_beta: Beta = SHOWN_BETA.parse()?;
    let passing = forests.iter().filter(|(file, _)| {
        let is_below = file.is_valid && file.bound < tight(&file.lengths, &file.beta);
        is_below && file.benchmark == Benchmark::Opt && file.beta == shown_beta
    });
    if let Some((file, path)) = passing.min_by_key(|(file, _)| node_count(file)) {
        contents.value("trap", file.claim.to_string());
        contents.figure(
            "trap",
            &Figure::claim(&file.claim),
            &format!("verify {path}"),
        )?;
    }
    Ok(())
}

fn node_count(file: &Stored) -> Option<usize> {
    match &file.claim {
        Claim::Forest(forests) => Some(forests.node_count()),
        _ => None,
    }
}

fn range_left(store: &Store, known: &[Claim], lengths: &Lengths, beta: &Beta) -> Finding {
    let question = |benchmark| Question::new(lengths, beta, benchmark);
    let guarantee = rounded_down(&question(Benchmark::Opt).known_guarantee(known));
    let ceiling = rounded_up(&store.best_ceiling(question(Benchmark::Opt)));
    let stored = store.best_ceiling(question(Benchmark::Preemptive));
    let of_chain = chains::lowest(lengths, beta, known).map(|chain| chain.bound);
    let preemptive_ceiling = rounded_up(&of_chain.into_iter().fold(stored, Rational::min));
    Finding {
        claim: format!(
            "With lengths {} at β = {beta}, the best ratio against opt is from {guarantee} to \
             {ceiling}.",
            braced(lengths)
        ),
        standings: &[Standing::MachineChecked, Standing::BestFound],
        evidence: format!("Both ends, exactly. Against opt* it is at most {preemptive_ceiling}."),
    }
}
