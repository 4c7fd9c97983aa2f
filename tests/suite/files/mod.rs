//! Files as people save them.

mod exports;
mod forms;
mod latex;
mod pasted;
mod readings;

use itertools::Itertools;
use rand::Rng;
use storybound::certificate::Certificate;
use storybound::games::{Family, theorem4};
use storybound::plot::Figure;
use storybound::{Rational, formats, run};

use crate::support::*;

const INSTANCE: &str = "name,arrival,length,value\ncafé,0,3,2.5\nb c,1,1,1000\n";
const MATRIX: &str = "3,-1.5,4\n-2,1,2\n";

fn jobs(bytes: &[u8]) -> storybound::Result<Vec<(u64, u64, Rational)>> {
    Ok(formats::parse_instance(bytes)?
        .value
        .jobs()
        .iter()
        .map(|job| (job.arrival(), job.length(), job.value().clone()))
        .collect())
}

fn payoffs(bytes: &[u8]) -> storybound::Result<Vec<Vec<Rational>>> {
    let game = formats::parse_matrix(bytes)?.value;
    Ok((0..game.row_labels().len())
        .map(|row| {
            (0..)
                .map_while(|column| game.payoff(row, column).cloned())
                .collect()
        })
        .collect())
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect_vec();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let windows = encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.into(),
        text.replace('\n', "\r").into(),
        windows,
    ]
}

#[test]
fn every_encoding_reads_the_same() {
    let json = r#"{"jobs": [{"name": "café", "arrival": 0, "length": 3, "value": 2.5}]}"#;
    for bytes in [encodings(INSTANCE), encodings(json)].concat() {
        let job = formats::parse_instance(&bytes).unwrap().value.jobs()[0].clone();
        assert_eq!(job.name(), Some("café"));
        assert_eq!(job.value(), &number("5/2"));
    }
    assert!(
        encodings(MATRIX)
            .iter()
            .all(|bytes| payoffs(bytes).unwrap() == payoffs(MATRIX.as_bytes()).unwrap())
    );
    let certificate = theorem4::certificate(3, &beta("1/2")).unwrap();
    assert!(
        encodings(&certificate.to_json())
            .iter()
            .all(|bytes| Certificate::from_json(bytes).unwrap() == certificate)
    );
}

#[test]
fn every_layout_of_an_instance_reads_the_same() {
    let layouts = [
        "sep=;\nArrival;Length;Value\n0;3;2,5\n1;1;1000\n",
        " VALUE \tlength\tArrival\n5/2\t3.0\t0\n1e3\t1\t1.0\n",
        "arrival length value\n   0      3    2.5\n   1      1   1000\n",
        "name   arrival  length  value\nad 1   0        3       2.5\n\
         b c    1        1       1000\n",
        "   arrival  length   value\n0        0       3     2.5\n1        1       1  1000.0\n",
        "# arrival,length,value\n0.0e+00 3.0e+00 2.5e+00\n1.0e+00 1.0e+00 1.0e+03\n",
        ",arrival,length,value\n0,0,3,2.5\n1,1,1,1000\n",
        "Stories, week 12\n# columns: arrival, length, value\n\narrival,length,value,\n\
         ,,,\n0,3,\"2,5\",\n# a note\n1,1,1000,\n\n",
        "name, arrival, length, value, note\n\"a, \"\"b\"\"\", 0, 3, 2.5, \"x, y\"\n\
         #1, 1, 1, +1000\n",
        r#"// saved by hand
[{"Arrival": "0", "length": 3.0, "value": "5/2"},
 {"arrival": 1, " length ": 1, "value": 1e3, "name": null}]"#,
    ];
    for text in layouts {
        assert_eq!(
            jobs(text.as_bytes()).unwrap(),
            [(0, 3, number("5/2")), (1, 1, number("1000"))],
            "{text}"
        );
    }
}

#[test]
fn every_layout_of_a_matrix_reads_the_same() {
    let layouts = [
        "3;−1,5;4\n−2;1;2\n",
        "3\t-3/2\t4e0\n-2\t1\t2.0",
        "  3  -1,5  4\n -2     1  2\n",
        "A game of 2 by 3\n\n# rows maximise\n3, -1.5, 4,\n,,,\n-2, 1, 2,\n",
        "l,m,r\n3,-1.5,4\n-2,1,2\n",
        "up,3,-1.5,4\ndown,-2,1,2\n",
        "Payoffs, 2026\nmove,l,m,r\nrow 1,3,-1.5,4\nrow 2,-2,1,2\n",
        ",0,1,2\n0,3,-1.5,4\n1,-2,1,2\n",
        "Unnamed: 0,a,b,c\n0,3,-1.5,4\n1,-2,1,2\n",
        "   0    1  2\n0  3 -1.5  4\n1 -2  1.0  2\n",
        "\"a\" \"b\" \"c\"\n\"1\" 3 -1.5 4\n\"2\" -2 1 2\n",
        ",column 1,column 2,column 3\nrow 1,3,-1.5,4\nrow 2,-2,1,2\n",
        ",Unnamed: 0,a,b,c\n0,0,3,-1.5,4\n1,1,-2,1,2\n",
        "\"X\",a,b,c\n1,3,-1.5,4\n2,-2,1,2\n",
        ",,\n,3,-1.5,4\n,-2,1,2\n",
    ];
    for text in layouts {
        assert_eq!(
            payoffs(text.as_bytes()).unwrap(),
            [["3", "-3/2", "4"].map(number), ["-2", "1", "2"].map(number)],
            "{text}"
        );
    }
}

