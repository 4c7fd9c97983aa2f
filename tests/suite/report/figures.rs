//! What the figures show, read back from their SVG, and the files that they are written to.

use std::fs;

use itertools::Itertools;
use resvg::usvg::{self, roxmltree};
use storybound::ceilings::{sweep, theorem4};
use storybound::certificate::{Certificate, Claim};
use storybound::plot::Figure;
use storybound::{formats, run};

use crate::support::{beta, stored_document, storybound};

const OTHER_SCRIPTS: &str = "广告,0,3,2\nשלום,1,3,9\nإعلان,2,3,4";
const UNIX_TIMES: &str = "a,1700000000,3,2\nb,1700000001,1,9\nc,1700000002,3,4";

fn table(rows: &str) -> String {
    format!("name,arrival,length,value\n{rows}\n")
}

fn outcome(rows: &str) -> run::Outcome {
    let parsed = formats::parse_instance(table(rows).as_bytes()).unwrap();
    run::compare(&parsed.value, &beta("0.9"), &Default::default()).unwrap()
}

fn gantt(rows: &str) -> Figure {
    Figure::gantt(&outcome(rows)).unwrap()
}

fn bounds(ks: &str, betas: &str) -> Figure {
    let grid = sweep::Grid::parse(ks, betas).unwrap();
    Figure::bounds(&sweep::solve(&grid, &Default::default()).unwrap()).unwrap()
}

fn strategies(k: u64) -> Figure {
    let outcome = theorem4::solve(k, &beta("1/2"), &Default::default()).unwrap();
    Figure::theorem4(&outcome).unwrap()
}

fn samples() -> Vec<Figure> {
    let stored = fs::read("certificates/lengths-2-3-beta-0.97.json").unwrap();
    let certificate = Certificate::from_json(&stored).unwrap();
    vec![
        bounds("2,3,5,10", "0.05:0.95:0.05"),
        bounds("2:9", "1e-300"),
        bounds("3,4", "1e-10,2e-10"),
        bounds("3", "0.9999999999,0.99999999995"),
        strategies(3),
        strategies(1000),
        gantt(UNIX_TIMES),
        gantt(OTHER_SCRIPTS),
        gantt("Spring campaign A,0,3,2\nSpring campaign B,1700,3,9"),
        Figure::tree(&certificate),
    ]
}

/// Each piece of text, as usvg sets it in the built-in font.
fn texts(figure: &Figure) -> (usvg::Size, Vec<usvg::Text>) {
    fn collect(group: &usvg::Group, texts: &mut Vec<usvg::Text>) {
        for node in group.children() {
            match node {
                usvg::Node::Group(inner) => collect(inner, texts),
                usvg::Node::Text(text) => texts.push((**text).clone()),
                _ => {}
            }
        }
    }
    let mut options = usvg::Options::default();
    options
        .fontdb_mut()
        .load_font_data(dejavu::sans::regular().to_vec());
    let tree = usvg::Tree::from_str(&figure.svg().unwrap(), &options).unwrap();
    let mut texts = Vec::new();
    collect(tree.root(), &mut texts);
    (tree.size(), texts)
}

/// The box around the text's glyphs.
fn ink(text: &usvg::Text) -> usvg::Rect {
    let glyphs = text.flattened().bounding_box();
    glyphs.transform(text.abs_transform()).unwrap()
}

fn words(figure: &Figure) -> Vec<String> {
    let (_, texts) = texts(figure);
    texts
        .iter()
        .map(|text| text.chunks()[0].text().into())
        .collect()
}

/// An attribute of each element that has this colour, in the order drawn.
fn attributes(figure: &Figure, paint: &str, color: &str, name: &str) -> Vec<String> {
    let svg = figure.svg().unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let colored = document
        .descendants()
        .filter(|node| node.attribute(paint) == Some(color));
    colored
        .filter_map(|node| Some(node.attribute(name)?.into()))
        .collect()
}

