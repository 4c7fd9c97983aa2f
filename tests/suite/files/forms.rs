//! Matrices and jobs as other programs print them.

use std::fs;

use storybound::formats;

use super::{jobs, payoffs};
use crate::support::number;

fn fixture(name: &str) -> String {
    fs::read_to_string(format!("tests/data/readers/{name}")).unwrap()
}

#[test]
fn every_printed_form_of_a_matrix_reads_the_same_without_a_warning() {
    let forms = [
        &fixture("nested.json"),
        &fixture("matlab.txt"),
        &fixture("matrix.md"),
        "[\n  [\"3\", \"-1\"],\n  [\"-4/2\", \"4\"],\n]\n",
        "[[ 3. -1.]\n [-2.\n   4.]]",
        "array([[ 3, -1],\n       [-2,  4]], shape=(2, 2), dtype=int32)",
        "A = np.array([[3, -1],  # up\n [-2, 4]])",
        "[[Fraction(6, 2), np.int64(-1)], [np.float64(-2.0), Decimal('4')]]",
        "((3, -1), (-2, 4))",
        "[3, -1]\n[-2, 4]\n",
        "[3, -1], [-2, 4]",
        "A = [3, -1\n     -2, 4];\n",
        "[\n3 -1;\n-2 4;\n]",
        "A =\n\n     3    -1\n    -2     4\n",
        "Out[3]:\narray([[ 3, -1],\n       [-2,  4]])",
        "Out[1]= {{3, -1}, {-2, 0.4*^1}}",
        "```python\n[[3, -1], [-2, 4]]\n```\n",
        "```\n3,-1\n-2,4\n```",
        "| 5 | 7 |\n|---|---|\n| 3 | -1 |\n| -2 | 4 |\n",
        "|    |   0 |   1 |\n|---:|----:|----:|\n|  0 |   3 |  -1 |\n|  1 |  -2 |   4 |\n",
        "move | a 1 2 | b\n:-: | - | -\nup | 3 | -1\ndown | -2 | 4\n",
        "+----+----+\n|  3 | -1 |\n+----+----+\n| -2 |  4 |\n+----+----+\n",
        "++ --\n3 -1\n-2 4\n",
        ",\"(2,0)\",\"(1,1)\"\n\"(3,0)\",3,-1\n\"(2,1)\",-2,4\n",
        "[draft] a game\n3,-1\n-2,4\n",
    ];
    let expected = [["3", "-1"].map(number), ["-2", "4"].map(number)];
    for text in forms {
        let read = payoffs(text.as_bytes()).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(read, expected, "{text}");
        let warnings = formats::parse_matrix(text.as_bytes()).unwrap().warnings;
        assert!(warnings.is_empty(), "{text}: {warnings:?}");
    }
}

#[test]
fn a_markdown_table_keeps_its_header() {
    let parsed = formats::parse_matrix(fixture("matrix.md").as_bytes()).unwrap();
    assert_eq!(parsed.value.column_labels(), ["left", "right"]);
    assert_eq!(parsed.value.row_labels(), ["up", "down"]);
}

#[test]
fn a_list_that_counts_is_payoffs() {
    let parsed = formats::parse_matrix(b"[[0, 1, 2], [1, 5, 6], [2, 7, 9]]").unwrap();
    assert_eq!(parsed.value.payoff(0, 2), Some(&number("2")));
    assert!(parsed.warnings.is_empty());
}

#[test]
fn text_around_a_code_block_is_left_out_with_a_warning() {
    let text = "Here are 2 rows:\n```csv\n3,-1\n-2,4\n```\n5,6\n";
    let parsed = formats::parse_matrix(text.as_bytes()).unwrap();
    assert_eq!(parsed.value.row_labels().len(), 2);
    assert_eq!(
        parsed.warnings,
        ["only the code block that begins on line 2 was read"]
    );
}