#[test]
fn a_bad_or_ambiguous_instance_is_named_by_line_and_column() {
    let faults = [
        ("0,3,1\n\n-1,3,1", "line 4 (row 2), column arrival"),
        ("0.5,3,1", "line 2 (row 1), column arrival"),
        ("0,0,1", "column length"),
        ("0,3,-1", "column value"),
        ("0,3,inf", "column value"),
        ("0,3", "column value: the cell is empty"),
        ("0,3,2,5", "4 cells"),
        ("0,3,\"1,234\"", "ambiguous"),
        ("0,3,\"1\n1,1,1", "line 2: a quote"),
        (
            "0,3,1\n0,3,1,TOTAL",
            "line 3: this looks like a row of totals",
        ),
        ("0,3,0", "no job has a positive value"),
    ];
    let headers = [
        ("arrival,length\n0,3", "no column value"),
        ("0,3,1", "no header"),
        ("arrival;length;value\n0;3;1.234", "ambiguous"),
        ("arrival,value,length,Value\n0,1,1,2", "twice"),
    ];
    let with_header = |(rows, named)| (format!("arrival,length,value\r\n{rows}"), named);
    let mut files = faults.map(with_header).to_vec();
    files.extend(headers.map(|(text, named)| (text.into(), named)));
    for (text, named) in files {
        let error = jobs(text.as_bytes()).unwrap_err();
        assert!(
            error.exit_code() == 2 && error.to_string().contains(named),
            "{text}: {error}"
        );
    }
}

#[test]
fn a_slip_in_a_matrix_is_never_taken_for_a_label() {
    let faults = [
        ("1,2x,3\n4,5,6", "line 1, column 2"),
        ("1O,2\n3,4", "line 1, column 1"),
        ("nan,nan\n3,4", "line 1, column 1"),
        ("1,2\n3", "line 2"),
        ("1,,3\n4,5,6", "line 1, column 2"),
        (",2,3\n4,5,6\n7,8,9", "line 1"),
        (",a,b,c\nx,about 1,2,3\ny,4,5,6", "line 2, column 2"),
        (",a,b\nx,(1),(2)\ny,4,5", "line 2, column 2"),
        (",a,b\nx,1,2\nTotal,1,2", "totals"),
        ("a,b,Sum\n1,2,3", "totals"),
        ("$3,1\n$2,4", "line 1, column 1"),
        (",C,D\nC,\"3,3\",\"0,5\"\nD,\"5,0\",\"1,1\"", "one player"),
        (",a,All\nx,1,1\nAll,1,1", "totals"),
        (INSTANCE, "not a game"),
        ("x,2,3\n4,5,6", "line 1, column 1"),
        ("0,1,2\n5,6,7\n8,9,4", "could be an index"),
    ];
    for (text, named) in faults {
        let error = payoffs(text.as_bytes()).unwrap_err();
        assert!(
            error.exit_code() == 2 && error.to_string().contains(named),
            "{text}: {error}"
        );
    }
}

#[test]
fn names_stay_text() {
    let text = "name,arrival,length,value\n=cmd(),0,3,1\n<b>&\x1b[31m,1,1,2\n";
    let instance = formats::parse_instance(text.as_bytes()).unwrap().value;
    let outcome = run::compare(&instance, &beta("1/2"), &run::Options::default()).unwrap();
    let svg = Figure::gantt(&outcome).unwrap().svg().unwrap();
    let csv = formats::instance_text(&instance, "out.csv".as_ref());
    assert!(svg.contains("&lt;b&gt;&amp;") && !svg.contains("<b>") && csv.contains("\n'=cmd()"));
    assert!(
        [svg, csv, outcome.to_string()]
            .iter()
            .all(|output| !output.contains('\x1b'))
    );
    let game = formats::parse_matrix(b",@a,-b\n+x,1,-2\ny,-3,4\n")
        .unwrap()
        .value;
    assert_eq!(
        formats::matrix_text(&game, "out.csv".as_ref()).unwrap(),
        ",'@a,'-b\n'+x,1,-2\ny,-3,4\n"
    );
}

