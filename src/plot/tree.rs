//! A certificate drawn as a tree, with a bar for each instance's weight.

use plotters::style::text_anchor::HPos;

use super::Figure;
use super::font::{self, LINE};
use super::notation::{beta_equation, typeset, with_superscripts};
use super::palette::{BLUE, INK, tint};
use super::sketch::{COLUMN, HAIRLINE, MARGIN, Rect, Sketch};
use crate::certificate::Certificate;
use crate::number::to_float;
use crate::text::{Twig, twigs};

/// About four pages; the certificate's file has the rest.
const MAX_LINES: usize = 300;
const MAX_LINES_PER_TWIG: usize = 4;
const INDENT: f64 = 9.0;
/// A deeper twig is indented no further, so that the figure stays within a page's width.
const MAX_INDENTS: usize = 40;
/// A twig that has less room than this for its text widens the figure.
const MIN_TEXT_WIDTH: f64 = 170.0;
/// The bar of the heaviest instance.
const BAR_WIDTH: f64 = 36.0;
const BAR_HEIGHT: f64 = 8.0;
const GAP: f64 = 6.0;

fn setting(certificate: &Certificate) -> String {
    format!(
        "Lengths {}, {}, against {}",
        certificate.lengths(),
        beta_equation(certificate.beta()),
        certificate.benchmark(),
    )
}

/// Joins a twig, whose text begins at `(x, y)`, to its parent, whose text ends at `parent_bottom`.
fn draw_branch(sketch: &mut Sketch, (x, y): (f64, f64), parent_bottom: f64) {
    let trunk = x - INDENT + 3.0;
    sketch.hairline(&[(trunk, parent_bottom), (trunk, y), (x - 1.5, y)], INK);
}

fn draw_weight(sketch: &mut Sketch, y: f64, share: f64, text: &str) {
    let width = (BAR_WIDTH * share).max(HAIRLINE);
    let bar = Rect::sized((MARGIN, y - BAR_HEIGHT / 2.0), width, BAR_HEIGHT);
    sketch.bar(bar, tint(BLUE, 0.5));
    sketch.text(text, (MARGIN + BAR_WIDTH + GAP, y), HPos::Left);
}

pub(super) fn figure(certificate: &Certificate, finding: &str) -> Figure {
    let heading = format!("{}\n{finding}", setting(certificate));
    let legend = "arrivals, where M is vast";
    sketch(&heading, legend, &twigs(certificate), with_superscripts).into()
}

/// Any tree. `spell` gives a twig's text as it is to be drawn.
pub(super) fn sketch(
    heading: &str,
    legend: &str,
    twigs: &[Twig],
    spell: impl Fn(&str) -> String,
) -> Sketch {
    let weights = twigs.iter().map(|twig| to_float(&twig.weight));
    let heaviest = weights.fold(f64::MIN_POSITIVE, f64::max);
    let candidates = twigs.iter().take(MAX_LINES);
    let shown_weights: Vec<String> = candidates
        .map(|twig| typeset(&twig.shown_weight()))
        .collect();
    let root = MARGIN + BAR_WIDTH + GAP + font::widest(&shown_weights) + GAP;

    let mut sketch = Sketch::new(COLUMN);
    let header = sketch.heading(heading) + GAP + LINE / 2.0;
    sketch.text("weight", (MARGIN, header), HPos::Left);
    sketch.text(legend, (root, header), HPos::Left);
    let mut top = header + LINE / 2.0 + GAP;
    let limit = top + MAX_LINES as f64 * LINE;
    // Where the text of each of the twig's ancestors ends, from the root on.
    let mut ancestors = Vec::new();
    for (drawn, twig) in twigs.iter().enumerate() {
        let y = top + LINE / 2.0;
        if top >= limit {
            let rest = format!("and {} more arrivals", twigs.len() - drawn);
            sketch.text(&rest, (root, y), HPos::Left);
            break;
        }
        let x = root + INDENT * twig.depth.min(MAX_INDENTS) as f64;
        ancestors.truncate(twig.depth);
        if let Some(&parent_bottom) = ancestors.last() {
            draw_branch(&mut sketch, (x, y), parent_bottom);
        }
        if !twig.weight.is_zero() {
            let share = to_float(&twig.weight) / heaviest;
            draw_weight(&mut sketch, y, share, &shown_weights[drawn]);
        }
        let label = spell(&format!("at {}: {}", twig.time, twig.jobs));
        let room = (COLUMN - MARGIN - x).max(MIN_TEXT_WIDTH);
        let lines = font::wrapped(&label, room, MAX_LINES_PER_TWIG);
        top = sketch.lines(&lines, (x, top), HPos::Left);
        ancestors.push(top);
    }
    sketch
}
