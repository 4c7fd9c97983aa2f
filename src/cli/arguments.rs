//! Flags that several commands share.

use std::path::{Path, PathBuf};

use crate::algorithms::Contender;
use crate::certificate::Claim;
use crate::plot::Figure;
use crate::{Benchmark, Beta, Error, Lengths, Result, formats};

use super::console::warn;

/// Reads a count. One too large for 64 bits saturates, so that the library names the limit passed.
pub fn count(text: &str) -> Result<u64, String> {
    match formats::parse_number(text) {
        Ok(number) if number.is_int() && number >= 0.into() => {
            Ok(number.numerator().try_into().unwrap_or(u64::MAX))
        }
        _ => Err("give a whole number, such as 3".into()),
    }
}

/// Reads a time. The library says which are allowed.
pub fn seconds(text: &str) -> Result<f64, String> {
    text.parse().map_err(|_| match text.contains(',') {
        true => "it has a comma; write decimals with a point, as in 0.5".into(),
        false => "give a number of seconds, such as 30".into(),
    })
}

/// The algorithms that a repeated `-a` names.
pub fn contenders(flags: &[String], beta: &Beta) -> Result<Vec<Contender>> {
    let names = flags.iter().flat_map(|names| split_names(names));
    names
        .map(|name| Contender::from_name_or_path(name, beta))
        .collect()
}

/// Commas separate names, except in the path of a file.
fn split_names(names: &str) -> Vec<&str> {
    if Path::new(names).is_file() {
        vec![names]
    } else {
        names.split(',').collect()
    }
}

// A doc comment here would become the description of each command that has these flags.
#[derive(clap::Args)]
pub struct Problem {
    /// The lengths that jobs may have: a list such as 1,3,4, or a range such as 1:4
    #[arg(long, value_name = "L,…", allow_hyphen_values = true)]
    lengths: String,
    /// The probability that the viewer stays, as 0.9, 9/10 or 9e-1
    #[arg(short, long, allow_hyphen_values = true)]
    beta: String,
}

impl Problem {
    pub fn parse(&self) -> Result<(Lengths, Beta)> {
        Ok((self.lengths.parse()?, self.beta.parse()?))
    }
}

/// Reads `--against`, where it names an optimum.
pub fn benchmark(text: &str) -> Result<Benchmark> {
    text.parse()
        .map_err(|error: Error| error.within("--against"))
}

#[derive(clap::Args)]
pub struct Plot {
    /// Draw the result in this .svg, .pdf or .png file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

impl Plot {
    pub fn is_wanted(&self) -> bool {
        self.plot.is_some()
    }

    pub fn check(&self) -> Result<()> {
        self.plot.as_deref().map_or(Ok(()), Figure::check_path)
    }

    /// Draws and writes the figure, if one is wanted, and shows its warnings.
    pub fn save(&self, draw: impl FnOnce() -> Result<Figure>) -> Result<()> {
        let Some(path) = &self.plot else {
            return Ok(());
        };
        let figure = draw()?;
        warn(figure.warnings());
        figure.save(path)
    }
}

/// Fails before any long work if one of the outputs cannot be written, or two are one file.
pub fn check_outputs<const N: usize>(plot: &Plot, files: [&Option<PathBuf>; N]) -> Result<()> {
    plot.check()?;
    let paths = files.into_iter().chain([&plot.plot]);
    formats::check_outputs(paths.filter_map(Option::as_deref))
}

/// Writes the certificate, or warns that the file holds a better one.
pub fn save(claim: &Claim, path: &Path) -> Result<()> {
    claim.save(path).map(warn)
}

/// The path, quoted if a shell needs that.
pub fn shell_word(path: &Path) -> String {
    let text = path.display().to_string();
    let is_plain = text
        .chars()
        .all(|c| c.is_alphanumeric() || "/._-".contains(c));
    if is_plain {
        text
    } else {
        format!("'{}'", text.replace('\'', "'\\''"))
    }
}

/// The error for a flag that needs a certificate where that side rests on its proof.
pub fn no_certificate(flag: &str) -> Error {
    let problem = format!(
        "the certificate would be past the checker's limit; \
         use shorter lengths or a shorter β, or drop {flag}"
    );
    Error::Limit {
        place: flag.into(),
        problem,
    }
}