/// The text after a few insertions, replacements and deletions.
fn mutated(text: &str, random: &mut impl Rng) -> Vec<u8> {
    let pieces = "\"~,~;~\n~\t~  ~#~-~/0~e999~99999999999999999999~\
        {~}~[~]~(~)~|~\\~é~−~0~.~\u{feff}";
    let pieces = pieces.split('~').collect_vec();
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..random.random_range(1..5) {
        let start = random.random_range(0..=bytes.len());
        let most_removed = [1, 3, 40][start % 3];
        let end = bytes
            .len()
            .min(start + random.random_range(0..most_removed));
        let inserted = match random.random_range(0..10) {
            0 => vec![random.random()],
            1 => Vec::new(),
            _ => pieces[random.random_range(0..pieces.len())].into(),
        };
        bytes.splice(start..end, inserted);
    }
    bytes
}

#[test]
fn no_mutated_file_panics_a_parser() {
    let certificate = theorem4::certificate(3, &beta("1/2")).unwrap().to_json();
    let game = theorem4::matrix(3, &beta("1/2")).unwrap();
    let [nfg, csv] =
        ["a.nfg", "a.csv"].map(|name| formats::matrix_text(&game, name.as_ref()).unwrap());
    let samples = [
        INSTANCE,
        MATRIX,
        &certificate,
        &nfg,
        &csv,
        r#"{"jobs": [{"arrival": 0, "length": 3, "value": "5/2"}]}"#,
        "{\"a\": 0, \"l\": 3, \"v\": 2}\n{\"a\": 1, \"l\": 1, \"v\": 9}\n",
        "A = array([[3, Fraction(1, 2)],\n ['-2', 4]], dtype=object)",
        "```\n| | l | r |\n|-|-|-|\n| up | 7,3 | 2,8 |\n| #2 | 4,6 | 6,4 |\n```",
    ];
    let mut random = seeded(13);
    let mut accepted = 0;
    for sample in samples.into_iter().cycle().take(9_000) {
        let bytes = mutated(sample, &mut random);
        let verified = Certificate::from_json(&bytes).and_then(|certificate| certificate.verify());
        for error in [
            jobs(&bytes).err(),
            payoffs(&bytes).err(),
            Family::from_json(&bytes).err(),
            verified.err(),
        ] {
            accepted += usize::from(error.is_none());
            assert!(
                error.is_none_or(|error| (2..=3).contains(&error.exit_code())
                    && !error.to_string().contains('\n'))
            );
        }
    }
    assert!(
        accepted > 500,
        "the mutations should leave some files readable"
    );
}

#[test]
fn deep_nesting_is_harmless() {
    let deep = format!(
        "{{\"note\": {}{}, \"jobs\": [{{\"arrival\": 0, \"length\": 1, \"value\": 1}}]}}",
        "[".repeat(1_000_000),
        "]".repeat(1_000_000)
    );
    assert_eq!(jobs(deep.as_bytes()).unwrap().len(), 1);
}

#[test]
fn vast_tables_are_refused_before_they_are_split() {
    for (text, named) in [
        (",".repeat(9 << 20), "longer than the limit"),
        ("1\n".repeat(20_000), "limit of 10000 rows"),
    ] {
        let error = payoffs(text.as_bytes()).unwrap_err();
        assert!(
            error.exit_code() == 3 && error.to_string().contains(named),
            "{error}"
        );
    }
}

#[test]
fn each_doubtful_reading_of_a_table_is_warned_of() {
    let matrices = [
        ("up,1,5\n#down,3,4\n", "line 2 begins with #"),
        ("0,5,6\n1,7,8\n", "first column counts from 0"),
        ("0,1\n5,6\n7,8\n", "first row counts from 0"),
        ("1,5\n2,7\n3,4\n", "first column counts from 1"),
        ("Game,of,2026,again\n5,6\n7,9\n", "skipped as a title"),
        ("a 1  5  6\nb 2  7  9\n", "after a single space"),
    ];
    for (text, named) in matrices {
        let warnings = formats::parse_matrix(text.as_bytes()).unwrap().warnings;
        assert!(
            warnings.len() == 1 && warnings[0].contains(named),
            "{text}: {warnings:?}"
        );
    }
    let instances: [(&[u8], &str); 4] = [
        (
            b"arrival time length value\n0 5 3 2\n",
            "read as one heading",
        ),
        (
            b"name,arrival,length,value\n#1,0,3,2\n",
            "line 2 begins with #",
        ),
        (
            b"0,1,1\narrival,length,value\n0,3,2\n",
            "line 1 is above the header",
        ),
        (
            b"name,arrival,length,value\ncaf\xe9,0,3,2\n",
            "Windows-1252",
        ),
    ];
    for (bytes, named) in instances {
        let warnings = formats::parse_instance(bytes).unwrap().warnings;
        assert!(
            warnings.len() == 1 && warnings[0].contains(named),
            "{named}: {warnings:?}"
        );
    }
    assert!(
        formats::parse_matrix(MATRIX.as_bytes())
            .unwrap()
            .warnings
            .is_empty()
    );
    assert!(
        formats::parse_instance(INSTANCE.as_bytes())
            .unwrap()
            .warnings
            .is_empty()
    );
}
