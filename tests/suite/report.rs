//! The report as a user gets it, and the committed copy of it.

mod bounds;
mod figures;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use storybound::certificate::{Claim, Side};
use storybound::{Monitor, Rational, report};

use crate::support::{beta, exact, number, storybound, tight};

const OTHER_FILE: &str = "notes.txt";

struct Written {
    folder: PathBuf,
    outcome: Printed,
    page: String,
}

#[derive(serde::Deserialize)]
struct Printed {
    files: Vec<String>,
    findings: Vec<String>,
    failed_checks: Vec<String>,
}

/// One report for all the tests, written into a folder that already holds a file. nextest gives each
/// test a process, and those of one run take turns at a lock, so that only the first writes it.
static REPORT: LazyLock<Written> = LazyLock::new(|| {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let lock = fs::File::create(scratch.join("report.lock")).unwrap();
    lock.lock().unwrap();
    let folder = scratch.join("report");
    let run = std::env::var("NEXTEST_RUN_ID").ok();
    let record = folder.join(format!("{}.json", run.as_deref().unwrap_or("outcome")));
    if run.is_none() || !record.exists() {
        if folder.exists() {
            fs::remove_dir_all(&folder).unwrap();
        }
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join(OTHER_FILE), "mine").unwrap();
        let outcome = report::write(&folder, &Monitor::default()).unwrap();
        fs::write(&record, serde_json::to_string(&outcome).unwrap()).unwrap();
    }
    let outcome: Printed = serde_json::from_slice(&fs::read(record).unwrap()).unwrap();
    let page = fs::read_to_string(&outcome.files[0]).unwrap();
    Written {
        folder,
        outcome,
        page,
    }
});

/// The paths written, within the report's folder.
fn names() -> Vec<&'static str> {
    let paths = REPORT.outcome.files.iter().map(Path::new);
    let within = paths.map(|path| path.strip_prefix(&REPORT.folder).unwrap());
    within.map(|name| name.to_str().unwrap()).collect()
}

fn bytes(name: &str) -> Vec<u8> {
    fs::read(REPORT.folder.join(name)).unwrap()
}

fn text(name: &str) -> String {
    String::from_utf8(bytes(name)).unwrap()
}

/// Each piece of the text that stands between the two marks.
fn between<'a>(text: &'a str, before: &str, after: &str) -> Vec<&'a str> {
    let rests = text.split(before).skip(1);
    rests
        .map(|rest| rest.split(after).next().unwrap())
        .collect()
}

fn rows(table: &str) -> Vec<csv::StringRecord> {
    let csv = bytes(&format!("tables/{table}.csv"));
    let records = csv::Reader::from_reader(&csv[..]).into_records();
    records.map(Result::unwrap).collect()
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_in(&path));
        } else {
            files.push(path);
        }
    }
    files
}

#[test]
fn every_check_holds_and_other_files_are_left_alone() {
    assert_eq!(REPORT.outcome.failed_checks, [""; 0]);
    assert_eq!(REPORT.outcome.findings.len(), rows("known").len());
    assert_eq!(bytes(OTHER_FILE), b"mine");
}

#[test]
fn the_committed_report_is_fresh() {
    let names = names();
    for name in &names {
        let is_fresh = fs::read(Path::new("reports").join(name)).is_ok_and(|it| it == bytes(name));
        assert!(
            is_fresh,
            "{name} is stale; run cargo run --release -- report"
        );
    }
    for path in files_in(Path::new("reports")) {
        let name = path.strip_prefix("reports").unwrap().to_str().unwrap();
        assert!(names.contains(&name), "the report no longer writes {name}");
    }
}

/// The links are tested on the files written, so a clone has no dead one if it has all of those.
#[test]
fn git_tracks_every_file_of_the_report() {
    let listing = std::process::Command::new("git")
        .args(["ls-files", "reports"])
        .output();
    let tracked = listing.map_or(Vec::new(), |output| output.stdout);
    let tracked = String::from_utf8(tracked).unwrap();
    // An unpacked archive has no git to ask.
    if !tracked.is_empty() {
        for name in names() {
            let path = format!("reports/{name}");
            assert!(tracked.lines().any(|line| line == path), "git add {path}");
        }
    }
}

/// Whether the link, on the page at this path, leads to a file of the report and to its anchor.
fn leads_somewhere(page: &str, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = match (file.strip_prefix("../"), page.rsplit_once('/')) {
        _ if file.is_empty() => page.into(),
        (Some(from_root), Some(_)) => from_root.into(),
        (None, Some((folder, _))) => format!("{folder}/{file}"),
        (_, None) => file.to_string(),
    };
    names().contains(&target.as_str())
        && (anchor.is_empty() || text(&target).contains(&format!("id=\"{anchor}\"")))
}

