//! The binary: its JSON keys, exit codes and manners.

use std::fs;
use std::process::Stdio;

use serde_json::Value;

use crate::support::storybound;

fn json(line: &str) -> Value {
    let assert = storybound()
        .args(line.split(' '))
        .arg("--json")
        .assert()
        .success();
    serde_json::from_slice(&assert.get_output().stdout).unwrap()
}

#[test]
fn each_command_prints_its_promised_keys() {
    let promises: [(&str, &[&str]); 9] = [
        (
            "game -k 3 -b 1/2",
            &[
                "/method",
                "/value/exact",
                "/closed_form/approx",
                "/lower",
                "/upper",
                "/agrees",
                "/maximizer/2",
                "/minimizer/2",
            ],
        ),
        ("game -k 5000 -b 9e-1", &["/value/lower", "/value/upper"]),
        (
            "game examples/payoffs.csv",
            &[
                "/method",
                "/value/exact",
                "/lower",
                "/upper",
                "/maximizer/2",
                "/minimizer/2",
            ],
        ),
        (
            "bounds -k 2,3 -b 0.1:0.9:0.4",
            &[
                "/rows/5/k",
                "/rows/0/beta",
                "/rows/0/greedy",
                "/rows/0/a2",
                "/rows/0/theorem4",
                "/rows/0/theorem4_lp",
                "/rows/0/tight",
            ],
        ),
        (
            "run examples/stories.csv -b 0.9 -a a1 -a a2 --seed 1",
            &[
                "/opt/exact",
                "/preemptive/exact",
                "/algorithms/greedy/reward/exact",
                "/algorithms/a2/ratio/exact",
                "/algorithms/a2/sample",
            ],
        ),
        (
            "search -a delayed --against greedy -k 2 -b 0.9 --jobs 2",
            &[
                "/ratio/exact",
                "/exhaustive",
                "/witness/jobs/0/value",
                "/guarantee/ratio",
            ],
        ),
        (
            "conjecture -k 3 -b 1/2",
            &[
                "/guarantee/exact",
                "/ceiling/exact",
                "/basis",
                "/settled",
                "/rungs/1/releases",
                "/rungs/1/ceiling/exact",
            ],
        ),
        (
            "explore --lengths 1,3 -b 1/2 --family examples/family.json",
            &["/guarantee/exact", "/ceiling/exact", "/basis", "/settled"],
        ),
        (
            "verify reports/certificates/tight-k3.json",
            &["/valid", "/bound/exact", "/best_reply/exact"],
        ),
    ];
    for (line, keys) in promises {
        let document = json(line);
        keys.iter().for_each(|key| {
            assert!(
                document.pointer(key).is_some_and(|value| !value.is_null()),
                "{line}: {key}"
            )
        });
    }
}

