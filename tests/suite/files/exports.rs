//! Whatever we export reads back the same, whatever its labels.

use itertools::Itertools;
use rand::Rng;
use storybound::matrix_game::MatrixGame;
use storybound::{Instance, Job, formats};

use crate::support::{number, seeded};

/// What a reader could take for a number, a separator, a comment, a summary or an escape.
const PIECES: [&str; 52] = [
    "0",
    "1",
    "2",
    "3",
    "-1",
    "1.5",
    "1,5",
    "1/2",
    "1e3",
    "nan",
    "#N/A",
    "$3",
    "(1, 2)",
    "(1",
    "2)",
    " ",
    "  ",
    "\t",
    "\n",
    "\u{a0}",
    "\u{1b}",
    "\u{feff}",
    ",",
    ", \"",
    ";",
    "|",
    "#",
    "\"",
    "'",
    "\\",
    "\\u{20}",
    "=",
    "@",
    "-",
    "---",
    "```",
    "[",
    "]",
    "a",
    "up",
    "é",
    "广",
    "Total",
    "Sum",
    "All",
    "min",
    "index",
    "Unnamed: 1",
    "arrival",
    "length",
    "value",
    "NFG 1",
];

fn any_label(random: &mut impl Rng) -> String {
    let pieces = [1, 1, 1, 2, 3, 8][random.random_range(0..6)];
    let piece = |_| PIECES[random.random_range(0..PIECES.len())];
    (0..pieces).map(piece).collect()
}

/// A game with these labels and small payoffs, by way of a Gambit file written here.
pub(super) fn game_with(rows: &[String], columns: &[String], random: &mut impl Rng) -> MatrixGame {
    let quoted = |label: &String| {
        let escaped = label.replace('\\', "\\\\").replace('"', "\\\"");
        format!("\"{escaped}\"")
    };
    let mut text = format!(
        "NFG 1 R \"\" {{ \"a\" \"b\" }} {{ {{ {} }} {{ {} }} }}\n",
        rows.iter().map(quoted).join(" "),
        columns.iter().map(quoted).join(" ")
    );
    for _ in 0..rows.len() * columns.len() {
        let payoff = number(["0", "1", "2", "-1.5", "1/3", "1.234"][random.random_range(0..6)]);
        text += &format!("{payoff} {} ", -&payoff);
    }
    let game = formats::parse_matrix(text.as_bytes()).unwrap().value;
    assert_eq!((game.row_labels(), game.column_labels()), (rows, columns));
    game
}

fn any_game(random: &mut impl Rng) -> MatrixGame {
    let height = random.random_range(1..5);
    let width = random.random_range(1..5);
    let rows = (0..height).map(|_| any_label(random)).collect_vec();
    let columns = (0..width).map(|_| any_label(random)).collect_vec();
    game_with(&rows, &columns, random)
}

#[test]
fn a_game_reads_back_the_same() {
    let mut random = seeded(21);
    for _ in 0..3_000 {
        let game = any_game(&mut random);
        for name in ["game.csv", "game.nfg"] {
            let text = formats::matrix_text(&game, name.as_ref()).unwrap();
            let parsed = formats::parse_matrix(text.as_bytes());
            let read = parsed.unwrap_or_else(|error| panic!("{text}\n{error}"));
            assert_eq!(read.value, game, "{text}");
        }
    }
}

#[test]
fn labels_with_bars_read_back_from_csv() {
    let bytes = std::fs::read("tests/data/readers/labels-with-bars.nfg").unwrap();
    let game = formats::parse_matrix(&bytes).unwrap().value;
    let text = formats::matrix_text(&game, "game.csv".as_ref()).unwrap();
    assert_eq!(formats::parse_matrix(text.as_bytes()).unwrap().value, game);
}

#[test]
fn exported_labels_follow_gambit_s_rules() {
    let mut random = seeded(22);
    for _ in 0..1_000 {
        let game = any_game(&mut random);
        let text = formats::matrix_text(&game, "game.nfg".as_ref()).unwrap();
        // For Gambit a quote ends a string unless a backslash stands just before it.
        let unquoted = text.replace("\\\"", "q");
        let strings = unquoted.split('"').skip(1).step_by(2).collect_vec();
        // The title, two players and a comment come on top of the moves.
        let moves = game.row_labels().len() + game.column_labels().len();
        assert_eq!(strings.len(), moves + 4, "{text}");
        for label in strings {
            assert!(label.chars().all(|c| (' '..='~').contains(&c)), "{label}");
            assert_eq!(label, label.split_whitespace().join(" "));
            assert!(!label.contains("\\\\"), "{label}");
        }
    }
}

#[test]
fn an_instance_reads_back_the_same() {
    let parts = |instance: &Instance| {
        let part = |job: &Job| (job.name().map(String::from), job.value().clone());
        instance.jobs().iter().map(part).collect_vec()
    };
    let mut random = seeded(23);
    for _ in 0..2_000 {
        let count = random.random_range(1..4);
        let job = |at: u64| {
            Job::new(at, 2, at + 1)
                .unwrap()
                .named(&any_label(&mut random))
        };
        let instance = Instance::new((0..count).map(job).collect()).unwrap();
        for name in ["jobs.csv", "jobs.json"] {
            let text = formats::instance_text(&instance, name.as_ref());
            let parsed = formats::parse_instance(text.as_bytes());
            let read = parsed.unwrap_or_else(|error| panic!("{text}\n{error}"));
            assert_eq!(parts(&read.value), parts(&instance), "{text}");
        }
    }
}
