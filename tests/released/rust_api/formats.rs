//! `storybound::formats`.

use std::fmt::Debug;
use std::path::Path;

use storybound::certificate::Certificate;
use storybound::formats::{self, Parsed};
use storybound::games::matrix::MatrixGame;
use storybound::games::sweep;
use storybound::{Benchmark, Beta, Instance, Lengths, Rational, Result};

use super::PlainData;

implements!(Parsed<Instance>: Clone, Debug, PlainData);
fields!(Parsed<Instance> { value: Instance, warnings: Vec<String> });

const _: fn(&str) -> Result<Rational> = formats::parse_number;
const _: fn(&[u8]) -> Result<Parsed<Instance>> = formats::parse_instance;
const _: fn(&Instance, &Path) -> String = formats::instance_text;
const _: fn(&[u8]) -> Result<Parsed<MatrixGame>> = formats::parse_matrix;
const _: fn(&MatrixGame, &Path) -> Result<String> = formats::matrix_text;
const _: fn(&sweep::Table) -> String = formats::bounds_csv;
const _: fn(&Path, &Lengths, &Beta, Benchmark) -> Option<Certificate> = formats::saved_certificate;
const _: fn(&Path) -> Result<()> = formats::check_writable;

fn read<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    formats::read::<T>(path, parse)
}

fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    formats::write(path, contents)
}
