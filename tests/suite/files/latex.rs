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

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_fits_every_table_on_the_page() {
    let wide = theorem4::matrix(20, &beta("0.9")).unwrap();
    let tables = [
        bounds_table("2,10,100000", "0.001,0.05:0.95:0.05"),
        formats::matrix_text(&wide, "game.tex".as_ref()).unwrap(),
        table_of_all_characters(),
    ];
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("tables.tex"), tables.concat()).unwrap();
    let document = r"\documentclass{article}\usepackage{booktabs,longtable}
        \begin{document}\input{tables}\end{document}";
    fs::write(folder.path().join("paper.tex"), document).unwrap();
    let output = Command::new("pdflatex")
        .args(["-interaction=nonstopmode", "-halt-on-error", "paper.tex"])
        .current_dir(&folder)
        .output()
        .unwrap();
    let log = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() && !log.contains("Overfull"),
        "{log}"
    );
}
