//! `storybound::rules`.

use std::fmt::{Debug, Display};

use storybound::rules::{Rules, Stories};
use storybound::{Beta, Lengths, Rational, Result};

use crate::rust_api::PlainData;

implements!(Stories: Clone, Debug, Display, PartialEq, PlainData);
const _: fn(Lengths, Beta, Vec<Rational>, u64) -> Stories = Stories::new;
fields!(Stories {
    lengths: Lengths,
    beta: Beta,
    values: Vec<Rational>,
    horizon: u64,
    jobs: Option<u64>,
    arrivals: u64,
    slots: u64,
    lookahead: u64,
    cut: bool,
    patience: Option<u64>,
    survival: Vec<Rational>,
});

/// It has no trait but those that were asked for, and cannot go to another thread.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Bare(*const u8);

/// Rules with only the methods that were required.
impl Rules for Bare {
    type State = Self;
    type Request = Self;

    fn start(&self) -> Self {
        self.clone()
    }

    fn requests(&self, past: &[Self]) -> Result<Vec<Self>> {
        Ok(past.to_vec())
    }

    fn moves(&self, step: usize, _state: &Self, request: &Self) -> Result<Vec<(Rational, Self)>> {
        Ok(vec![(step.into(), request.clone())])
    }
}

const _: fn(&Bare) -> bool = Bare::minimize;
const _: fn(&Bare, usize, &Bare) -> Result<Rational> = Bare::finish;
const _: fn(&Bare, &Bare) -> String = Bare::request_label;
const _: fn(&Bare, usize, &Bare, &Bare, &Bare) -> String = Bare::move_label;
