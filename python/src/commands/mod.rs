//! One function for each command. Long lists of options come as a dict, by their fields' names.

pub mod algorithms;
pub mod ceiling;
pub mod claims;
pub mod games;
pub mod policy;
pub mod simulate;
pub mod variant;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use pyo3::prelude::*;
use storybound::{Benchmark, Error, Result, formats};

use crate::call::call;

/// A file, or the contents that one would have.
#[derive(FromPyObject)]
pub enum Source {
    Path(PathBuf),
    Contents(Vec<u8>),
}

impl Source {
    fn read<T>(&self, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        match self {
            Self::Path(path) => formats::read(path, parse),
            Self::Contents(bytes) => parse(bytes),
        }
    }
}

fn parsed<T: std::str::FromStr<Err = Error>>(text: Option<String>) -> Result<Option<T>> {
    text.as_deref().map(str::parse).transpose()
}

/// Reads `against`, where it names an optimum.
fn benchmark(text: &str) -> Result<Benchmark> {
    text.parse()
        .map_err(|error: Error| error.within("`against`"))
}

/// Runs the program itself, and gives its exit code. It takes over the process's signals.
#[pyfunction]
pub fn command_line(py: Python, words: Vec<OsString>) -> u8 {
    let code = py.detach(|| storybound::cli::main(words));
    // Only Rust's own exit would do this. The command has reported any failure to write.
    _ = std::io::stdout().flush();
    code
}

#[pyfunction]
pub fn write(py: Python, path: PathBuf, contents: Vec<u8>) -> PyResult<()> {
    call(py, move |_| formats::write(&path, contents))
}
