//! Traffic with finitely many kinds of job.

use itertools::Itertools;

use super::{Mix, Values};
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::number::{Rational, fraction};

/// The rule has a number for each kind and length, and each costs about a microsecond.
const MAX_TABLE: usize = 1_000_000;
/// A continuous law is cut into this many cells if the table has room, and never into fewer than
/// the second number.
const CELLS: usize = 1_000;
const MIN_CELLS: usize = 24;
/// β, 1 − β, the load and its inverse are at least one over this, so that floats keep some digits.
const EXTREME: u64 = 1_000_000_000;

/// The jobs of one length and value.
pub(super) struct Kind {
    pub length: u64,
    pub value: Rational,
    /// How many arrive in a step, on average.
    pub rate: Rational,
    /// Under [`Arrivals::Batches`], the batch of each such job.
    pub batches: Vec<u32>,
}

pub(super) enum Arrivals {
    /// The kinds arrive independently, each in a Poisson number.
    Poisson,
    /// A step brings one of the numbered batches, each with the same chance, or else nothing.
    Batches { numbers: usize, chance: Rational },
}

pub(crate) struct Model {
    pub(super) beta: Beta,
    pub(super) lengths: Lengths,
    /// Greatest value first.
    pub(super) kinds: Vec<Kind>,
    pub(super) arrivals: Arrivals,
}

impl Model {
    pub(super) fn new(
        beta: &Beta,
        lengths: &Lengths,
        mut kinds: Vec<Kind>,
        arrivals: Arrivals,
    ) -> Result<Self> {
        if *beta.exact().min(&beta.complement()) < fraction(1, EXTREME) {
            let problem = "it is within the limit of 1e-9 of 0 or 1; move it further from there";
            return Err(Error::limit("`beta`", problem));
        }
        kinds.sort_by(|a, b| b.value.cmp(&a.value));
        Ok(Self {
            beta: beta.clone(),
            lengths: lengths.clone(),
            kinds,
            arrivals,
        })
    }

    /// The traffic of `simulate`. A continuous law of values is cut into cells.
    pub fn poisson(mix: &Mix, values: &Values, beta: &Beta, load: &Rational) -> Result<Self> {
        Self::with_cells(cells_for(mix), mix, values, beta, load)
    }

    /// The same with half as many cells, which shows how much they matter.
    pub fn coarse(mix: &Mix, values: &Values, beta: &Beta, load: &Rational) -> Result<Self> {
        Self::with_cells(cells_for(mix) / 2, mix, values, beta, load)
    }

    fn with_cells(
        cells: usize,
        mix: &Mix,
        values: &Values,
        beta: &Beta,
        load: &Rational,
    ) -> Result<Self> {
        check_load(load)?;
        let values = values.atoms(cells);
        let lengths = mix.lengths().as_slice().len();
        if values.len() * lengths * lengths > MAX_TABLE {
            let problem = format!(
                "the number of values, {}, times the square of the number of lengths is past \
                 the limit of {MAX_TABLE}; use fewer",
                values.len()
            );
            return Err(Error::limit("`lengths` and `values`", problem));
        }
        let total_length: u64 = mix.list.iter().sum();
        let mut kinds = Vec::new();
        for (repeats, &length) in mix.list.iter().dedup_with_count() {
            let rate = load * fraction(repeats as u64, total_length);
            kinds.extend(values.iter().map(|(value, probability)| Kind {
                length,
                value: value.clone(),
                rate: &rate * probability,
                batches: Vec::new(),
            }));
        }
        Self::new(beta, mix.lengths(), kinds, Arrivals::Poisson)
    }
}

fn cells_for(mix: &Mix) -> usize {
    let lengths = mix.lengths().as_slice().len();
    (MAX_TABLE / (lengths * lengths)).clamp(MIN_CELLS, CELLS)
}

fn check_load(load: &Rational) -> Result<()> {
    if *load <= Rational::ZERO {
        let problem = "it is the work that arrives in a step; give a number above 0, such as 0.8";
        return Err(Error::invalid("`load`", problem));
    }
    if !(fraction(1, EXTREME)..=EXTREME.into()).contains(load) {
        let problem = "it is past the limit; keep it from 1e-9 to 1e9";
        return Err(Error::limit("`load`", problem));
    }
    Ok(())
}