#[test]
fn bad_input_gets_one_line_that_names_the_flag() {
    let faults = [
        ("game -k 3 -b 1", 2, "--beta"),
        ("game -k 3 -b -1/2", 2, "--beta"),
        ("game -k 3 -b nan", 2, "--beta"),
        ("game -k 3 -b 1e-999999999", 3, "--beta"),
        ("game -k 3 -b 0,5", 2, "has a comma"),
        ("bounds -k 3 -b 0,5", 2, "comma in '0,5'"),
        ("bounds -k 3 --beta=0,1:0,9:0,1", 2, "comma in"),
        ("simulate -k 3 -b 0.5 --load 0,5", 2, "comma in '0,5'"),
        (
            "design --lengths 2,3 -b 0.5 --seconds 0,5",
            2,
            "has a comma",
        ),
        ("game -k 1 -b 0.5", 2, "-k"),
        ("game -k -3 -b 0.5", 2, "-k"),
        ("game -k 99999999999999999999999 -b 0.5", 3, "-k"),
        ("game -k 20000 -b 0.5 --method lp", 3, "structured"),
        ("game -k 5000 -b 0.9 --exact", 3, "--exact"),
        ("game -k 3 -b 0.5 --export x.txt", 2, "--export"),
        (
            "game -k 14 -b 1e-300 --certificate unwritten.json",
            3,
            "--certificate",
        ),
        ("game -k 3", 2, "--beta"),
        ("bounds -k 3 -b 0.9:0.1:0.1", 2, "--beta"),
        ("bounds -k 3 -b 0.1:0.9:0", 2, "step"),
        ("bounds -k 3 -b 0.1:0.9:1e-30", 3, "--beta"),
        (
            "bounds -k 3 -b 0.5 --plot x.eps",
            2,
            "--plot: the file must end in .svg, .pdf or .png",
        ),
        ("bounds -k 3 -b 0.5 --csv missing/x.csv", 2, "missing/x.csv"),
        ("run missing.csv -b 0.5", 2, "missing.csv"),
        (
            "run examples/stories.csv -b 0.5 -k 4 -a a2",
            2,
            "line 2 (row 1), column length",
        ),
        ("search -a best -k 3 -b 0.5", 2, "--algorithm"),
        ("search -a a2 --lengths 2,3 -b 0.5", 2, "--lengths"),
        (
            "search -a greedy -k 3 -b 0.5 --jobs 12 --horizon 20",
            3,
            "--jobs",
        ),
        ("search -a greedy -k 3 -b 0.5 --shard 0/4", 2, "--shard"),
        ("conjecture -k 30 -b 0.5 --releases 9", 3, "--releases"),
        ("explore --lengths 0,3 -b 0.5", 2, "--lengths"),
        ("explore --lengths 2,99999999999 -b 0.5", 3, "--lengths"),
        ("explore --lengths 2,3 -b 0.5 --seconds -1", 2, "--seconds"),
        ("report --out Cargo.toml/inside", 2, "Cargo.toml/inside"),
    ];
    for (line, code, named) in faults {
        let assert = storybound()
            .args(line.split(' '))
            .assert()
            .code(code)
            .stdout("");
        let message = String::from_utf8_lossy(&assert.get_output().stderr);
        assert!(
            message.lines().count() == 1 && message.contains(named),
            "{line}: {message}"
        );
    }
}

fn warnings(line: &str, input: &str) -> String {
    let mut command = storybound();
    let assert = command.args(line.split(' ')).write_stdin(input).assert();
    String::from_utf8_lossy(&assert.success().get_output().stderr).into()
}

#[test]
fn only_a_doubtful_comma_gets_a_warning() {
    let line = "simulate -k 2 -b 1/2 --load 1 --runs 2 --values";
    assert!(warnings(&format!("{line} 1,000"), "").contains("comma in '1,000'"));
    for values in ["1,100", "0,5", "1,0.5,0"] {
        assert_eq!(warnings(&format!("{line} {values}"), ""), "");
    }
}