#[test]
fn text_stays_inside_the_figure_and_off_other_text() {
    for figure in samples() {
        let (size, texts) = texts(&figure);
        assert!(texts.len() > 10);
        for text in &texts {
            let bounds = ink(text);
            let is_inside = bounds.left() >= 0.0
                && bounds.top() >= 0.0
                && bounds.right() <= size.width()
                && bounds.bottom() <= size.height();
            assert!(is_inside, "{}", text.chunks()[0].text());
            assert!(!text.chunks()[0].text().contains('^'));
        }
        for (one, other) in texts.iter().tuple_combinations() {
            let common = ink(one).intersect(&ink(other));
            assert!(
                common.is_none(),
                "{} and {}",
                one.chunks()[0].text(),
                other.chunks()[0].text()
            );
        }
    }
}

#[test]
fn a_pdf_is_a_small_vector_drawing_one_column_wide_and_always_the_same() {
    for figure in samples() {
        let pdf = figure.pdf().unwrap();
        assert!(pdf == figure.pdf().unwrap());
        assert!(pdf.len() < 40_000, "{} bytes", pdf.len());
        let text = String::from_utf8_lossy(&pdf);
        assert_eq!(text.matches("/FontFile2").count(), 1);
        // Opacities and groups would be listed in an order that changes from run to run.
        assert!(!text.contains("/ExtGState") && !text.contains("/Subtype /Image"));
        assert_eq!(text.matches("/Subtype /Form").count(), 1);
        let (_, page) = text.split_once("/MediaBox [0 0 ").unwrap();
        let points: f64 = page.split(' ').next().unwrap().parse().unwrap();
        assert!((points / 72.0 * 2.54 - 8.5).abs() < 0.05, "{points}");
    }
}

#[test]
fn a_png_prints_one_column_wide() {
    let bytes = strategies(3).png().unwrap();
    let reader = png::Decoder::new(&bytes[..]).read_info().unwrap();
    let resolution = reader.info().pixel_dims.unwrap();
    assert_eq!(resolution.unit, png::Unit::Meter);
    let metres = f64::from(reader.info().width) / f64::from(resolution.xppu);
    assert!((metres - 0.085).abs() < 1e-4, "{metres}");
}

#[test]
fn the_figure_of_a_false_claim_says_so_and_gives_the_proved_bound() {
    // They prove 7/12 and 5149/6000.
    for (name, false_bound, proved) in [
        ("renewal-k3", "0.123", "ceiling 0.583333334"),
        ("one-mode-2-3", "0.987", "guarantee 0.858166666"),
    ] {
        let mut document = stored_document(name);
        let text_of = |document: &serde_json::Value| {
            let claim = Claim::from_json(document.to_string().as_bytes()).unwrap();
            words(&Figure::claim(&claim)).join(" ")
        };
        let valid = text_of(&document);
        assert!(
            valid.contains(proved) && !valid.contains("false"),
            "{valid}"
        );
        document["bound"] = false_bound.into();
        let invalid = text_of(&document);
        assert!(invalid.contains(proved), "{invalid}");
        assert!(invalid.contains("false") && !invalid.contains(false_bound));
    }
    let stored = fs::read("tests/released/files/certificate-false.json").unwrap();
    let tree = Figure::tree(&Certificate::from_json(&stored).unwrap());
    assert!(words(&tree).join(" ").contains("claim is false"));
}

#[test]
fn the_heights_of_bars_are_the_probabilities() {
    let heights = |color| -> Vec<f64> {
        let heights = attributes(&strategies(3), "fill", color, "height");
        heights
            .iter()
            .map(|height| height.parse().unwrap())
            .collect()
    };
    let starts = heights("#0072B2");
    let total: f64 = starts.iter().sum();
    // Against no release the starts earn 1, β and β², so these give the value 49/76.
    let expected = [9.0 / 19.0, 3.0 / 19.0, 7.0 / 19.0];
    assert_eq!(starts.len(), 3);
    for (height, probability) in starts.iter().zip(expected) {
        assert!((height / total - probability).abs() < 0.005, "{starts:?}");
    }
    assert_eq!(heights("#D55E00"), starts.into_iter().rev().collect_vec());
}

