//! The options of `bounds --plot`, read back from the SVG.

use std::fs;

use itertools::Itertools;
use resvg::usvg::roxmltree::Document;

use crate::support::storybound;

const BLUE: &str = "#0072B2";
const GREEN: &str = "#009E73";
const ORANGE: &str = "#E69F00";
const SHADE: &str = "#E8E8E8";

fn plotted(arguments: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let line = format!("bounds {arguments} --plot plot.svg");
    let mut command = storybound();
    command.current_dir(&folder).args(line.split(' '));
    command.assert().success();
    fs::read_to_string(folder.path().join("plot.svg")).unwrap()
}

/// The heights of the points of the first shape that has this colour, downwards from the top.
fn heights(svg: &str, paint: &str, color: &str) -> Vec<f64> {
    let document = Document::parse(svg).unwrap();
    let mut nodes = document.descendants();
    let shape = nodes.find(|node| node.attribute(paint) == Some(color));
    let points = shape.unwrap().attribute("points").unwrap();
    let height = |point: &str| point.split_once(',').unwrap().1.parse().unwrap();
    points.split_whitespace().map(height).collect()
}

#[test]
fn only_the_chosen_curves_and_markers_are_drawn() {
    let all = plotted("-k 3");
    for part in [BLUE, GREEN, ORANGE, "Theorem 4, by LP", "c(k), by LP"] {
        assert!(all.contains(part), "{part}");
    }
    assert!(!all.contains(SHADE));
    let chosen = plotted("-k 3 --curves tight,greedy");
    assert!(chosen.contains(ORANGE) && chosen.contains("c(k), by LP"));
    assert!(!chosen.contains(BLUE) && !chosen.contains("Theorem 4"));
    let bare = plotted("-k 3 --no-markers");
    assert!(bare.contains(BLUE) && !bare.contains("LP") && !bare.contains("<circle"));
}

#[test]
fn the_gap_runs_from_the_better_guarantee_up_to_theorem_4() {
    let svg = plotted("-k 3 -b 0.1,0.9 --curves tight --gap --no-markers");
    // c(3) is 0.37 and 0.90333 there, which gives the scale.
    let (low, high) = heights(&svg, "stroke", GREEN)
        .into_iter()
        .collect_tuple()
        .unwrap();
    let ratio = |height: f64| 0.37 + (0.90333 - 0.37) * (height - low) / (high - low);
    // Theorem 4 from left to right, and back along greedy's 0.81 and A2's 1/4.
    let corners = [0.50704, 0.91458, 0.81, 0.25];
    for (height, corner) in heights(&svg, "fill", SHADE).into_iter().zip_eq(corners) {
        assert!((ratio(height) - corner).abs() < 0.003, "{corner}");
    }
}

#[test]
fn an_unknown_curve_or_an_option_without_a_plot_is_refused() {
    for (line, named) in [
        ("bounds --curves best --plot never.svg", "theorem4, tight"),
        ("bounds --gap", "--plot"),
    ] {
        let assert = storybound().args(line.split(' ')).assert().code(2);
        let message = String::from_utf8_lossy(&assert.get_output().stderr);
        assert!(message.contains(named), "{message}");
    }
}