#[test]
fn the_folder_holds_every_page_of_the_docs_that_has_a_proof() {
    let mut proofs = 0;
    for path in files_in(Path::new("docs")) {
        let ends_of_proofs = fs::read_to_string(&path).unwrap().matches('∎').count();
        if ends_of_proofs > 0 {
            let name = format!("proofs/{}.html", path.file_stem().unwrap().display());
            assert!(names().contains(&name.as_str()), "{name} is missing");
            assert_eq!(text(&name).matches('∎').count(), ends_of_proofs);
            proofs += ends_of_proofs;
        }
    }
    assert!(proofs >= 9);
}

#[test]
fn every_file_is_linked_and_every_link_is_local() {
    let names = names();
    let links = between(&REPORT.page, "<a href=\"", "\"");
    for name in &names[1..] {
        assert!(links.contains(name), "{name} is not linked");
    }
    for page in names.iter().filter(|name| name.ends_with(".html")) {
        for link in between(&text(page), "<a href=\"", "\"") {
            assert!(leads_somewhere(page, link), "{page}: {link}");
        }
    }
    for name in &names {
        if let Some(table) = name.strip_prefix("tables/") {
            let latex = format!("tables/{}", table.replace(".csv", ".tex"));
            assert!(names.contains(&latex.as_str()), "{latex}");
        }
    }
}

#[test]
fn the_command_below_each_figure_makes_its_pdf() {
    let figures = between(&REPORT.page, "<figure ", "</figure>");
    let mut commands_run = 0;
    for figure in figures {
        let name = between(figure, "id=\"figure-", "\"")[0];
        let command = between(figure, "<code>storybound ", "</code>")[0];
        let pdf = bytes(&format!("figures/{name}.pdf"));
        if command == "report" {
            continue;
        }
        let mut run = storybound();
        run.current_dir(&REPORT.folder).args(command.split(' '));
        run.assert().success();
        assert!(bytes(&format!("{name}.pdf")) == pdf, "{command}");
        commands_run += 1;
    }
    assert!(commands_run >= 10);
}

#[test]
fn every_stored_certificate_can_be_downloaded() {
    let offered: Vec<Vec<u8>> = names().into_iter().map(bytes).collect();
    for path in files_in(Path::new("certificates")) {
        let stored = fs::read(&path).unwrap();
        let is_certificate = || Claim::from_json(&stored).is_ok_and(|claim| claim.verify().is_ok());
        assert!(
            offered.contains(&stored) || !is_certificate(),
            "the build missed {path:?}"
        );
    }
}

#[test]
fn both_sides_enclose_the_conjectured_ratio_up_to_k_200() {
    let rows = rows("conjecture");
    let ks: Vec<u64> = rows.iter().map(|row| row[0].parse().unwrap()).collect();
    assert_eq!(ks, (2..=20).chain([50, 100, 200]).collect::<Vec<_>>());
    for (k, row) in ks.into_iter().zip(rows) {
        let ratio = tight(k, &beta("0.9"));
        let guarantee = number(&row[2]);
        let ceiling = number(&row[3]);
        assert!(guarantee <= ratio && ratio <= ceiling, "k = {k}");
        assert!(ceiling - guarantee <= number("1e-6"), "k = {k}");
    }
}

#[test]
fn stored_guarantees_are_rounded_down_and_ceilings_up() {
    for (table, column) in [("guarantees", 3), ("open-lengths", 4)] {
        let html = between(&REPORT.page, &format!("id=\"table-{table}\""), "</table>")[0];
        let links = between(html, "<a href=\"", "\"");
        assert_eq!(links.len(), rows(table).len());
        for (row, link) in rows(table).iter().zip(links) {
            let verdict = Claim::from_json(&bytes(link)).unwrap().verify().unwrap();
            let given_away = match verdict.kind {
                Side::Guarantee => exact(&verdict.bound) - number(&row[column]),
                _ => number(&row[column]) - exact(&verdict.bound),
            };
            assert!(
                (Rational::ZERO..number("1e-6")).contains(&given_away),
                "{link}"
            );
        }
    }
}

#[test]
fn the_summary_gives_each_algorithm_its_own_count_of_instances() {
    let searches = rows("searches");
    for algorithm in ["A1", "A2"] {
        let claim = format!("{algorithm}'s worst ratio");
        let search = searches.iter().find(|row| row[0].contains(&claim));
        let count = &search.unwrap()[2];
        let is_stated = |finding: &String| {
            let finding = finding.replace(',', "");
            let rests = between(&finding, &format!(" {count} "), " and ");
            rests.iter().any(|rest| rest.contains(algorithm))
        };
        assert!(REPORT.outcome.findings.iter().any(is_stated), "{algorithm}");
    }
}

#[test]
fn the_theorems_said_to_be_in_coq_are_those_that_its_page_lists() {
    let manual = fs::read_to_string("docs/formal.md").unwrap();
    let table = between(&manual, "## What is proved", "\n## ")[0];
    let claimed = rows("formal");
    let claimed: Vec<&str> = claimed.iter().map(|row| &row[0]).collect();
    assert_eq!(claimed, between(table, "\n| `", "`"));
}
