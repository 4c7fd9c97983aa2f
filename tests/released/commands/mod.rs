//! Every released command, flag and JSON key, by running the cases in this folder's text files.
//!
//! Each spelling of each flag is used in some case. New flags and keys pass.

mod keys;
mod record;

use std::collections::BTreeSet;

use record::Case;

use crate::support::Run;

fn check(command: &str) {
    for case in record::cases(command) {
        for line in &case.lines {
            check_line(line, &case);
        }
    }
}

fn check_line(line: &str, case: &Case) {
    let run = Run::of(line);
    assert_eq!(
        run.exit_code,
        Some(case.exit_code),
        "`{line}`: {}",
        run.stderr
    );
    for file in &case.files {
        assert!(run.path(file).is_file(), "`{line}` did not write {file}");
    }
    if case.keys.is_empty() {
        return;
    }
    let document = run.json();
    for record::Key { path, kind } in &case.keys {
        let Some(values) = keys::find(&document, path) else {
            panic!("`{line}` has lost the key {path}");
        };
        for value in values {
            assert!(
                keys::has_type(value, kind),
                "`{line}`: {path} was {kind}, and is now {value}"
            );
        }
    }
}

#[test]
fn general() {
    check("general");
}

#[test]
#[ignore = "it builds the whole report, so only CI runs it"]
fn report() {
    check("report");
}

#[test]
fn game() {
    check("game");
}

#[test]
fn bounds() {
    check("bounds");
}

#[test]
fn run() {
    check("run");
}

#[test]
fn search() {
    check("search");
}

#[test]
fn conjecture() {
    check("conjecture");
}

#[test]
fn explore() {
    check("explore");
}

#[test]
fn design() {
    check("design");
}

#[test]
fn ceiling() {
    check("ceiling");
}

#[test]
fn variant() {
    check("variant");
}

#[test]
fn simulate() {
    check("simulate");
}

#[test]
fn verify() {
    check("verify");
}

#[test]
#[ignore = "for the day of a release: it lists what is new, and so not yet guarded"]
fn everything_is_recorded() {
    let mut missing = Vec::new();
    for command in commands_in_help() {
        // These two print no JSON and have no flags; `general.txt` runs them.
        if command != "help" && command != "completions" {
            missing.extend(
                unrecorded(&command)
                    .iter()
                    .map(|item| format!("{command}: {item}")),
            );
        }
    }
    assert!(missing.is_empty(), "not recorded:\n{}", missing.join("\n"));
}

fn commands_in_help() -> Vec<String> {
    let help = Run::of("--help").stdout;
    let (list, _) = help.split_once("Options:\n").unwrap();
    let rows = list.lines().filter(|row| row.starts_with("  "));
    rows.map(|row| row.split_whitespace().next().unwrap().into())
        .collect()
}

fn flags_in_help(command: &str) -> BTreeSet<String> {
    let mut flags = BTreeSet::new();
    for row in Run::of(&format!("{command} --help")).stdout.lines() {
        let spellings = row
            .split_whitespace()
            .take_while(|word| word.starts_with('-'));
        flags.extend(spellings.map(|flag| flag.trim_end_matches(',').to_string()));
    }
    flags.retain(|flag| !["-", "-h", "--help"].contains(&flag.as_str()));
    flags
}

/// The command's flags that no case uses, and the keys that its cases print and none names.
fn unrecorded(command: &str) -> BTreeSet<String> {
    let mut offered = flags_in_help(command);
    let mut recorded = BTreeSet::new();
    for case in record::cases(command) {
        for line in &case.lines {
            recorded.extend(
                line.split(' ')
                    .map(String::from)
                    .filter(|word| word.starts_with('-')),
            );
            if line.contains("--json") {
                offered.extend(keys::leaves(&Run::of(line).json(), ""));
            }
        }
        recorded.extend(case.keys.into_iter().map(|key| key.path));
    }
    &offered - &recorded
}
