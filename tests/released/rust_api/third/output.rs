//! `storybound::formats` and `storybound::plot`.

use std::fmt::Debug;
use std::hash::Hash;
use std::path::Path;

use storybound::ceilings::{forest, sweep, variant};
use storybound::certificate::{Certificate, Claim, Verdict};
use storybound::plot::{BoundsOptions, CeilingView, Curve, Figure};
use storybound::{Benchmark, Beta, Lengths, Rational, Result, formats, simulate};

use crate::rust_api::{Parses, PlainData};

const _: fn(&str) -> Result<Vec<Rational>> = formats::parse_numbers;
const _: fn(&Path, &Lengths, &Beta, Benchmark) -> Option<Certificate> = formats::saved_certificate;

const _: fn(&sweep::Table, &BoundsOptions) -> Result<Figure> = Figure::bounds_with;
const _: fn(&forest::Outcome, &forest::Options, CeilingView) -> Result<Figure> = Figure::ceiling;
const _: fn(&Claim, &Verdict) -> Figure = Figure::verdict;
const _: fn(&variant::Outcome) -> Figure = Figure::variant;
const _: fn(&simulate::Outcome) -> Result<Figure> = Figure::shares;

implements!(BoundsOptions: Clone, Debug, Default, PlainData);
fields!(BoundsOptions { curves: Vec<Curve>, gap: bool, markers: bool });
const _: fn() -> BoundsOptions = BoundsOptions::for_spread;

implements!(CeilingView: Copy, Debug, Eq, PlainData);
const _: &[CeilingView] = &[
    CeilingView::Forests,
    CeilingView::AcrossBeta,
    CeilingView::AcrossSpread,
];
const _: fn(CeilingView, &Lengths, &forest::Options) -> Result<()> = CeilingView::check;

implements!(Curve: Copy, Debug, Eq, Hash, Parses, PlainData);
const _: &[Curve] = &[
    Curve::Theorem4,
    Curve::Tight,
    Curve::Greedy,
    Curve::A2,
    Curve::Paper,
    Curve::GreedySpread,
    Curve::CeilingSpread,
];
const _: fn(&str) -> Result<Vec<Curve>> = Curve::parse_list;