#[test]
fn every_curve_crosses_the_chart_at_a_tiny_beta() {
    let figure = bounds("3", "1e-10,2e-10");
    for color in ["#0072B2", "#009E73", "#E69F00", "#CC79A7"] {
        let mut dashes = attributes(&figure, "stroke", color, "points");
        // The sample in the legend has at most six dashes. The frame is about 1,400 wide.
        dashes.truncate(dashes.len().saturating_sub(6).max(1));
        let points = dashes.iter().flat_map(|dash| dash.split_whitespace());
        let places = points.map(|point| point.split(',').next().unwrap().parse::<i32>().unwrap());
        let (left, right) = places.minmax().into_option().unwrap();
        assert!(right - left > 800, "{color}");
    }
    let ticks = words(&figure)
        .into_iter()
        .filter(|word| word.ends_with("×10⁻¹⁰"));
    assert!(ticks.count() >= 2);
}

#[test]
fn right_to_left_names_begin_on_the_right_and_arabic_letters_join() {
    let (_, texts) = texts(&gantt("שלום!,0,3,2\nببب,1,3,9"));
    let glyphs_of = |name: &str| {
        let text = texts
            .iter()
            .find(|text| text.chunks()[0].text().contains(name));
        let glyphs = text.unwrap().layouted()[0].positioned_glyphs.iter();
        let visible = glyphs.filter(|glyph| !glyph.text.is_empty() && name.contains(&glyph.text));
        visible
            .sorted_by(|a, b| a.transform().tx.total_cmp(&b.transform().tx))
            .collect_vec()
    };
    let from_the_left = glyphs_of("שלום!").iter().map(|glyph| &glyph.text).join("");
    assert_eq!(from_the_left, "שלום!".chars().rev().collect::<String>());
    // One letter takes three forms: at the start, in the middle and at the end.
    assert_eq!(
        glyphs_of("ببب")
            .iter()
            .map(|glyph| glyph.id)
            .unique()
            .count(),
        3
    );
}

#[test]
fn a_name_that_the_font_lacks_gives_way_to_its_number_with_a_warning() {
    let named = gantt(OTHER_SCRIPTS);
    let numbered = gantt(&OTHER_SCRIPTS.replace("广告", "j1"));
    assert!(named.pdf().unwrap() == numbered.pdf().unwrap());
    assert!(named.png().unwrap() == numbered.png().unwrap());
    assert!(named.svg().unwrap().contains("广告"));
    assert!(numbered.warnings().is_empty());

    let folder = tempfile::tempdir().unwrap();
    let assert = storybound()
        .args(["run", "-", "-b", "0.9", "--plot"])
        .arg(folder.path().join("plot.pdf"))
        .write_stdin(table(OTHER_SCRIPTS))
        .assert()
        .success();
    let stderr = String::from_utf8_lossy(&assert.get_output().stderr);
    assert_eq!(stderr, format!("warning: {}\n", named.warnings()[0]));
    assert!(stderr.contains("'广告'") && stderr.contains("job numbers"));
}

#[test]
fn unix_times_count_from_the_first_arrival_and_their_rewards_are_explained() {
    let words = words(&gantt(UNIX_TIMES));
    assert!(
        words
            .iter()
            .any(|word| word.starts_with("time since 1700000000"))
    );
    assert!(
        outcome(UNIX_TIMES)
            .to_string()
            .contains("subtract 1700000000 from every arrival")
    );
    assert!(!outcome("a,0,3,2").to_string().contains("subtract"));
    assert!(!outcome("a,2000,3,2").to_string().contains("subtract"));
}

#[test]
fn long_names_can_be_told_apart() {
    let differ_at_the_end = "Spring campaign A,0,3,2\nSpring campaign B,1,3,9";
    let text = outcome(differ_at_the_end).to_string();
    assert!(
        text.contains("[Spring…n A") && text.contains("[Spring…n B"),
        "{text}"
    );
    assert!(text.contains("Spring…n B  is Spring campaign B"), "{text}");
    let text = outcome("Spring 2024 campaign,0,3,2\nSpring 2025 campaign,1,3,9").to_string();
    assert!(
        text.contains("[j1") && text.contains("j2  is Spring 2025 campaign"),
        "{text}"
    );

    let words = words(&gantt(differ_at_the_end));
    for (number, name) in [("j1", "Spring campaign A"), ("j2", "Spring campaign B")] {
        assert!(words.contains(&number.into()) && words.contains(&name.into()));
    }
    assert!(!words.iter().any(|word| word.contains('…')));
}
