//! Tables for LaTeX: true bounds, and labels that stay text.

use std::fs;
use std::process::Command;

use itertools::Itertools;
use storybound::ceilings::sweep::{self, Grid};
use storybound::ceilings::theorem4;
use storybound::{Rational, formats};

use super::exports::game_with;
use crate::support::{beta, number, power, seeded, storybound, tight};

fn sweep(ks: &str, betas: &str) -> sweep::Table {
    sweep::solve(&Grid::parse(ks, betas).unwrap(), &Default::default()).unwrap()
}

fn bounds_table(ks: &str, betas: &str) -> String {
    formats::bounds_latex(&sweep(ks, betas)).unwrap()
}

/// The cells of each row that begins with a number, as plain digits.
fn numbers_in(source: &str) -> Vec<Vec<String>> {
    let is_row = |line: &&str| line.starts_with('$') && !line.starts_with("$k$");
    let cells = |line: &str| {
        let plain = line
            .replace(r" \times 10^{", "e")
            .replace(['$', '}', '\\', ' '], "");
        plain.split('&').map(String::from).collect()
    };
    source.lines().filter(is_row).map(cells).collect()
}

#[test]
fn guarantees_round_down_and_ceilings_round_up_in_latex_and_in_text() {
    let table = sweep("2,3,7,40", "0.1,1/3,0.5,0.9,0.9999999");
    let in_latex = numbers_in(&formats::bounds_latex(&table).unwrap());
    assert_true_bounds(in_latex, "1.001e-6");
    let text = table.to_string();
    let lines = text.lines().skip(1).take_while(|line| !line.is_empty());
    let cells = |line: &str| line.split_whitespace().map(String::from).collect();
    assert_true_bounds(lines.map(cells).collect(), "2e-9");
}

fn assert_true_bounds(rows: Vec<Vec<String>>, most_slack: &str) {
    assert_eq!(rows.len(), 20);
    for row in rows {
        let k: u64 = row[0].parse().unwrap();
        let discount = number(&row[1]);
        let greedy = power(&discount, k - 1);
        let excess = power(&(Rational::ONE - &greedy), k)
            / power(&(Rational::ONE - power(&discount, k)), k - 1);
        let theorem4 = Rational::ONE / (Rational::ONE + excess);
        let a2 = Rational::ONE / Rational::from(k + 1);
        let tight = tight(k, &beta(&row[1]));
        let slacks = [
            greedy - number(&row[2]),
            a2 - number(&row[3]),
            number(&row[4]) - &theorem4,
            number(&row[5]) - &theorem4,
            &tight - number(&row[6]),
            number(&row[7]) - &tight,
        ];
        for slack in slacks {
            assert!(
                Rational::ZERO <= slack && slack <= number(most_slack),
                "{row:?}"
            );
        }
    }
}

#[test]
fn a_round_bound_is_printed_as_it_is() {
    let rows = numbers_in(&bounds_table("2", "0.9"));
    assert_eq!(
        rows[0][..5],
        ["2", "0.9", "0.900000", "0.333333", "0.950000"]
    );
}

#[test]
fn an_unknown_ending_is_refused_before_any_work() {
    for (line, endings) in [
        ("game missing.csv --export x.txt", ".csv, .nfg, .lp or .tex"),
        ("bounds -k 10000 -b 0.1:0.9:0.001 --latex x.txt", ".tex"),
    ] {
        let assert = storybound().args(line.split(' ')).assert().code(2);
        let message = String::from_utf8_lossy(&assert.get_output().stderr);
        assert!(message.contains(endings), "{message}");
    }
}

#[test]
fn labels_stay_text() {
    let rows = ["[1] 5% & a_b", r"\input{x}^~", "广"].map(String::from);
    let game = game_with(&rows, &["1e3".into()], &mut seeded(1));
    let source = formats::matrix_text(&game, "game.tex".as_ref()).unwrap();
    for start in [
        " & 1e3 ",
        r"{}[1] 5\% \& a\_b & ",
        r"\textbackslash{}input\{x\}\textasciicircum{}\textasciitilde{} & ",
        "{[U+5E7F]}",
    ] {
        assert!(
            source.lines().any(|line| line.starts_with(start)),
            "{source}"
        );
    }
}