#[test]
fn a_matrix_that_is_not_read_is_named_for_what_it_is() {
    let deep = "[".repeat(100_000);
    let forms = [
        (
            "\\begin{pmatrix}\n3 & -1 \\\\\n-2 & 4\n\\end{pmatrix}",
            "LaTeX",
        ),
        (
            "     [,1] [,2]\n[1,]    3   -1\n[2,]   -2    4\n",
            "R's console",
        ),
        (r#"{"l":{"u":3,"d":-2},"r":{"u":-1,"d":4}}"#, "JSON object"),
        (r#"[{"l":3,"r":-1},{"l":-2,"r":4}]"#, "JSON object"),
        ("[[1 2 ... 8 9]\n [1 2 ... 8 9]]", "left out"),
        ("[[3, -1], [-2, 4]", "do not match"),
        ("[[3, -1], [-2]]", "row 2: it has 1 cells"),
        ("[[3, , -1], [-2, 4]]", "an entry is missing"),
        ("[[3, sqrt(2)], [-2, 4]]", "formula"),
        ("[1,5 2,5; 3,5 4,5]", "mixes separators"),
        (
            "[[1, 2, 3], [4, 5, 6]]\n\n[[1, 2, 3], [4, 5, 6]]",
            "one matrix",
        ),
        ("```\n1\n```\n```\n2\n```", "second code block"),
        ("My game\n[[3, -1], [-2, 4]]", "list alone"),
        (&deep, "nested too deeply"),
    ];
    for (text, named) in forms {
        let error = payoffs(text.as_bytes()).unwrap_err();
        assert!(
            error.exit_code() == 2 && error.to_string().contains(named),
            "{named}: {error}"
        );
    }
}

#[test]
fn every_usual_form_of_two_jobs_reads_the_same() {
    let forms = [
        &fixture("jobs.md"),
        &fixture("paper-symbols.csv"),
        "$a_i$,$\\ell_i$,$v_i$\n0,3,2\n1,1,9\n",
        "r_j;p_j;w_j\n0;3;2\n1;1;9\n",
        "Job,Arrival Time (s),Duration,Weight\na,0,3,2\nl,1,1,9\n",
        "Release Date  Processing Time  Weight\n0  3  2\n1  1  9\n",
        "   Arrival Time  Length  Value\n0  0  3  2\n1  1  1  9\n",
        "weight,value,release,arrival,length\n7,2,5,0,3\n7,9,5,1,1\n",
        "```csv\narrival,length,value\n0,3,2\n1,1,9\n```\n",
        "{\"arrival\":0,\"length\":3,\"value\":2}\n\n{\"arrival\":1,\"length\":1,\"value\":9}\n",
        r#"[{"release":0,"duration":3,"weight":2},{"a_i":1,"l_i":1,"value":9,"weight":7}]"#,
    ];
    for text in forms {
        let read = jobs(text.as_bytes()).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(read, [(0, 3, number("2")), (1, 1, number("9"))], "{text}");
    }
    let one_line = br#"{"arrival": 0, "length": 3, "value": 2}"#;
    assert_eq!(jobs(one_line).unwrap(), [(0, 3, number("2"))]);
}

#[test]
fn jobs_that_are_not_read_are_never_said_to_lack_the_header_that_they_have() {
    let forms = [
        (
            "when,span,gain\n0,3,2\n",
            "'when,span,gain' names no column",
        ),
        ("when,span,gain\n", "'when,span,gain' names no column"),
        ("job,when,span,gain\na,0,3,2\n", "'job,when,span,gain'"),
        (",0,1,2\n0,0,3,2\n", "names no column"),
        ("release,a,length,value\n0,0,3,2\n", "as 'release' and 'a'"),
        ("x & y & z \\\\\n0 & 3 & 2 \\\\\n", "LaTeX"),
        ("[[0, 3, 2], [1, 1, 9]]", "nested list"),
        (
            r#"{"arrival":{"0":0},"length":{"0":3},"value":{"0":2}}"#,
            "pandas",
        ),
        (
            "{\"arrival\":0,\"length\":3,\"value\":2}\n{\"arrival\":1",
            "line 2",
        ),
    ];
    for (text, named) in forms {
        let message = jobs(text.as_bytes()).unwrap_err().to_string();
        assert!(
            message.contains(named) && !message.contains("no header"),
            "{text}: {message}"
        );
    }
}