#[test]
fn run_warns_of_ignored_columns_and_of_unix_times() {
    let run = |input| warnings("run - -b 0.9 -a greedy --json", input);
    let ignored = "ignored 'session'; all jobs are for one viewer";
    assert!(run("session,arrival,duration,value\na,0,1,1\n").contains(ignored));
    assert!(run(r#"[{"session": "a", "release": 0, "length": 1, "value": 1}]"#).contains(ignored));
    assert!(run("arrival,length,value\n1700000000,1,1\n").contains("Unix time"));
    assert_eq!(run(",name,arrival,length,value\n0,a,0,1,1\n"), "");
}

#[test]
fn a_choice_is_read_in_any_case() {
    let local = json("search -a GREEDY -k 2 -b 1/2 --method LOCAL --climbs 1");
    assert_eq!(local["method"], "local");
    assert_eq!(json("game -k 2 -b 1/2 --method LP")["method"], "lp");
    let game = |answer| json(&format!("game examples/payoffs.csv --header {answer}"));
    assert_eq!(game("YES"), game("yes"));
}

#[test]
fn a_false_certificate_on_standard_input_exits_with_1() {
    let text = fs::read_to_string("reports/certificates/tight-k3.json")
        .unwrap()
        .replace("\"bound\": \"271/300\"", "\"bound\": \"0.9\"");
    let assert = storybound()
        .args(["verify", "-"])
        .write_stdin(text)
        .assert()
        .code(1);
    assert!(String::from_utf8_lossy(&assert.get_output().stdout).contains("271/300"));
}

#[test]
fn a_saved_witness_reproduces_its_ratio() {
    let folder = tempfile::tempdir().unwrap();
    for (name, beta) in [("w.csv", "0.9"), ("w.json", "1e-300")] {
        let path = folder.path().join(name).display().to_string();
        let found = json(&format!(
            "search -a fifo -k 3 -b {beta} --jobs 3 --horizon 3 --witness {path}"
        ));
        assert_eq!(
            json(&format!("run {path} -b {beta} -a fifo"))["algorithms"]["fifo"]["ratio"],
            found["witness_ratio"]
        );
    }
}

#[test]
fn plots_are_written_in_the_format_of_their_ending() {
    let folder = tempfile::tempdir().unwrap();
    let lines = [
        "bounds -k 3 -b 0.5",
        "bounds -k 2:9 -b 1e-300",
        "game -k 4 -b 0.9",
        "game examples/payoffs.csv",
        "run examples/stories.csv -b 0.9",
        "conjecture -k 2 -b 0.5",
        "explore --lengths 1,3 -b 0.5",
    ];
    for line in lines {
        for (name, signature) in [
            ("plot.svg", &b"<svg"[..]),
            ("plot.pdf", b"%PDF"),
            ("plot.PNG", b"\x89PNG"),
        ] {
            storybound()
                .args(line.split(' '))
                .arg("--plot")
                .arg(folder.path().join(name))
                .assert()
                .success();
            assert!(
                fs::read(folder.path().join(name))
                    .unwrap()
                    .starts_with(signature),
                "{line}"
            );
        }
    }
}

#[test]
fn exploring_again_keeps_the_better_certificate() {
    let folder = tempfile::tempdir().unwrap();
    let (stored, path) = (
        "certificates/lengths-2-3-beta-0.9.json",
        folder.path().join("best.json"),
    );
    fs::copy(stored, &path).unwrap();
    assert_eq!(
        json(&format!(
            "explore --lengths 2,3 -b 0.9 --seconds 0 --certificate {}",
            path.display()
        ))["separates"],
        true
    );
    assert_eq!(
        fs::read_to_string(path).unwrap(),
        fs::read_to_string(stored).unwrap().replace("\r\n", "\n")
    );
}

/// Each command in the README's table, with its task.
fn readme_commands() -> Vec<(String, String)> {
    let readme = fs::read_to_string("README.md").unwrap();
    let rows = readme.lines().skip_while(|row| !row.starts_with("| To |"));
    let mut task = "";
    let mut commands = Vec::new();
    for row in rows.skip(2).take_while(|row| row.starts_with('|')) {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        if !cells[1].is_empty() {
            task = cells[1];
        }
        commands.push((task.to_string(), cells[2].replace('`', "")));
    }
    commands
}

#[test]
fn the_help_groups_the_commands_as_the_readme_does() {
    let help = storybound().arg("--help").output().unwrap().stdout;
    let help = String::from_utf8(help).unwrap();
    let mut heading = "";
    let mut listed = Vec::new();
    for row in help.lines().take_while(|row| *row != "Options:") {
        if let Some(text) = row.strip_suffix(':') {
            heading = text;
        } else if let Some(entry) = row.strip_prefix("  ") {
            let (command, _) = entry.split_once(' ').unwrap();
            listed.push((heading.to_string(), command.to_string()));
        }
    }
    let mut expected = readme_commands();
    expected.extend(["completions", "help"].map(|it| ("Other commands".into(), it.into())));
    assert_eq!(listed, expected);
}

#[test]
fn every_help_has_an_example_and_completions_know_the_commands() {
    let printed = |arguments: &[&str]| {
        String::from_utf8(
            storybound()
                .args(arguments)
                .assert()
                .success()
                .get_output()
                .stdout
                .clone(),
        )
        .unwrap()
    };
    let completions = printed(&["completions", "bash"]);
    let commands = readme_commands();
    for command in commands.iter().map(|it| &*it.1).chain(["completions"]) {
        assert!(
            printed(&[command, "--help"]).contains(&format!("\n  storybound {command} "))
                && completions.contains(command)
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_storybound"));
    let mut child = command
        .args(["bounds", "-k", "2:20", "-b", "0.01:0.99:0.01"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

/// A limit on file size makes writes fail partway, as a full disk does.
#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_old_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("old.csv"), "precious").unwrap();
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" bounds -k 2:9 --csv old.csv";
    let assert = assert_cmd::Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_storybound")])
        .current_dir(&folder)
        .assert()
        .code(2);
    assert!(String::from_utf8_lossy(&assert.get_output().stderr).contains("cannot write old.csv"));
    assert_eq!(
        (
            fs::read_to_string(folder.path().join("old.csv"))
                .unwrap()
                .as_str(),
            fs::read_dir(&folder).unwrap().count()
        ),
        ("precious", 1)
    );
}
