//! The page's opening: one picture, and one table of what the sections found.

use itertools::Itertools;

use super::contents::Contents;
use super::curve_betas;
use super::table::{Cell, Table, cells};
use crate::bounds::Forms;
use crate::error::Result;
use crate::number::{Number, Real};
use crate::plot::{Chart, Figure, Look, Series};

/// At this k the paper's gap is wide, and c(k) stands clear of both its edges.
const DRAWN_K: u64 = 5;

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    contents.own_figure("conjecture-k5", &closed_gap(DRAWN_K)?)?;
    let mut table = Table::new("known", &["claim", "standing", "checked in this run"]);
    for section in &contents.sections {
        for finding in &section.findings {
            let claim = Cell::from(&finding.claim).linked(format!("#{}", section.id));
            table.push(if section.failed_checks.is_empty() {
                cells![claim, finding.standing(), &finding.evidence]
            } else {
                let evidence = Cell::failure("A check in its section FAILS.");
                cells![claim, "in doubt", evidence]
            });
        }
    }
    contents.table(table);
    Ok(())
}

/// The gap that the paper leaves, with c(k) inside it.
fn closed_gap(k: u64) -> Result<Figure> {
    let float = |value: Real| Number::from(value).approx();
    let mut ceiling = Vec::new();
    let mut tight = Vec::new();
    let mut guarantee = Vec::new();
    for beta in curve_betas()? {
        let forms = Forms::enclosed(&beta);
        let best_of_paper = float(forms.greedy(k)).max(float(Forms::a2(k)));
        ceiling.push((beta.approx(), float(forms.theorem4(k))));
        tight.push((beta.approx(), float(forms.tight(k))));
        guarantee.push((beta.approx(), best_of_paper));
    }
    let outline = ceiling.iter().chain(guarantee.iter().rev());
    let gap = outline.copied().collect_vec();
    let tight_label = "the best ratio: c(k) = (1 + β + … + βᵏ⁻¹) / k";
    let series = vec![
        Series::new("the gap that the paper leaves", Look::GAP, gap),
        Series::new("the paper's ceiling: Theorem 4", Look::THEOREM4, ceiling),
        Series::new("the paper's guarantee: A1 or A2", Look::GREEDY, guarantee),
        Series::new(tight_label, Look::TIGHT, tight),
    ];
    Ok(Figure::charts(vec![Chart {
        x_label: "β, the chance that the viewer stays",
        ..Chart::of_ratios(format!("Ads of length 1 or k = {k}"), series)
    }]))
}
