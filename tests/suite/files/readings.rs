//! Tables that have more than one ordinary reading, and the options that settle them.
//!
//! The values are worked out by hand: a 2 × 2 game without a saddle is worth
//! (ad − bc) / (a + d − b − c).

use serde_json::Value;

use crate::support::storybound;

struct Run {
    /// `None` if the file was refused.
    value: Option<String>,
    messages: String,
}

/// Runs `game` on a file of `tests/data/readers`, or on the text itself if it has several lines.
fn game(source: &str, flags: &str) -> Run {
    let mut command = storybound();
    command
        .args(["game", "--json"])
        .args(flags.split_whitespace());
    if source.contains('\n') {
        command.arg("-").write_stdin(source);
    } else {
        command.arg(format!("tests/data/readers/{source}"));
    }
    let output = command.output().unwrap();
    let messages = String::from_utf8(output.stderr).unwrap();
    let value = match output.status.code() {
        Some(0) => {
            let json: Value = serde_json::from_slice(&output.stdout).unwrap();
            Some(json["value"]["exact"].as_str().unwrap().to_string())
        }
        Some(2) => None,
        code => panic!("{source}: exit code {code:?}, {messages}"),
    };
    Run { value, messages }
}

const BOTH: &str = "give both --header and --labels";

#[test]
fn another_ordinary_reading_gets_a_warning_that_names_its_flag() {
    let doubts = [
        ("pairs.tsv", "the same sum", "--pairs"),
        ("3,3\t0,5\n5,0\t1,1\n", "every cell has one", "--pairs"),
        ("7,3;2,8\n4,6;6,4\n", "the same sum", "--pairs"),
        ("header-counts-from-1.csv", "row counts from 1", "--header"),
        ("move,10,20\nup,3,-1\ndown,-2,4\n", "'move'", "--header"),
        (
            "Ann\\Bob,l,r\n10,3,-1\n20,-2,4\n",
            "first column",
            "--labels",
        ),
        ("l,r\n10,3,-1\n20,-2,4\n", "first column", "--labels"),
        ("x,y\n1,5\n2,3\n", "column x", "--labels"),
        ("1,3,0\n#2,0,3\n", "was skipped", "--labels"),
        ("hash-row.csv", "read as a row", "--labels"),
        (",1,2\n1,3,0\n#2,0,3\n", "read as a row", "--labels"),
        ("row-minimum.csv", "'Row min'", "delete it"),
        (
            ",l,r\nu,3,-1\nd,-2,4\nCol max,3,4\n",
            "'Col max'",
            "delete it",
        ),
        ("3,-1,-1\n-2,4,-2\n", "minimum of each row", BOTH),
        ("3,-1\n-2,4\n3,4\n", "maximum of each column", BOTH),
        ("3,-1,-1\n-2,4,-2\n3,4,9\n", "maximum of each column", BOTH),
        ("3,-1,2\n-2,7,5\n", "sum of each row", BOTH),
        ("two-matrices.txt", "2 like parts", BOTH),
        ("i,j,u\n1,1,3\n1,2,-1\n2,1,-2\n2,2,4\n", "long format", BOTH),
        ("a,l,v\n0,3,2\n4,1,9\n", "an instance", BOTH),
    ];
    for (source, doubt, advice) in doubts {
        let Run { value, messages } = game(source, "");
        assert!(
            value.is_some() && messages.contains(doubt) && messages.contains(advice),
            "{source}: {messages}"
        );
    }
}

