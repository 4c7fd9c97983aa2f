//! Files that a release wrote open whole today, and give the results that they gave then.
//!
//! The files in `files/` are never rewritten. The first release wrote these:
//!
//! ```text
//! conjecture -k 3 -b 1/2 --certificate certificate-opt.json
//! explore --lengths 1,3 -b 1/2 --against preemptive --family family.json
//!     --certificate certificate-preemptive.json
//! search -a greedy -k 3 -b 1/2 --jobs 3 --horizon 3 --witness witness.csv   (and .json)
//! game -k 3 -b 1/2 --export game.csv                                        (and .nfg, .lp)
//! bounds -k 2,3 -b 0.5,0.9 --csv bounds.csv
//! ```
//!
//! Two are inputs that it only read: `family.json`, and `certificate-false.json`, which is
//! `certificate-opt.json` with too low a bound. The second release read `pairs.tsv`, and wrote:
//!
//! ```text
//! conjecture -k 9 -b 1/2 --certificate renewal.json
//! conjecture -k 3 -b 1/2 --guarantee guarantee-phase.json
//! design --lengths 1,2,3 -b 0.9 --modes 3 --max-lag 4 --guarantee guarantee-modes.json
//! bounds -k 2,3 -b 0.5,0.9 --csv bounds-second.csv
//! ```
//!
//! The third release wrote:
//!
//! ```text
//! ceiling --lengths 2,3 -b 0.9 --rounds 0 --certificate forest.json
//! ceiling --lengths 1,2 -b 0.5 --spread 4 --rounds 0 --certificate forest-spread.json
//! variant --lengths 1,3 -b 1/2 --values 1,10 --horizon 3 --certificate variant.json
//! variant --lengths 1,2 -b 1/2 --values 1,3 --horizon 3 --jobs 3 --arrivals 2 --slots 2
//!     --lookahead 1 --cut --patience 2 --survival 0.9 --certificate variant-rules.json
//! ```
//!
//! The expected results are what the releases printed.

use serde_json::{Value, json};
use storybound::certificate::Claim;

use crate::support::{Run, stored};

/// The JSON of a command that has to succeed with no warning.
fn result(line: &str) -> Value {
    let run = Run::of(&format!("{line} --json"));
    assert_eq!(run.stderr, "", "`{line}`");
    assert_eq!(run.exit_code, Some(0), "`{line}`");
    run.json()
}

fn fractions(numbers: &Value) -> Vec<&Value> {
    let numbers = numbers.as_array().unwrap();
    numbers.iter().map(|number| &number["exact"]).collect()
}

#[test]
fn certificates_prove_the_same_ceilings() {
    for (file, ceiling) in [
        ("certificate-opt.json", "7/12"),
        ("certificate-preemptive.json", "49/76"),
    ] {
        let verdict = result(&format!("verify {file}"));
        assert_eq!(verdict["valid"], true, "{file}");
        assert_eq!(verdict["bound"]["exact"], ceiling, "{file}");
        assert_eq!(verdict["best_reply"]["exact"], ceiling, "{file}");
    }
}

#[test]
fn the_later_kinds_prove_the_same_bounds() {
    for (file, kind, bound) in [
        ("renewal.json", "ceiling", "511/2304"),
        ("guarantee-phase.json", "guarantee", "7/12"),
        ("guarantee-modes.json", "guarantee", "5149/5900"),
        (
            "forest.json",
            "ceiling",
            "451202395880437488668/499999996885774034909",
        ),
        ("forest-spread.json", "ceiling", "8928571432/10000000003"),
        ("variant.json", "ceiling", "756/1051"),
        ("variant-rules.json", "ceiling", "1"),
    ] {
        let verdict = result(&format!("verify {file}"));
        assert_eq!(verdict["valid"], true, "{file}");
        assert_eq!(verdict["kind"], kind, "{file}");
        assert_eq!(verdict["proved"]["exact"], bound, "{file}");
    }
}

#[test]
fn stored_algorithms_earn_the_same() {
    for (file, reward) in [
        ("guarantee-phase.json", "65333333333415/128"),
        ("guarantee-modes.json", "3164000000003703/7552"),
    ] {
        let replay = result(&format!("run witness.csv -b 1/2 -a {file}"));
        assert_eq!(
            replay["algorithms"]["designed"]["reward"]["exact"], reward,
            "{file}"
        );
    }
}

#[test]
fn a_table_of_pairs_has_the_same_value() {
    assert_eq!(result("game pairs.tsv --pairs")["value"]["exact"], "1");
}

#[test]
fn a_false_certificate_is_still_false() {
    let verdict = Run::of("verify certificate-false.json --json").json();
    assert_eq!(verdict["valid"], false);
    assert_eq!(verdict["best_reply"]["exact"], "7/12");
}

