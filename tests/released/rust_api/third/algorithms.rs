//! The root, `storybound::algorithms`, `bounds`, `guarantees` and `search`.

use std::fmt::{Debug, Display};

use serde::Serialize;
use storybound::algorithms::BuiltIn;
use storybound::{
    Benchmark, Beta, Lengths, Number, Rational, Result, Spread, bounds, guarantees, search,
};

use crate::rust_api::{Parses, PlainData};

implements!(Spread: Clone, Debug, Display, Ord, Parses, Serialize, PlainData);
const _: fn(Rational) -> Result<Spread> = Spread::new;
const _: fn(&Spread) -> &Rational = Spread::exact;

const _: &[BuiltIn] = &[BuiltIn::Eager, BuiltIn::Hold];

const _: fn(u64, &Beta, &Spread) -> Result<Number> = bounds::greedy_spread;
const _: fn(&Lengths, &Beta, Benchmark) -> Option<Number> = bounds::hold;

fields!(guarantees::Outcome { hold: Option<Number> });

fields!(search::Options { spread: Option<Spread> });
setters!(search::Options {
    with_spread: Spread
});
fields!(search::Outcome { spread: Option<Spread>, by_jobs: Option<Vec<Option<Number>>> });