/// A game whose labels hold every character up to the mathematical signs, and a few beyond.
fn table_of_all_characters() -> String {
    let blocks = [
        '\u{1}'..='\u{62f}',
        '\u{1d4f}'..='\u{1d62}',
        '\u{2000}'..='\u{230b}',
    ];
    let characters = blocks.into_iter().flatten().chain("广ⱼ🙂".chars());
    let characters = characters.filter(|c| *c != '\r').collect_vec();
    let mut rows = characters.chunks(16).map(String::from_iter).collect_vec();
    rows.extend(["*", "[3pt]", "(l)", "!` ?` -- ''", &"long".repeat(500)].map(String::from));
    let game = game_with(&rows, &["[β]".into()], &mut seeded(1));
    formats::matrix_text(&game, "game.tex".as_ref()).unwrap()
}

/// A game of the same payoffs throughout, whose columns have these labels.
fn table_with_columns(labels: &[String], payoff: &str) -> String {
    let payoffs = format!(",{payoff}").repeat(labels.len());
    let csv = format!(",{}\nNEW LONG JOB{payoffs}\n", labels.join(","));
    let game = formats::parse_matrix(csv.as_bytes()).unwrap().value;
    formats::matrix_text(&game, "game.tex".as_ref()).unwrap()
}

/// Compiles the body, and gives what pdflatex printed. Nothing may pass a margin.
fn compiled(class_options: &str, packages: &str, body: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let document = format!(
        "\\documentclass[{class_options}]{{article}}\\usepackage{{{packages}}}\n\
         \\begin{{document}}\n{body}\\typeout{{numbers taken: \\thetable.}}\\end{{document}}"
    );
    fs::write(folder.path().join("paper.tex"), document).unwrap();
    let output = Command::new("pdflatex")
        .args(["-interaction=nonstopmode", "-halt-on-error", "paper.tex"])
        .current_dir(&folder)
        .output()
        .unwrap();
    let log = String::from_utf8_lossy(&output.stdout);
    let fits = !log.contains("Overfull") && !log.contains("too large");
    assert!(output.status.success() && fits, "{log}");
    log.into()
}

#[test]
fn only_a_table_that_is_longer_than_a_page_is_a_longtable() {
    let short = bounds_table("2,3", "0.5,0.9");
    assert!(!short.contains("longtable"), "{short}");
    assert_eq!(short.matches(r"\begin{tabular}").count(), 1);
    assert!(bounds_table("2,3,5", "0.05:0.95:0.05").contains(r"\begin{longtable}"));
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_fits_every_table_on_the_page_and_numbers_none() {
    let wide = theorem4::matrix(20, &beta("0.9")).unwrap();
    let capitals = [
        "ALWAYS START FIRST",
        "WAIT ONE MORE STEP",
        "RANDOM WAIT MODE",
    ];
    let mut tables = vec![
        bounds_table("2,10,100000", "0.001,0.05:0.95:0.05"),
        formats::matrix_text(&wide, "game.tex".as_ref()).unwrap(),
        table_of_all_characters(),
        table_with_columns(&capitals.map(String::from), "1"),
    ];
    let letters = ('!'..='~').chain("βΩÆŒ—…∞≤".chars());
    for letter in letters.filter(|letter| !",\";|".contains(*letter)) {
        let label = |at| format!("x{}{at}", letter.to_string().repeat(8));
        tables.push(table_with_columns(&(0..12).map(label).collect_vec(), "1"));
    }
    for payoff in ["-1", "-1e-20", "-1/3"] {
        let labels = ('a'..='z').map(String::from).collect_vec();
        tables.push(table_with_columns(&labels, payoff));
    }
    let log = compiled("", "booktabs,longtable", &tables.concat());
    assert!(log.contains("numbers taken: 0."), "{log}");
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_sets_short_tables_in_floats_and_in_two_columns() {
    let small = theorem4::matrix(3, &beta("1/2")).unwrap();
    let narrow = formats::matrix_text(&small, "game.tex".as_ref()).unwrap();
    let float = |kind: &str, table: &str| {
        format!("\\begin{{{kind}}}\\caption{{Results}}\n{table}\\end{{{kind}}}\n")
    };
    let body = [
        narrow.clone(),
        float("table", &narrow),
        float("table*", &bounds_table("2,3", "0.5,0.9")),
        float("table*", &bounds_table("2,3,5", "0.05:0.65:0.05")),
    ];
    for options in ["twocolumn", "twocolumn,12pt", "onecolumn"] {
        let log = compiled(options, "booktabs", &body.concat());
        assert!(log.contains("numbers taken: 3."), "{log}");
    }
}