#[test]
fn a_certificate_that_is_read_and_written_loses_nothing() {
    for file in [
        "certificate-opt.json",
        "certificate-preemptive.json",
        "renewal.json",
        "guarantee-phase.json",
        "guarantee-modes.json",
        "forest.json",
        "forest-spread.json",
        "variant.json",
        "variant-rules.json",
    ] {
        let text = stored(file);
        let rewritten = Claim::from_json(text.as_bytes()).unwrap().to_json();
        let before: Value = serde_json::from_str(&text).unwrap();
        let after: Value = serde_json::from_str(&rewritten).unwrap();
        for (key, value) in before.as_object().unwrap() {
            assert_eq!(&after[key], value, "{key} of {file}");
        }
    }
}

#[test]
fn families_have_the_same_values() {
    let cases = [
        ("family.json", "opt", "637/943"),
        ("family.json", "preemptive", "49/76"),
        // A certificate is also a family.
        ("certificate-opt.json", "opt", "7/12"),
    ];
    for (file, benchmark, value) in cases {
        let line = format!("explore --lengths 1,3 -b 1/2 --against {benchmark} --family {file}");
        assert_eq!(result(&line)["ceiling"]["exact"], value, "`{line}`");
    }
}

#[test]
fn a_witness_replays_the_same_in_both_forms() {
    let rewards = [
        ("greedy", "875000000007/4"),
        ("delayed", "56000000000007/128"),
        ("a2", "3500000000007/16"),
        ("phase", "65333333333415/128"),
        ("residue", "1166666666669/4"),
        ("fifo", "875000000007/4"),
    ];
    for file in ["witness.csv", "witness.json"] {
        let replay = result(&format!("run {file} -b 1/2"));
        assert_eq!(replay["jobs"], 2, "{file}");
        assert_eq!(replay["opt"]["exact"], "56000000000007/64", "{file}");
        assert_eq!(replay["preemptive"]["exact"], "28000000000035/32", "{file}");
        for (name, reward) in rewards {
            assert_eq!(
                replay["algorithms"][name]["reward"]["exact"], reward,
                "{name} on {file}"
            );
        }
    }
}

#[test]
fn a_witness_in_csv_keeps_its_names() {
    let jobs = &result("run witness.csv -b 1/2")["instance"]["jobs"];
    assert_eq!([&jobs[0]["name"], &jobs[1]["name"]], ["j1", "j2"]);
}

#[test]
fn exported_games_have_the_same_solution_and_labels() {
    let rows = json!(["start at 0", "start at 1", "start at 2"]);
    let columns = json!(["release nothing", "release at 2", "release at 1"]);
    for file in ["game.csv", "game.nfg"] {
        let game = result(&format!("game {file}"));
        assert_eq!(game["value"]["exact"], "49/76", "{file}");
        // Each player has only one optimal strategy, so no change of solver can alter these.
        assert_eq!(
            fractions(&game["maximizer"]),
            ["9/19", "3/19", "7/19"],
            "{file}"
        );
        assert_eq!(
            fractions(&game["minimizer"]),
            ["9/19", "3/19", "7/19"],
            "{file}"
        );
        assert_eq!(game["row_labels"], rows, "{file}");
        assert_eq!(game["column_labels"], columns, "{file}");
    }
}

/// Only other programs read an `.lp` file. They need the same program under the same names.
#[test]
fn the_exported_linear_program_is_the_same() {
    fn words(program: &str) -> Vec<&str> {
        let statements = program.lines().filter(|line| !line.starts_with('\\'));
        statements.flat_map(str::split_whitespace).collect()
    }
    let released = stored("game.lp");
    for game in ["-k 3 -b 1/2", "game.csv", "game.nfg"] {
        let today = Run::of(&format!("game {game} --export out.lp")).written("out.lp");
        assert_eq!(words(&today), words(&released), "{game}");
    }
}

/// Only other programs read this table. They need each column in its place, with the same numbers.
#[test]
fn the_table_of_bounds_is_the_same() {
    // The last digits of `theorem4_lp` depend on the solver, and `tight_lp` promises only nine.
    compare_bounds("bounds.csv", 1e-12);
    compare_bounds("bounds-second.csv", 1e-9);
}

fn compare_bounds(file: &str, tolerance: f64) {
    fn cells(table: &str) -> Vec<Vec<&str>> {
        table.lines().map(|row| row.split(',').collect()).collect()
    }
    let released_text = stored(file);
    let todays_text = Run::of("bounds -k 2,3 -b 0.5,0.9 --csv out.csv").written("out.csv");
    let released = cells(&released_text);
    let today = cells(&todays_text);

    assert_eq!(today.len(), released.len());
    for (column, name) in released[0].iter().enumerate() {
        assert_eq!(today[0][column], *name);
        for row in 1..released.len() {
            let before: f64 = released[row][column].parse().unwrap();
            let after: f64 = today[row][column].parse().unwrap();
            assert!(
                (after - before).abs() < tolerance,
                "{name} was {before}, and is now {after}"
            );
        }
    }
}