#[test]
fn a_likelier_reading_gets_a_refusal_that_names_its_flag() {
    let refusals = [
        ("long-format.csv", "", "long format"),
        (
            "row,col,payoff\n1,1,3\n1,2,-1\n2,1,-2\n2,2,4\n",
            "",
            "long format",
        ),
        ("7,-7\t2,-2\n4,-4\t6,-6\n", "", "--pairs"),
        ("(7, 3), (2, 8)\n(4, 6), (6, 4)\n", "", "--pairs"),
        ("(7,3);(2,8)\n(4,6);(6,4)\n", "", "--pairs"),
        ("0,1,2\n5,6,7\n8,9,4\n", "", "--header"),
        ("0,5\n1,7\n2,4\n", "", "--labels"),
        (",5,7\n9,3,-1\n4,-2,4\n", "", "--header"),
        ("1st,2\n3,-1\n-2,4\n", "", "--header"),
        ("5 7\nup 3 -1\ndown -2 4\n", "", "--header"),
        ("up,3,-1\n2,-2,4\n", "", "--labels"),
        (",a,b\nx,1,2\nTotal,1,2\n", "", BOTH),
        (
            ",l,r,min\nu,3,-1,-1\nd,-2,4,-2\nmax,3,4,\n",
            "",
            "maxima, minima",
        ),
        (
            "3,3\t0,5\n5,0\t1,1\n",
            "--pairs",
            "not zero-sum or constant-sum",
        ),
        ("3,-1\n-2,4\n", "--pairs", "drop --pairs"),
    ];
    for (source, flags, named) in refusals {
        let Run { value, messages } = game(source, flags);
        assert!(
            value.is_none() && messages.contains(named),
            "{source}: {messages}"
        );
    }
}

#[test]
fn the_flags_settle_each_doubt() {
    let settled = [
        ("pairs.tsv", "--pairs", "34/7"),
        ("(7, 3), (2, 8)\n(4, 6), (6, 4)\n", "--pairs", "34/7"),
        ("up (7, 3) (2, 8)\ndown (4, 6) (6, 4)\n", "--pairs", "34/7"),
        ("\"7,-7\",\"2,-2\"\n\"4,-4\",\"6,-6\"\n", "--pairs", "34/7"),
        ("[[(7, 3), (2, 8)],\n [(4, 6), (6, 4)]]", "--pairs", "34/7"),
        (
            "|l|r|\n|-|-|\n|7, 3|2, 8|\n|4, 6|6, 4|\n",
            "--pairs",
            "34/7",
        ),
        ("header-counts-from-1.csv", "--header yes", "1"),
        ("header-counts-from-1.csv", "--header no", "13/9"),
        ("Payoffs\n5,7\n3,-1\n-2,4\n", "--header yes", "1"),
        ("l,r\n3,-1\n-2,4\n", "--header yes", "1"),
        ("l,r\n3,-1\n-2,4\n", "--header no", "1"),
        (",5,7\n9,3,-1\n4,-2,4\n", "--header yes", "1"),
        (",5,7\n9,3,-1\n4,-2,4\n", "--labels yes", "1"),
        ("0,5,7\n9,3,-1\n4,-2,4\n", "--header yes --labels yes", "1"),
        ("hash-row.csv", "--labels yes", "3/2"),
        ("1,3,0\n#2,0,3\n", "--labels yes", "3/2"),
        ("id,b\n3,-1\n-2,4\n", "--labels no", "1"),
        ("0,5\n1,7\n2,4\n", "--labels no", "2"),
        ("3,-1,-1\n-2,4,-2\n", "--header no --labels no", "-1"),
    ];
    for (source, flags, expected) in settled {
        let Run { value, messages } = game(source, flags);
        assert_eq!(value.as_deref(), Some(expected), "{source}: {messages}");
        assert_eq!(messages, "", "{source}");
    }
    assert_eq!(game("hash-row.csv", "").value.unwrap(), "3/2");
}

#[test]
fn a_total_that_was_kept_is_still_pointed_out() {
    let run = game(",a,b\nx,1,2\nTotal,3,4\n", "--header yes --labels yes");
    assert_eq!(run.value.unwrap(), "3");
    assert!(run.messages.contains("'Total', was read as a move"));
}

#[test]
fn the_reading_stands_above_the_result() {
    let text = "My game\n# by hand\n\tl\tr\nup\t3\t-1\ndown\t-2\t4\n";
    let assert = storybound().args(["game", "-"]).write_stdin(text).assert();
    let printed = String::from_utf8_lossy(&assert.get_output().stdout);
    assert_eq!(
        printed.lines().next().unwrap(),
        "Read 2 × 2 payoffs between tabs; header: line 3; labels: column 1; skipped: lines 1, 2."
    );
}
