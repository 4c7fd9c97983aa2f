//! A certificate drawn as a tree, with a bar for each instance's weight.

use plotters::style::text_anchor::HPos;

use super::Figure;
use super::canvas::{INK, PALETTE, text_width, tint};
use super::sketch::{FONT, Mark, Sketch};
use crate::certificate::Certificate;
use crate::number::{Number, to_float};
use crate::text::twigs;

const MAX_TWIGS: usize = 300;
const LINE: f64 = 19.0;
const INDENT: f64 = 18.0;
const BAR: f64 = 70.0;
const ROOT: f64 = 210.0;

impl Figure {
    /// The adversary's distribution as a tree of arrivals, up to its first 300 lines.
    pub fn tree(certificate: &Certificate) -> Self {
        let twigs = twigs(certificate);
        let heaviest = twigs
            .iter()
            .map(|twig| to_float(&twig.weight))
            .fold(1e-300, f64::max);
        let (beta, bound) = (
            Number::from(certificate.beta().exact().clone()).rounded(6),
            Number::from(certificate.bound().clone()).rounded(9),
        );
        let title = format!(
            "Lengths {}, β = {beta}, against {}: bound ≈ {bound}",
            certificate.lengths(),
            certificate.benchmark()
        );
        let mut right = text_width(&title, FONT).clamp(480.0, 1500.0) + 20.0;
        let mut marks = vec![
            Mark::Text(title, (10.0, 16.0), HPos::Left),
            Mark::Text("weight of the instance".into(), (10.0, 44.0), HPos::Left),
            Mark::Text("arrivals, where M is vast".into(), (ROOT, 44.0), HPos::Left),
        ];
        let (mut y, mut ancestors) = (50.0, Vec::new());
        for twig in twigs.iter().take(MAX_TWIGS) {
            y += LINE;
            let x = ROOT + INDENT * twig.depth.min(40) as f64;
            ancestors.truncate(twig.depth);
            if let Some(&above) = ancestors.last() {
                marks.push(Mark::Line(
                    vec![
                        (x - INDENT + 5.0, above + 9.0),
                        (x - INDENT + 5.0, y),
                        (x - 3.0, y),
                    ],
                    tint(INK, 0.6),
                ));
            }
            ancestors.push(y);
            if !twig.weight.is_zero() {
                let length = (BAR * to_float(&twig.weight) / heaviest).clamp(0.5, BAR);
                marks.push(Mark::Bar(
                    [(10.0, y - 5.0), (10.0 + length, y + 5.0)],
                    tint(PALETTE[0], 0.5),
                ));
                marks.push(Mark::Text(twig.shown_weight(), (BAR + 18.0, y), HPos::Left));
            }
            let label: String = format!("at {}: {}", twig.time, twig.jobs)
                .chars()
                .take(120)
                .collect();
            right = right.max(x + text_width(&label, FONT) + 10.0);
            marks.push(Mark::Text(label, (x, y), HPos::Left));
        }
        if twigs.len() > MAX_TWIGS {
            y += LINE;
            marks.push(Mark::Text(
                format!("and {} more lines", twigs.len() - MAX_TWIGS),
                (ROOT, y),
                HPos::Left,
            ));
        }
        Sketch {
            size: (right as u32, y as u32 + 20),
            marks,
        }
        .into()
    }
}
