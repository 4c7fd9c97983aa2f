//! The numbers behind the page's sliders.

use std::ops::RangeInclusive;

use rayon::prelude::*;
use serde::Serialize;

use super::betas;
use super::contents::Contents;
use super::table::{rounded_down, rounded_up};
use crate::bounds::Forms;
use crate::ceilings::theorem4;
use crate::error::Result;
use crate::model::Beta;
use crate::number::to_float;

/// A larger matrix would not be legible on a phone.
const KS: RangeInclusive<u64> = 2..=10;

#[derive(Serialize)]
struct Curve {
    k: u64,
    /// A line for each hundredth of β: Theorem 4, c(k), greedy and A2, and then the strategy.
    /// Words in a line take half the room of JSON's lists.
    points: Vec<String>,
}

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    contents.begin("sliders", "Choose k and β");
    let curves: Vec<Curve> = KS.into_par_iter().map(curve).collect::<Result<_>>()?;
    contents.value("curves", curves);
    Ok(())
}

fn curve(k: u64) -> Result<Curve> {
    let mut points = Vec::new();
    for beta in betas(100)? {
        points.push(point(k, &beta)?);
    }
    Ok(Curve { k, points })
}

fn point(k: u64, beta: &Beta) -> Result<String> {
    let forms = Forms::exact(beta);
    let (value, strategy) = theorem4::exact_strategy(k, beta)?;
    let mut words = vec![
        rounded_up(&value),
        rounded_down(&forms.tight(k).lower()),
        rounded_down(&forms.greedy(k).lower()),
        rounded_down(&Forms::a2(k).lower()),
    ];
    for probability in &strategy {
        words.push(format!("{:.4}", to_float(probability)));
    }
    Ok(words.join(" "))
}
